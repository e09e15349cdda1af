// Package inspect describes an instance: its sizes, and the shape of its neighbourhoods.
package inspect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// Summary describes a formula as written, one "label: figures" line per topic.
func Summary(f *wcnf.Formula) string {
	sizes := componentSizes(f)
	numUsed := 0
	for _, size := range sizes {
		numUsed += size
	}
	rows := []row{
		{"variables", fmt.Sprintf("%d (%d unused)", f.NumVars(), f.NumVars()-numUsed)},
		{"clauses", fmt.Sprint(f.NumClauses())},
		{"literals", fmt.Sprint(f.NumLits())},
		{"hard", describeLengths(f, true)},
		{"soft", describeLengths(f, false)},
	}
	if added := f.NumVars() - f.NumInputVars(); added > 0 {
		rows[0].figures = fmt.Sprintf("%d (%d unused), and %d added in reading", f.NumInputVars(), f.NumVars()-numUsed, added)
	}
	if f.NumSums() > 0 {
		rows = append(rows, row{"sums", describeSums(f)})
	}
	rows = append(rows, row{"weights", describeWeights(f)})
	if u := f.Units(); u.Maximizes() {
		rows = append(rows, row{"objective", fmt.Sprintf("maximized, from %s down to %s", u.Format(0), u.Format(f.SoftWeight()))})
	} else if !u.IsZero() {
		rows = append(rows, row{"objective", fmt.Sprintf("minimized, from %s to %s", u.Format(0), u.Format(f.SoftWeight()))})
	}
	return table(append(rows, row{"components", describeComponents(sizes)})...)
}

type row struct{ label, figures string }

func table(rows ...row) string {
	var out strings.Builder
	for _, r := range rows {
		fmt.Fprintf(&out, "%-12s%s\n", r.label+":", r.figures)
	}
	return out.String()
}

// componentSizes counts the variables of each component, largest first. Unused variables are in none.
func componentSizes(f *wcnf.Formula) []int {
	labels, _ := simplify.Components(f)
	byLabel := map[uint32]int{}
	for v, label := range labels {
		if len(f.Occurrences().OfVar(wcnf.Var(v)))+len(f.Occurrences().SumsOf(wcnf.Var(v))) > 0 {
			byLabel[label]++
		}
	}
	return slices.SortedFunc(maps.Values(byLabel), func(a, b int) int { return cmp.Compare(b, a) })
}

func describeLengths(f *wcnf.Formula, hard bool) string {
	names := [...]string{"empty", "unit", "binary", "ternary", "longer"}
	var counts [len(names)]int
	total, longest := 0, 0
	for c := range f.NumClauses() {
		if f.IsHard(c) == hard {
			length := len(f.Clause(c))
			counts[min(length, len(names)-1)]++
			total, longest = total+1, max(longest, length)
		}
	}
	if total == 0 {
		return "0"
	}
	var parts []string
	for length, count := range counts {
		if count > 0 {
			parts = append(parts, fmt.Sprint(count, " ", names[length]))
		}
	}
	return fmt.Sprintf("%d (%s; longest %d)", total, strings.Join(parts, ", "), longest)
}

func describeWeights(f *wcnf.Formula) string {
	weights := make([]uint64, 0, f.NumSoft())
	for c := range f.NumClauses() {
		if !f.IsHard(c) {
			weights = append(weights, f.Weight(c))
		}
	}
	for i := range f.NumSums() {
		if weight := f.Sum(i).Weight; weight != wcnf.Hard {
			weights = append(weights, weight)
		}
	}
	if len(weights) == 0 {
		return "none"
	}
	slices.Sort(weights)
	least, median, most := weights[0], weights[(len(weights)-1)/2], weights[len(weights)-1]
	show := f.Units().Scale().Format
	if least == most {
		return fmt.Sprintf("all %s, sum %s", show(least), show(f.SoftWeight()))
	}
	return fmt.Sprintf("%s to %s, median %s, %d distinct, sum %s", show(least), show(most), show(median), len(slices.Compact(weights)), show(f.SoftWeight()))
}

func describeComponents(sizes []int) string {
	const shown = 5
	if len(sizes) == 0 {
		return "0"
	}
	var parts []string
	for _, size := range sizes[:min(len(sizes), shown)] {
		parts = append(parts, fmt.Sprint(size))
	}
	if len(sizes) > shown {
		parts = append(parts, "...")
	}
	return fmt.Sprintf("%d (variables in each: %s)", len(sizes), strings.Join(parts, ", "))
}
