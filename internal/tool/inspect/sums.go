package inspect

import (
	"fmt"
	"strings"

	"github.com/slimsat/slimsat/internal/presolve/recovery"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// recoveryWork keeps a look at a huge instance short.
const recoveryWork = 20 * search.TicksPerSecond

// tally is a count of one kind of thing.
type tally struct {
	count int
	kind  string
}

// breakdown leaves out the kinds that do not occur.
func breakdown(tallies ...tally) (total int, text string) {
	var parts []string
	for _, t := range tallies {
		if total += t.count; t.count > 0 {
			parts = append(parts, fmt.Sprint(t.count, " ", t.kind))
		}
	}
	return total, strings.Join(parts, ", ")
}

func describeSums(f *wcnf.Formula) string {
	var counts, weighted, parities, soft, longest int
	for i := range f.NumSums() {
		s := f.Sum(i)
		switch {
		case s.Parity:
			parities++
		case len(s.Terms) == 0 || s.Terms[0].Coef == 1:
			counts++
		default:
			weighted++
		}
		if longest = max(longest, len(s.Terms)); s.Weight != wcnf.Hard {
			soft++
		}
	}
	total, kinds := breakdown(tally{counts, "cardinality"}, tally{weighted, "weighted"}, tally{parities, "parity"})
	return fmt.Sprintf("%d (%s; %d soft; longest %d)", total, kinds, soft, longest)
}

// Recovered describes the model behind a formula's clauses, in lines like those of Summary.
func Recovered(f *wcnf.Formula) string {
	normal := simplify.Normalize(f).Formula
	r := recovery.New(normal)
	if _, done := r.Run(recoveryWork); !done {
		return table(row{"recovered", "nothing yet; convert --recover looks for longer"})
	}
	m := r.Model()
	if m == nil {
		return table(row{"recovered", "nothing"})
	}
	c := m.Census
	total, kinds := breakdown(tally{c.ExactlyOne, "exactly-one"}, tally{c.AtMostOne, "at-most-one"}, tally{c.Counts, "cardinality"},
		tally{c.Weighted, "weighted"}, tally{c.Conditional, "conditional"}, tally{c.Parities, "parity"})
	noun := "sums"
	if total == 1 {
		noun = "sum"
	}
	return table(
		row{"recovered", fmt.Sprintf("%d %s (%s), %d proved and %d estimated", total, noun, kinds, c.Proved, total-c.Proved)},
		row{"replacing", fmt.Sprintf("%d hard clauses and %d gates", c.Clauses, c.Gates)},
		row{"leaving", fmt.Sprintf("%d variables and %d hard clauses", m.Formula.NumVars(), m.Formula.NumHard())},
	)
}
