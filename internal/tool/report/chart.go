package report

import (
	"fmt"
	"math"
	"strings"
)

// frame is a chart's size, in the units of its SVG.
type frame struct{ Width, Height int }

var fullFrame, panelFrame = frame{540, 250}, frame{170, 92}

// The space around a chart's lines, in the same units.
const (
	marginTop, marginBottom = 10, 24
	marginRight             = 20
	labelGap, labelCharSize = 10, 6.5
)

// Sample is a value that holds from some time on.
type Sample struct{ Time, Value float64 }

// series is a line to draw.
type series struct {
	name    string
	color   int
	style   string // a class in style.css
	samples []Sample
	until   float64 // when the last sample stops holding
	marked  bool    // the last sample gets a dot
}

// chart is a drawing, ready for the template.
type chart struct {
	Title, Note string
	frame
	Left, Right, Top, Bottom int
	XTicks, YTicks           []tick
	Lines                    []line
}

type tick struct {
	At    int
	Label string
}

type line struct {
	key
	Style, Path string
	Dot         *position
}

// key ties a name to a colour.
type key struct {
	Name  string
	Color int
}

type position struct{ X, Y float64 }

// draw lays out the series as steps.
func (f frame) draw(title, note string, x, y axis, all []series) *chart {
	c := &chart{
		Title: title, Note: note, frame: f,
		Right: f.Width - marginRight, Top: marginTop, Bottom: f.Height - marginBottom,
	}
	for _, value := range y.ticks {
		c.Left = max(c.Left, 2*labelGap+int(labelCharSize*float64(len(y.label(value)))))
	}
	// Rounding to half a unit merges the samples that no screen could tell apart.
	place := func(s Sample) position {
		between := func(from, to int, part float64) float64 {
			return math.Round(2*(float64(from)+part*float64(to-from))) / 2
		}
		return position{between(c.Left, c.Right, x.at(s.Time)), between(c.Bottom, c.Top, y.at(s.Value))}
	}
	for _, value := range x.ticks {
		c.XTicks = append(c.XTicks, tick{int(place(Sample{Time: value}).X), x.label(value)})
	}
	for _, value := range y.ticks {
		c.YTicks = append(c.YTicks, tick{int(place(Sample{Value: value}).Y), y.label(value)})
	}
	for _, s := range all {
		if len(s.samples) > 0 {
			c.Lines = append(c.Lines, s.line(place))
		}
	}
	return c
}

func (s series) line(place func(Sample) position) line {
	var path strings.Builder
	pen := place(s.samples[0])
	fmt.Fprintf(&path, "M%g %g", pen.X, pen.Y)
	for i, sample := range s.samples {
		to := place(sample)
		hidden := i+1 < len(s.samples) && place(s.samples[i+1]).X == to.X
		if !hidden && to.Y != pen.Y {
			fmt.Fprintf(&path, "H%gV%g", to.X, to.Y)
			pen = to
		}
	}
	last := place(s.samples[len(s.samples)-1])
	fmt.Fprintf(&path, "H%g", max(last.X, place(Sample{Time: s.until}).X))
	l := line{key: key{s.name, s.color}, Style: s.style, Path: path.String()}
	if s.marked {
		l.Dot = &last
	}
	return l
}

// extent is the range that some series cover.
type extent struct{ from, until, low, high float64 }

// extentOf reports false if the series have no samples.
func extentOf(all []series) (extent, bool) {
	e := extent{from: math.Inf(1), low: math.Inf(1)}
	for _, s := range all {
		e.until = max(e.until, s.until)
		for _, sample := range s.samples {
			e = extent{min(e.from, sample.Time), max(e.until, sample.Time), min(e.low, sample.Value), max(e.high, sample.Value)}
		}
	}
	return e, !math.IsInf(e.from, 1)
}

// earliest is where a logarithmic time axis starts at the soonest, in seconds.
const earliest = 0.001

// nearly is the part of a round time at which a run counts as reaching it, since runs stop just short of their limit.
const nearly = 0.97

func (e extent) logTime() axis { return logAxis(max(e.from, earliest), e.until/nearly, timeLabel) }

// linearTime ends with the runs, not at the next round number.
func (e extent) linearTime() axis {
	a := linearAxis(0, e.until, earliest, timeLabel)
	if e.until < nearly*a.high && len(a.ticks) > 2 {
		a.high, a.ticks = e.until, a.ticks[:len(a.ticks)-1]
	}
	return a
}
