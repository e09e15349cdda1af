package slim_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/tool/explain"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

const productVars = 4

// A line is one statement of a file, with the assignments that it allows: bit v of one is variable v+1.
type line struct {
	text   string
	allows func(assignment int) bool
}

// productLine returns a random constraint on products of up to three literals.
func productLine(rng *rand.Rand) line {
	type term struct{ coef, vars, values int }
	terms, text := make([]term, 1+rng.IntN(3)), ""
	for i := range terms {
		t := &terms[i]
		t.coef, t.values = 1+rng.IntN(2), rng.IntN(1<<productVars)
		text += fmt.Sprintf("+%d ", t.coef)
		for _, v := range rng.Perm(productVars)[:1+rng.IntN(3)] {
			t.vars |= 1 << v
			text += fmt.Sprintf("%sx%d ", []string{"~", ""}[t.values>>v&1], v+1)
		}
	}
	relation := []string{">=", ">=", "<=", "!="}[rng.IntN(4)]
	return line{text + relation + " 1 ;", func(assignment int) bool {
		sum := 0
		for _, t := range terms {
			if (assignment^t.values)&t.vars == 0 {
				sum += t.coef
			}
		}
		return map[string]bool{">=": sum >= 1, "<=": sum <= 1, "!=": sum != 1}[relation]
	}}
}

// productFile returns a WBO file. Its first line limits the cost of the soft constraints, which themselves allow anything.
func productFile(rng *rand.Rand) []line {
	const top = 2
	var softs []line
	lines := []line{{fmt.Sprintf("soft: %d ;", top), func(assignment int) bool {
		return len(slices.DeleteFunc(slices.Clone(softs), func(l line) bool { return l.allows(assignment) })) < top
	}}}
	for range 8 {
		l := productLine(rng)
		if rng.IntN(3) == 0 {
			softs, l = append(softs, l), line{"[1] " + l.text, func(int) bool { return true }}
		}
		lines = append(lines, l)
	}
	return lines
}

// canHold reports whether the lines of these indices have a solution, leaving one out.
func canHold(lines []line, chosen []int, without int) bool {
	for assignment := range 1 << productVars {
		if !slices.ContainsFunc(chosen, func(i int) bool { return i != without && !lines[i].allows(assignment) }) {
			return true
		}
	}
	return false
}

func TestAConflictThroughProductsIsMinimalOverTheFilesOwnConstraints(t *testing.T) {
	conflicts, withTop := 0, 0
	for seed := range uint64(500) {
		lines := productFile(rand.New(rand.NewPCG(seed, 1)))
		var content strings.Builder
		var all []int
		for i, l := range lines {
			all = append(all, i)
			fmt.Fprintln(&content, l.text)
		}
		var opts wcnf.ReadOptions
		text := explain.Track(&opts)
		f := must(wcnf.Read(strings.NewReader(content.String()), opts))
		check := func(who string, status wcnf.Status, minimal bool, chosen []int) {
			right := status == wcnf.Satisfiable
			if !canHold(lines, all, -1) {
				right = minimal && !canHold(lines, chosen, -1) && len(slices.Compact(slices.Sorted(slices.Values(chosen)))) == len(chosen) &&
					!slices.ContainsFunc(chosen, func(i int) bool { return !canHold(lines, chosen, i) })
			}
			if !right {
				t.Fatalf("seed %d: %s gave %v with the lines %v from 0, minimal %v, for\n%s", seed, who, status, chosen, minimal, &content)
			}
		}

		s := must(slim.NewSolver(slim.Options{}))
		must(s.AddSoft("so that the formula's numbers are shifted", 1, 1))
		first := must(s.AddFormula(f))
		conflict := must(s.Explain(t.Context(), slim.Query{}))
		var chosen []int
		for _, c := range conflict.Constraints {
			position, _ := f.Position(int(c - first))
			chosen = append(chosen, position)
		}
		if check("Explain", conflict.Status, conflict.Minimal, chosen); chosen != nil {
			conflicts++
		}
		if slices.Contains(chosen, 0) {
			withTop++
		}

		quoted := must(text.Explain(t.Context(), f, nil, slim.Options{}))
		chosen = nil
		for _, l := range quoted.Lines {
			chosen = append(chosen, l.Number-1)
		}
		check("the command", quoted.Status, quoted.Minimal, chosen)
	}
	if conflicts < 100 || withTop < 20 {
		t.Errorf("only %d files had a conflict, %d of them with the top", conflicts, withTop)
	}
}
