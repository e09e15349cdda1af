package bench

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/slimsat/slimsat/internal/search"
)

const csvName, pageName = "results.csv", "report.html"

var rankingHeader = []string{"Solver", "Score", "Best", "Solved", "Optimal", "Wrong", "Failed"}

// cells follows rankingHeader.
func (t total) cells(solver string) []string {
	n := strconv.Itoa
	return []string{solver, fmt.Sprintf("%.4f", t.score), n(t.best), n(t.solved), n(t.optimal), n(t.wrong), n(t.failed)}
}

// Print writes what needs attention, and then a table of the scores.
func (s *Standings) Print(w io.Writer) error {
	var text bytes.Buffer
	for _, row := range s.rows {
		for _, r := range row.runs {
			if r.Status.faulty() {
				fmt.Fprintf(&text, "%s, %s: %v\n", printable(row.Name), printable(r.solver.Name), r.result)
			}
		}
		if row.known != search.NoCost && row.best < row.known {
			fmt.Fprintf(&text, "%s: cost %s beats the best known, %s\n", printable(row.Name), row.units.Format(row.best), row.Known)
		}
	}
	fmt.Fprintln(&text, s.about())
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.Join(rankingHeader, "\t"))
	for i, t := range s.totals {
		fmt.Fprintln(table, strings.Join(t.cells(printable(s.bench.Solvers[i].Name)), "\t"))
	}
	table.Flush()
	_, err := text.WriteTo(w)
	return err
}

func (s *Standings) about() string {
	known := 0
	for _, row := range s.rows {
		known += count(row.known != search.NoCost)
	}
	text := fmt.Sprintf("%d instances", len(s.rows))
	if len(s.rows) == 1 {
		text = "1 instance"
	}
	if unreadable := len(s.bench.Instances) - len(s.rows); unreadable > 0 {
		text += fmt.Sprintf(" (and %d unreadable)", unreadable)
	}
	return fmt.Sprintf("%s, %d with a best known cost; limit %g s, seed %d", text, known, s.bench.Limit.Seconds(), s.bench.Seed)
}

// Save writes the CSV and the HTML report into the folder, and returns their paths.
func (s *Standings) Save() (csvPath, pagePath string, err error) {
	csvPath, pagePath = filepath.Join(s.bench.Folder, csvName), filepath.Join(s.bench.Folder, pageName)
	if err := os.WriteFile(csvPath, s.csv(), 0o666); err != nil {
		return "", "", err
	}
	return csvPath, pagePath, s.page().WriteFile(pagePath)
}

func (s *Standings) csv() []byte {
	costText := func(row *entry, cost uint64, exists bool) string {
		if !exists {
			return ""
		}
		return row.units.Format(cost)
	}
	records := [][]string{{"instance", "solver", "status", "cost", "best", "score", "seconds", "note", "trace"}}
	for _, row := range s.rows {
		for _, r := range row.runs {
			records = append(records, []string{
				inert(row.Name), inert(r.solver.Name), string(r.Status),
				costText(row, r.Cost, r.Status.solved()), costText(row, row.best, row.best != search.NoCost),
				fmt.Sprintf("%.6f", row.score(r.result)), fmt.Sprintf("%.3f", r.Seconds),
				r.Note, s.store.traceName(r.name),
			})
		}
	}
	var text bytes.Buffer
	csv.NewWriter(&text).WriteAll(records) // a buffer never fails
	return text.Bytes()
}

// inert keeps a spreadsheet from taking a file's name for a formula.
func inert(name string) string {
	if strings.IndexAny(name, "=+-@\t\r") == 0 {
		return "./" + name
	}
	return name
}

// printable keeps a file's name from steering the terminal.
func printable(name string) string {
	if strings.ContainsFunc(name, unicode.IsControl) {
		return strconv.Quote(name)
	}
	return name
}
