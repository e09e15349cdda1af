package report

import (
	"fmt"
	"math"

	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/wcnf"
)

// wideRange is the ratio of first to best cost beyond which a linear scale would hide the search.
const wideRange = 20

// costCharts overlays the runs twice: in full, and magnified near the best cost.
func costCharts(runs []Run) []*chart {
	best, units := uint64(math.MaxUint64), wcnf.Units{}
	for _, run := range runs {
		if !run.Trace.Units.IsZero() {
			units = run.Trace.Units
		}
		if last, ok := run.Trace.Best(); ok {
			best = min(best, last.Value)
		}
	}
	var full, above []series
	for i, run := range runs {
		t := run.Trace
		cost := series{name: run.Label, color: i, until: t.Duration, marked: true}
		bound := series{name: run.Label + ": " + boundName(units), color: i, until: t.Duration, style: "bound", samples: samples(t.Bounds, units, 0)}
		cost.samples = samples(t.Costs, units, 0)
		full = append(full, bound, cost)
		cost.samples = samples(t.Costs, units.Scale(), best)
		above = append(above, cost)
	}

	var charts []*chart
	step := approximate(units.Scale(), 1)
	if e, ok := extentOf(full); ok {
		y := linearAxis(e.low, e.high, step, compact)
		if e.low >= 0 && step >= 1 && !units.Maximizes() && e.high > wideRange*max(approximate(units, best), 1) {
			y = countAxis(e.high)
			if e.low > 0 {
				y = logAxis(e.low, roundUp(e.high), compact)
			}
		}
		charts = append(charts, fullFrame.draw("Cost and "+boundName(units), "bounds are dashed", e.logTime(), y, full))
	}
	if e, ok := extentOf(above); ok {
		note := fmt.Sprintf("0 is cost %s", Value(units, best))
		title, y := "Cost above the best", countAxis(e.high)
		if units.Maximizes() {
			title = "Distance from the best"
		}
		if step < 1 {
			y = linearAxis(0, e.high, step, compact)
		}
		charts = append(charts, fullFrame.draw(title, note, e.linearTime(), y, above))
	}
	return charts
}

func boundName(u wcnf.Units) string {
	if u.Maximizes() {
		return "upper bound"
	}
	return "lower bound"
}

// samples subtracts base while the values are still exact.
func samples(points []trace.Point, u wcnf.Units, base uint64) []Sample {
	all := make([]Sample, len(points))
	for i, p := range points {
		all[i] = Sample{p.Time, approximate(u, p.Value-base)}
	}
	return all
}

// outcomes tabulates how each run ended.
func outcomes(runs []Run) Table {
	table := Table{Header: []string{"Run", "Cost", "Lower bound", "Gap", "Found at", "Ran for", "Status"}, Keyed: true}
	for _, run := range runs {
		t := run.Trace
		if t.Units.Maximizes() {
			table.Header[2] = "Upper bound"
		}
		cost, gap, found := None, None, None
		if last, ok := t.Best(); ok {
			cost, found = Value(t.Units, last.Value), duration(last.Time)
			gap = percent(ratio(float64(last.Value-min(t.Bound(), last.Value)), float64(last.Value)))
		}
		status := Cell{Text: t.Status}
		if t.Status == "" {
			status = Cell{Text: "cut short", Hint: "The run was killed, or is still going."}
		}
		if run.Fault != "" {
			status = Cell{Text: run.Fault, Mark: Bad}
		}
		table.Rows = append(table.Rows, []Cell{
			{Text: run.Label, Hint: describe(t.Header)}, {Text: cost}, {Text: Value(t.Units, t.Bound())},
			{Text: gap}, {Text: found}, {Text: duration(t.Duration)}, status,
		})
	}
	return table
}

func ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}

func percent(ratio float64) string { return fmt.Sprintf("%.1f%%", 100*ratio) }

func duration(seconds float64) string { return fmt.Sprintf("%.2f s", seconds) }
