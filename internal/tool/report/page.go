// Package report draws traces and scores as one HTML page, with no script and no outside resource.
package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"io"
	"os"
	"sync"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/internal/tool/trace"
)

const (
	// maxDetailed is the number of runs beyond which a page would be too heavy with every run's details.
	maxDetailed = 200
	// signature is in the head of page.html.
	signature = `<meta name="generator" content="slimsat">`
	headSize  = 512
)

// Page is a report.
type Page struct {
	Title, About string
	// Scores, if not nil, opens the page and folds its sections.
	Scores   *Scores
	Sections []Section
}

// Section overlays the runs on one instance. A run's place decides its colour.
type Section struct {
	Title string
	Runs  []Run
}

// Run is a trace with a name.
type Run struct {
	Label string
	Trace *trace.Trace
	// Fault, if not empty, says why the run's answer does not count.
	Fault string
}

// Scores compares solvers over many instances.
type Scores struct {
	// Ranking has a row for each solver, and Costs for each section.
	Ranking, Costs Table
	// Curves gives each solver's mean score over time, up to Limit.
	Curves [][]Sample
	Limit  float64
}

// Table is rows of text. The first column names the row.
type Table struct {
	Header []string
	Rows   [][]Cell
	// Keyed shows with each row the colour of its place.
	Keyed bool
}

// Cell is text, with a hint for the pointer and a bar from 0 to 1 behind it.
type Cell struct {
	Text, Hint string
	Bar        float64
	Mark       Mark
	// Section, if not zero, links to that section, counting from 1.
	Section int
}

// Mark makes a cell stand out.
type Mark string

// The marks.
const (
	Good Mark = "good"
	Bad  Mark = "bad"
)

// None stands for a missing value.
const None = "–"

var (
	//go:embed page.html
	pageHTML string
	//go:embed style.css
	styleCSS template.CSS
)

// layout is parsed on first use, so that it adds nothing to the start of a solve.
var layout = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"style":   func(p *Page) template.CSS { return styleCSS + colorRules(p.numColors()) },
		"number":  func(index int) int { return index + 1 },
		"percent": percent, "abridged": (*Page).abridged, "scoreChart": (*Scores).chart,
		"about": Section.about, "outcomes": outcomes, "costCharts": costCharts, "details": details,
	}).Parse(pageHTML))
})

// Write writes the page. Every name in it is escaped, and stays text.
func (p *Page) Write(w io.Writer) error {
	var html bytes.Buffer
	if err := layout().Execute(&html, p); err != nil {
		return err
	}
	_, err := w.Write(bytes.ToValidUTF8(html.Bytes(), []byte("\uFFFD")))
	return err
}

// WriteFile replaces an earlier report, but no other file, lest a slip destroy a trace.
func (p *Page) WriteFile(path string) error {
	if err := atomicfile.CheckKind(path, "a report", isReport); err != nil {
		return err
	}
	var html bytes.Buffer
	if err := p.Write(&html); err != nil {
		return err
	}
	return os.WriteFile(path, html.Bytes(), 0o666)
}

func isReport(r io.Reader) bool {
	head, _ := io.ReadAll(io.LimitReader(r, headSize))
	return bytes.Contains(head, []byte(signature))
}

// abridged reports whether the runs' details are left out.
func (p *Page) abridged() bool {
	runs := 0
	for _, s := range p.Sections {
		runs += len(s.Runs)
	}
	return p.Scores != nil && runs > maxDetailed
}

// numColors is the most runs or solvers that one chart or table tells apart.
func (p *Page) numColors() (n int) {
	if p.Scores != nil {
		n = len(p.Scores.Ranking.Rows)
	}
	for _, s := range p.Sections {
		n = max(n, len(s.Runs))
	}
	return n
}

// chart returns nil if there is nothing to draw.
func (s *Scores) chart() *chart {
	var all []series
	for i, curve := range s.Curves {
		all = append(all, series{name: s.Ranking.Rows[i][0].Text, color: i, samples: curve, until: s.Limit, marked: true})
	}
	e, ok := extentOf(all)
	if !ok {
		return nil
	}
	return fullFrame.draw("Mean score over time", "by the costs announced", e.logTime(), linearAxis(0, 1, 0, decimal), all)
}
