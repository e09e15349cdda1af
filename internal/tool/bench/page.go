package bench

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/tool/report"
	"github.com/slimsat/slimsat/internal/tool/trace"
)

func (s *Standings) page() *report.Page {
	scores := &report.Scores{Ranking: s.ranking(), Costs: s.costs(), Limit: s.bench.Limit.Seconds()}
	page := &report.Page{Title: "slimsat bench", About: s.about(), Scores: scores}
	for _, row := range s.rows {
		section := report.Section{Title: row.Name}
		for _, r := range row.runs {
			shown := report.Run{Label: r.solver.Name, Trace: s.checkedTrace(r)}
			if r.Note != "" {
				shown.Fault = r.result.String()
			}
			section.Runs = append(section.Runs, shown)
		}
		page.Sections = append(page.Sections, section)
	}
	for solver := range s.totals {
		scores.Curves = append(scores.Curves, s.curve(page.Sections, solver))
	}
	return page
}

// checkedTrace returns a run's trace without the costs that its checked answer does not bear out.
func (s *Standings) checkedTrace(r run) *trace.Trace {
	t, err := trace.ReadFile(s.store.tracePath(r.name))
	if err != nil { // the score does not need it
		if !errors.Is(err, fs.ErrNotExist) { // users delete traces to save space
			fmt.Fprintf(s.bench.Log, warningStart+"%v; the report shows only that run's final cost\n", err)
		}
		t = &trace.Trace{Header: trace.Header{Solver: r.solver.Name, Seed: s.bench.Seed}, Duration: r.Seconds}
	}
	t.Status, t.Units = r.Status.claim().String(), r.Units
	if r.Status == wrong {
		t.Bounds = nil
	}
	t.Costs = slices.DeleteFunc(t.Costs, func(p trace.Point) bool { return !r.Status.solved() || p.Value < r.Cost })
	if last, ok := t.Best(); r.Status.solved() && (!ok || last.Value > r.Cost) {
		t.Costs = append(t.Costs, trace.Point{Time: t.Duration, Value: r.Cost})
	}
	return t
}

// curve returns a solver's mean score at each of its improvements.
func (s *Standings) curve(sections []report.Section, solver int) (curve []report.Sample) {
	for i, row := range s.rows {
		before := 0.0
		for _, p := range sections[i].Runs[solver].Trace.Costs {
			after := row.scoreAt(p.Value) / float64(len(s.rows))
			curve, before = append(curve, report.Sample{Time: p.Time, Value: after - before}), after
		}
	}
	slices.SortFunc(curve, func(a, b report.Sample) int { return cmp.Compare(a.Time, b.Time) })
	for i := 1; i < len(curve); i++ {
		curve[i].Value += curve[i-1].Value
	}
	return curve
}

func (s *Standings) ranking() report.Table {
	table := report.Table{Header: rankingHeader, Keyed: true}
	for i, t := range s.totals {
		var cells []report.Cell
		for column, text := range t.cells(s.bench.Solvers[i].Name) {
			cell := report.Cell{Text: text}
			switch heading := rankingHeader[column]; {
			case heading == "Score":
				cell.Bar = t.score
			case heading == "Wrong" && t.wrong > 0, heading == "Failed" && t.failed > 0:
				cell.Mark = report.Bad
			}
			cells = append(cells, cell)
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

func (s *Standings) costs() report.Table {
	table := report.Table{Header: []string{"Instance", "Best known"}}
	for _, solver := range s.bench.Solvers {
		table.Header = append(table.Header, solver.Name)
	}
	for i, row := range s.rows {
		cells := []report.Cell{{Text: row.Name, Section: i + 1}, {Text: report.None}}
		if row.known != search.NoCost {
			cells[1].Text = report.Value(row.units, row.known)
		}
		for _, r := range row.runs {
			cells = append(cells, row.costCell(r.result))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

func (e *entry) costCell(of result) report.Cell {
	cell := report.Cell{Text: string(of.Status), Hint: of.Note}
	if of.Status.solved() {
		cell = report.Cell{Text: report.Value(e.units, of.Cost), Hint: fmt.Sprintf("score %.4f", e.score(of))}
	}
	if of.Status == optimal {
		cell.Text = "* " + cell.Text
	}
	if of.Status.faulty() {
		cell.Mark = report.Bad
	} else if of.Status.solved() && of.Cost == e.best {
		cell.Mark = report.Good
	}
	return cell
}
