package wcnf_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func readWarnings(text string) (f *wcnf.Formula, warnings []string, err error) {
	opts := wcnf.ReadOptions{Name: "in", Warn: func(message string) { warnings = append(warnings, message) }}
	f, err = wcnf.Read(strings.NewReader(text), opts)
	return f, warnings, err
}

func TestReadWarnsOfSlips(t *testing.T) {
	for _, test := range []struct {
		text, want string
		warnings   []string
	}{
		{"3 -1\n5 -2 0\nh 1 0\nh 2 0\n", "5: 3 -1 5 -2, h 1, h 2", []string{"in:1: line 1 has no closing 0, so it was joined to line 2"}},
		{"h 1\r\nc x\r\n2\t1 0\r\n3 1\r\n2 1 0\r\n", "2: h 1 2 1, 3 1 2 1", []string{"joined to line 3; add the 0 if they are two clauses (and 1 more like it)"}},
		{"p cnf 2 2\n1\n-2 0\n", "2: 1 1 -2", []string{"in:2: line 2 has no closing 0", "declares 2 clauses"}},
		{"h -1 0\n0\n7 1 0\n", "7: h -1, 0 7 1", []string{"in:2: a lone 0"}},
		{"h -1 0 0 7 1 0\n", "7: h -1, 0 7 1", []string{"in:1: a 0 behind the end of a clause"}},
		{"h 1 0 2 0\n", "1: h 1, 2", []string{"in:1: an empty clause was read beside another"}},
		{"3 0 2 1 0\n", "1: 3, 2 1", []string{"in:1: an empty clause was read beside another"}},
		{"p wcnf 1 3 9\n8 -1 0\n10 1 0\n1e30 1 0\n", "1: 8 -1, h 1, h 1", []string{"in:3: a weight is above the header's top of 9"}},
		{"", "0: ", []string{"in:1: the input has no clauses"}},
		{"c nothing\n\nc", "0: ", []string{"the input has no clauses"}},
	} {
		f, warnings, err := readWarnings(test.text)
		if err != nil {
			t.Errorf("%q: %v", test.text, err)
		} else if show(f) != test.want || !slices.EqualFunc(warnings, test.warnings, strings.Contains) {
			t.Errorf("%q: got %s with warnings %q", test.text, show(f), warnings)
		}
	}
}

// randomLines returns a small instance with a clause on each line, and its header if the dialect has one.
func randomLines(rng *rand.Rand, dialect wcnf.Dialect) (header string, lines []string) {
	for range 2 + rng.IntN(5) {
		var line string
		if dialect != wcnf.CNF {
			line = fmt.Sprint(1+rng.IntN(9), " ")
		}
		for range 1 + rng.IntN(3) {
			line += fmt.Sprint((1+rng.IntN(9))*(1-2*rng.IntN(2)), " ")
		}
		lines = append(lines, line+"0")
	}
	switch dialect {
	case wcnf.OldWCNF:
		header = fmt.Sprintf("p wcnf 9 %d 9\n", len(lines))
	case wcnf.CNF:
		header = fmt.Sprintf("p cnf 9 %d\n", len(lines))
	}
	return header, lines
}

func TestNoSlipOfAZeroIsSilent(t *testing.T) {
	for seed := range uint64(900) {
		rng := rand.New(rand.NewPCG(seed, 0))
		header, lines := randomLines(rng, wcnf.Dialect(seed%3))
		at := rng.IntN(len(lines))
		line := lines[at]
		for _, slip := range []string{strings.TrimSuffix(line, " 0"), line + " 0", line + "\n0", strings.Replace(line, " ", " 0 ", 1)} {
			lines[at] = slip
			text := header + strings.Join(lines, "\n") + strings.Repeat(" ", rng.IntN(600))
			if _, warnings, err := readWarnings(text); err == nil && warnings == nil {
				t.Fatalf("%q was read in silence", text)
			}
		}
	}
}

func TestAnyLayoutGivesTheSameFormula(t *testing.T) {
	for seed := range uint64(900) {
		rng := rand.New(rand.NewPCG(seed, 1))
		header, lines := randomLines(rng, wcnf.Dialect(seed%3))
		plain, text := strings.Join(lines, "\n"), header
		for word := range strings.FieldsSeq(plain) {
			text += word + []string{" ", " ", "\n"}[rng.IntN(3)]
		}
		f, warnings, err := readWarnings(text + strings.Repeat(" ", rng.IntN(600))) // the scanner is slower near the end
		if err != nil || show(f) != show(mustRead(t, header+plain)) || header != "" && warnings != nil {
			t.Fatalf("%q: error %v, warnings %q", text, err, warnings)
		}
	}
}
