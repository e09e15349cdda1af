package wcnf_test

import (
	"bytes"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// The tests here make up a problem, spell it in a dialect, and evaluate it in exact arithmetic of their own.

const problemVars = 4

type product struct {
	coef *big.Rat
	lits []int
}

type constraint struct {
	terms    []product
	relation string
	bound    *big.Rat
	weight   *big.Rat // nil if hard
}

type problem struct {
	text        string
	names       func(n int) string
	objective   []product
	maximize    bool
	constraints []constraint
	top         *big.Rat
}

func valueOf(terms []product, a wcnf.Assignment) *big.Rat {
	value := new(big.Rat)
	for _, t := range terms {
		if !slices.ContainsFunc(t.lits, func(l int) bool { return !a.Value(l) }) {
			value.Add(value, t.coef)
		}
	}
	return value
}

// evaluate returns nil if a is no solution.
func (p *problem) evaluate(a wcnf.Assignment) (value *big.Rat, falsified []int) {
	value = valueOf(p.objective, a)
	for i, c := range p.constraints {
		order := valueOf(c.terms, a).Cmp(c.bound)
		holds := map[string]bool{">=": order >= 0, "<=": order <= 0, ">": order > 0, "<": order < 0, "=": order == 0, "!=": order != 0}[c.relation]
		if !holds && c.weight == nil {
			return nil, nil
		} else if !holds {
			value, falsified = value.Add(value, c.weight), append(falsified, i+1)
		}
	}
	if p.top != nil && value.Cmp(p.top) >= 0 {
		return nil, nil
	}
	return value, falsified
}

func spell(r *big.Rat) string {
	digits, _ := r.FloatPrec()
	return r.FloatString(digits)
}

type maker struct {
	*rand.Rand
	problem
}

func pick[T any](m *maker, choices ...T) T { return choices[m.IntN(len(choices))] }

func (m *maker) unit() *big.Rat {
	unit, _ := new(big.Rat).SetString(pick(m, "1", "1", "1", "0.125", "3e25", "4e17"))
	return unit
}

func (m *maker) number(low, high int64, unit *big.Rat) *big.Rat {
	return new(big.Rat).Mul(big.NewRat(low+m.Int64N(high-low+1), 1), unit)
}

func (m *maker) literal() int { return pick(m, 1, -1) * (1 + m.IntN(problemVars)) }

func (m *maker) opbTerms(unit *big.Rat) (terms []product) {
	for range m.IntN(4) {
		t := product{coef: m.number(-4, 4, unit)}
		m.text += strings.Replace(" +"+spell(t.coef), "+-", "-", 1) + pick(m, " ", "*", "\n")
		if strings.HasSuffix(m.text, "\n") {
			m.text += pick(m, "", "* a comment; x1 >= 5\n")
		}
		for range pick(m, 1, 1, 1, 1, 2, 3) {
			l := m.literal()
			t.lits = append(t.lits, l)
			m.text += map[bool]string{true: "~"}[l < 0] + m.names(max(l, -l)) + " "
		}
		terms = append(terms, t)
	}
	return terms
}

func (m *maker) makeOPB(weighted bool) {
	m.text = "* made up\n"
	if m.IntN(2) == 0 {
		m.names = func(n int) string { return []string{"x0", "cost[1,2]", "_2", "größe"}[n-1] }
	}
	unit := m.unit()
	if weighted {
		if m.text += "soft: "; m.IntN(3) > 0 {
			m.top = m.number(0, 9, unit)
			m.text += spell(m.top)
		}
	} else {
		m.maximize = m.IntN(2) == 0
		m.text += map[bool]string{false: "min:", true: "max:"}[m.maximize]
		m.objective = m.opbTerms(unit)
	}
	m.text += ";\n"
	for range 1 + m.IntN(3) {
		c := constraint{relation: pick(m, ">=", "<=", ">", "<", "=", "!=")}
		if weighted && m.IntN(4) > 0 {
			c.weight = m.number(0, 5, unit)
			m.text += "[" + spell(c.weight) + "]"
		}
		unit := m.unit()
		c.terms, c.bound = m.opbTerms(unit), m.number(-2, 3, unit)
		if m.IntN(4) == 0 { // no multiple of the coefficients
			c.bound.Add(c.bound, big.NewRat(1, 10))
		}
		m.text += c.relation + pick(m, "", " ") + spell(c.bound) + pick(m, ";", " ;\n")
		m.constraints = append(m.constraints, c)
	}
}

func (m *maker) makeDIMACS(format string) {
	count, one := 1+m.IntN(5), big.NewRat(1, 1)
	m.text = fmt.Sprintf("p %s %d %d%s\n", format, problemVars, count, map[string]string{"wcnf": " 99.5", "wcnf+": " 100"}[format])
	for range count {
		c := constraint{relation: ">=", bound: one}
		isSum := format != "wcnf" && m.IntN(2) == 0
		if weighted := format[0] == 'w'; weighted && m.IntN(3) == 0 {
			m.text += pick(m, "h ", "100 ")
		} else if weighted {
			c.weight = m.number(map[bool]int64{false: -9}[isSum], 9, pick(m, one, big.NewRat(1, 8), big.NewRat(1, 1000)))
			m.text += spell(c.weight) + " "
		}
		hasCoefs, end := isSum && format != "knf" && m.IntN(2) == 0, "0\n"
		if isSum {
			if c.bound = m.number(0, 3, one); format == "knf" {
				m.text += "k " + spell(c.bound) + " "
			} else {
				c.relation = pick(m, "<=", ">=")
				end = c.relation + " " + spell(c.bound) + "\n"
			}
		}
		m.text += map[bool]string{true: "w "}[hasCoefs]
		for range m.IntN(5) {
			t := product{one, []int{m.literal()}}
			if hasCoefs {
				t.coef = m.number(-3, 3, one)
				m.text += spell(t.coef) + "*"
			}
			m.text += fmt.Sprint(t.lits[0], " ")
			c.terms = append(c.terms, t)
		}
		m.text += end
		m.constraints = append(m.constraints, c)
	}
}

// falsifiedIn lists the positions of the file's constraints that a violates.
func falsifiedIn(f *wcnf.Formula, a wcnf.Assignment) (positions []int) {
	for i := range f.NumClauses() + f.NumSums() {
		holds := i < f.NumClauses() && a.Satisfies(f.Clause(i)) || i >= f.NumClauses() && brute.Holds(*f.Sum(i - f.NumClauses()), a)
		if position, opposite := f.Position(i); position > 0 && holds == opposite {
			positions = append(positions, position)
		}
	}
	slices.Sort(positions)
	return positions
}

// check compares p with f on every assignment, which it passes through a "v" line.
func (p *problem) check(f *wcnf.Formula) error {
	least := leastCosts(f, f.NumInputVars())
	var best *big.Rat
	for a := range assignments(problemVars) {
		line := "v"
		for v := range wcnf.Var(f.NumInputVars()) {
			for n := 1; n <= problemVars; n++ {
				if p.names(n) == f.Name(v) {
					line += map[bool]string{true: " ", false: " -"}[a.Value(n)] + p.names(n)
				}
			}
		}
		s, err := wcnf.ReadSolutionOf(strings.NewReader(line), f, wcnf.ReadOptions{})
		if err != nil || !s.Complete() {
			return fmt.Errorf("%q is no whole model: %v", line, err)
		}
		want, falsified := p.evaluate(a)
		cost, feasible := brute.Evaluate(f, s.Values)
		leastCost, extensible := least[s.Values[:f.NumInputVars()].String()]
		switch {
		case feasible != (want != nil) || extensible != feasible:
			return fmt.Errorf("%s has value %v, but is feasible: %v, and with other added values: %v", line, want, feasible, extensible)
		case !feasible:
			continue
		case f.Units().Format(cost) != spell(want) || leastCost != cost:
			return fmt.Errorf("%s has value %s, not %s or %s", line, spell(want), f.Units().Format(cost), f.Units().Format(leastCost))
		case !slices.Equal(falsifiedIn(f, s.Values), falsified):
			return fmt.Errorf("%s falsifies %v, not %v", line, falsified, falsifiedIn(f, s.Values))
		case best == nil || want.Cmp(best) > 0 == p.maximize:
			best = want
		}
		if back, exact, err := f.Units().Cost(spell(want)); back != cost || !exact || err != nil {
			return fmt.Errorf("value %s has cost %d, not %d (%v)", spell(want), cost, back, err)
		}
	}
	if _, cost := brute.Optimum(f); best != nil && f.Units().Format(cost) != spell(best) {
		return fmt.Errorf("the optimum is %s, not %s", spell(best), f.Units().Format(cost))
	}
	return nil
}

func TestEveryDialectAgreesWithBruteForce(t *testing.T) {
	dialects := map[string]wcnf.Dialect{"opb": wcnf.OPB, "wbo": wcnf.WBO, "wcnf": wcnf.OldWCNF, "wcnf+": wcnf.WCNFPlus, "cnf+": wcnf.CNFPlus, "knf": wcnf.KNF}
	for format, dialect := range dialects {
		for seed := range uint64(300) {
			m := &maker{Rand: rand.New(rand.NewPCG(seed, 2))}
			m.names = func(n int) string { return fmt.Sprint("x", n) }
			if dialect == wcnf.OPB || dialect == wcnf.WBO {
				m.makeOPB(dialect == wcnf.WBO)
			} else {
				m.makeDIMACS(format)
			}
			f, err := wcnf.Read(strings.NewReader(m.text), wcnf.ReadOptions{})
			if err == nil {
				err = m.check(f)
			}
			if err != nil || f.Dialect() != dialect || f.IsDecision() != (format == "cnf+" || format == "knf") {
				t.Fatalf("%s, seed %d: %v\n%s", format, seed, err, m.text)
			}
		}
	}
}

// describe shows a formula by its best solution.
func describe(f *wcnf.Formula) string {
	best, cost := brute.Optimum(f)
	if best == nil && f.NumVars() > 0 {
		return "none"
	}
	words := []string{f.Units().Format(cost) + ":"}
	for v := range wcnf.Var(f.NumInputVars()) {
		words = append(words, map[bool]string{false: "-"}[best[v]]+f.Name(v))
	}
	return strings.Join(words, " ")
}

var dialectSamples = []struct{ text, want string }{
	{"h 1 2 0\n0.25 -1 0\n0.125 -2 0\n", "0.125: -x1 x2"},
	{"h 1 2 0\n-3 1 0\n-1e-2 2 0\n", "-3: -x1 x2"},
	{"-0.5 1 2 0\n-2 0\n", "-2.5: -x1 -x2"},
	{"p wcnf 1 2\n-3 1 0\n2 1 0\n", "-1: -x1"},
	{"p wcnf 1 2 0.5\n0.5 1 0\n.25 -1 0\n", "0.25: x1"},
	{"3e-30 1 0\n6e-30 -1 0\n", "0.000000000000000000000000000003: -x1"},
	{"h 1 2 3 >= 2\nh w 2*1 3*-2 <=1 c note\n1 -3 0\n", "1: -x1 x2 x3"},
	{"c note\np cnf+ 2 2\n1 1 2 <= 2\n1 0\n", "0: x1 -x2"},
	{"p knf 2 1\nk 2 1\nc note\n-2 0\n", "0: x1 -x2"},
	{"* #variable= 3 #constraint= 1\nmin: -2 x2 +1 x1 +1 x3;\n+1 x1 -1 x2 >= 0 ;\n", "-1: x1 x2 -x3"},
	{"MAX: 2 a + 3 b - 1; * both?\na + b ≤ 1;\n", "2: -a b"},
	{"x1 + x2 >= 2;\n", "0: x1 x2"},
	{"x1 -1 x2 >= 1;\n", "0: x1 -x2"},
	{"1 c +1 h == 2;\n", "0: c h"},
	{"+1*v1 + -1*v2 >= +1;\n", "0: v1 -v2"},
	{"2x7000000-3x9000000>1;\n", "0: x7000000 -x9000000"},
	{"[2] 1 x1 >= 1;\n[3] 1 ~x1 >= 1;\n", "2: -x1"},
	{"soft: 2;\n[2] 1 x1 >= 1;\n[3] 1 ~x1 >= 1;\n", "none"},
	{"min: 1 x1 1 x2;\n100000000000000000001 x1 +4 x2 >= 10;\n", "1: x1 -x2"},
	{"max: 2 x1 1 x2;\n100000000000000000001 x1 +4 x2 <= 10;\n", "1: -x1 x2"},
	{"max: 1 x2;\n100000000000000000001 x1 +4 x2 = 100000000000000000005;\n", "1: x1 x2"},
	{"min: 9223372036854775807 x1 +9223372036854775806 x2;\n1 x1 1 x2 >= 2;\n", "18446744073709551613: x1 x2"},
}

func TestDialectsAsPeopleSaveThem(t *testing.T) {
	for _, sample := range dialectSamples {
		text := sample.text
		for name, data := range map[string][]byte{
			"plain": []byte(text), "BOM": []byte("\ufeff" + text), "UTF-16": utf16LE("\ufeff" + text), "gzip": gzipped(t, []byte(text)),
			"CRLF": []byte(strings.ReplaceAll(text, "\n", "\r\n")), "CR": []byte(strings.ReplaceAll(text, "\n", "\r")),
			"no last line end": []byte(strings.TrimSpace(text)), "Ctrl-Z": []byte(text + "\x1a"),
			"tabs": []byte(strings.ReplaceAll(text, " ", "\t")), "no-break spaces": []byte(strings.ReplaceAll(text, " ", "\u00a0")),
			"across buffers": []byte(strings.Repeat("\n", 1<<16-300) + strings.ReplaceAll(text, "\n", strings.Repeat(" ", 270)+"\n")),
		} {
			f, err := wcnf.Read(bytes.NewReader(data), wcnf.ReadOptions{Warn: func(m string) { t.Errorf("%s %q: %s", name, text, m) }})
			if err != nil {
				t.Errorf("%s %q: %v", name, text, err)
			} else if got := describe(f); got != sample.want {
				t.Errorf("%s %q: got %q, want %q", name, text, got, sample.want)
			}
		}
	}
}

func TestDialectsRefuse(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{"*\n1 x1 >= 1\n1 x2 >= 1;\n", `in:2: the constraint has no ";" at its end`},
		{"*\n1 x1 >= 1;\n1 x2\n>= 1\n", "in:4: the input ends inside the statement that starts on line 3"},
		{"1 x1 +1 x2", "in:1: the input ends inside the statement"},
		{"min: 1 x1\n1 x2 >= 1;\n", `in:2: unexpected ">=" in the statement that starts on line 1; write the ";" that ends the objective`},
		{"min: 1 x1;\nmax: 1 x1;\n", `in:2: "max:" follows the objective on line 1`},
		{"min: 1 x1;\n[2] 1 x1 >= 1;\n", "in:2: a soft constraint follows the objective"},
		{"[2] 1 x1 >= 1;\nmin: 1 x1;\n", `in:2: "min:" follows soft constraints`},
		{"soft: ;\n[-2] 1 x1 >= 1;\n", "in:2: the weight of a soft constraint is negative"},
		{"soft: ;\n[2 1 x1 >= 1;\n", `in:2: unexpected "1"; write the "]"`},
		{"*\n1 x1 >= x2;\n", `in:2: unexpected "x2;"; write a number as the right-hand side`},
		{"*\n1 2 x1 >= 1;\n", `in:2: unexpected "2"; write a variable`},
		{"*\n1,5 x1 >= 1;\n", `in:2: unexpected ",5"`},
		{"*\n1 ~ >= 1;\n", `in:2: unexpected ">="; write a variable`},
		{"*\n1 x1 \u22121 x2 >= 1;\n", `in:2: unexpected "\u22121"`},
		{"*\n1 x1 ;\n", `in:2: unexpected ";"; write a term`},
		{"*\n1 " + strings.Repeat("y", 200) + " >= 1;\n", "a name of fewer than 128 bytes"},
		{"*\n" + strings.Repeat("1", 200) + " x1 >= 1;\n", "a coefficient of fewer than 128 digits"},
		{"* #variable= 100000001 #constraint= 0\n", "in:1: the header declares 100000001 variables"},
		{"*\n\n4000000000000000001 x1 4000000000000000002 x2\n4000000000000000004 x3 = 8000000000000000003;\n1 x1 >= 0;", "in:3: the coefficients add up to 2^62 or more"},
		{"*\nmin: 10000000000000000000 x1 1 x2;\n1 x1 >= 0;\n", "in:2: the objective has a coefficient of 2^63 or more"},
		{"soft: ;\n[1e19] 1 x1 >= 1;\n[1] 1 x2 >= 1;\n", "in:1: a weight is 2^63 or more"},
		{"p cnf 2 1\n1 2 <= 1\n", `in:2: "<=" belongs to a cardinality constraint; write "p cnf+"`},
		{"1 2 3 <= 1\n", `in:1: the file has no header and no "h", so this line may start with a weight or with a literal`},
		{"p cnf+ 2 1\n1 2 <=\n1 0\n", "in:2: the constraint has no bound"},
		{"p cnf+ 2 1\n1 2 <= two\n", `in:2: "two" is not a bound`},
		{"p cnf+ 2 1\n1 2 <= 1 0\n", `in:2: "0" follows the bound`},
		{"p cnf+ 2 1\nw 2*1 3 <= 1\n", `in:2: "3" is not a term`},
		{"p cnf+ 2 1\nw 2*0 <= 1\n", `in:2: "0" is not a literal`},
		{"p cnf+ 2 1\nw 2*1", "in:2: the constraint has no bound"},
		{"h 1 0\n-2 1 2 <= 1\n", "in:2: a cardinality constraint has a negative weight"},
		{"p cnf 2 1\nk 1 1 2 0\n", `in:2: "k" starts a cardinality constraint`},
		{"p knf 2 1\nk 1 1 2\nk 1 1 0\n", `in:3: unexpected "k" inside the clause that starts on line 2`},
		{"p knf 2 1\nk 1 1 2\n", "in:2: the input ends inside"},
		{"p knf 2 1\nk 1 -99999999999999999999 0\n", "in:2: variable 99999999999999999999 is above the limit"},
	} {
		_, err := wcnf.Read(strings.NewReader(test.text), wcnf.ReadOptions{Name: "in"})
		wantError(t, err, test.want)
	}
}

func TestDialectsWarn(t *testing.T) {
	for text, want := range map[string]string{
		"* #variable= 1 #constraint= 2\n1 x1 >= 1;\n": "in:1: the header declares 2 constraints, but the file has 1",
		"* nothing\n":                 "the input has no constraints",
		"p knf 2 3\nk 1 1 2 0\n1 0\n": "in:1: the header declares 3 clauses, but the file has 2",
		"p wcnf+ 2 1 9\n3 1 2 <= 1\n": "in:2: a cardinality constraint with a weight is soft",
		"1e15 1 0\n0.1234567 -1 0\n":  "in:2: 63 bits cannot hold the weights exactly, so they are rounded to multiples of 0.001; a cost may be off by up to 0.0004567",
	} {
		var got []string
		_, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{Name: "in", Warn: func(m string) { got = append(got, m) }})
		if err != nil || len(got) != 1 || !strings.Contains(got[0], want) {
			t.Errorf("%q: got %q and error %v, want %q", text, got, err, want)
		}
	}
}

func TestRoundedCostsStayWithinTheBound(t *testing.T) {
	for seed := range uint64(50) {
		m := &maker{Rand: rand.New(rand.NewPCG(seed, 3))}
		for range 12 {
			text := fmt.Sprintf("%.16e", m.NormFloat64()*pick(m, 1e-9, 1, 1e12))
			weight, _ := new(big.Rat).SetString(text)
			l, one := m.literal(), big.NewRat(1, 1)
			m.text += fmt.Sprintln(text, l, 0)
			m.constraints = append(m.constraints, constraint{[]product{{one, []int{l}}}, ">=", one, weight})
		}
		bound := new(big.Rat)
		f, err := wcnf.Read(strings.NewReader(m.text+"0 4 0\n"), wcnf.ReadOptions{Warn: func(w string) { bound.SetString(w[strings.LastIndex(w, " ")+1:]) }})
		if err != nil || bound.Sign() == 0 || bound.Cmp(big.NewRat(1, 1e4)) > 0 {
			t.Fatalf("seed %d: bound %s, error %v", seed, spell(bound), err)
		}
		for a := range assignments(problemVars) {
			want, _ := m.evaluate(a)
			cost, _ := brute.Evaluate(f, a)
			if off, _ := new(big.Rat).SetString(f.Units().Format(cost)); off.Abs(off.Sub(off, want)).Cmp(bound) > 0 {
				t.Fatalf("seed %d: off by %s, above %s", seed, spell(off), spell(bound))
			}
		}
	}
}

func TestLongConstraintsSpanBlocks(t *testing.T) {
	var text strings.Builder
	text.WriteString("h -1 0\nh")
	for v := 1; v <= 3000; v++ {
		fmt.Fprint(&text, " ", v)
	}
	f := mustRead(t, text.String()+" <= 7\nh -2 3 0\n")
	if s := f.Sum(0); show(f) != "3000: h -1, h -2 3" || len(s.Terms) != 3000 || s.Max != 7 {
		t.Errorf("got %s, and %d terms up to %d", show(f), len(s.Terms), s.Max)
	}
}

func TestLimitsCoverSums(t *testing.T) {
	for _, text := range []string{"1 x1 1 x2 >= 2;\n1 x1 1 x3 >= 2;\n", "h 1 2 >= 2\nh 1 3 >= 2\n", "p knf 3 2\nk 2 1 2 0\nk 2 1 3 0\n"} {
		_, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{MaxClauses: 1})
		wantError(t, err, "above the limit of 1 c")
		_, err = wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{MaxLits: 3})
		wantError(t, err, "above the limit of 3 literals")
	}
}

func TestBuilderRefusesBadSums(t *testing.T) {
	for want, add := range map[string]func(*wcnf.Builder){
		"sum 1: there are 1 coefficients for 2 literals": func(b *wcnf.Builder) { b.HardLinear([]int64{1}, []int{1, 2}, 0, 1) },
		"sum 1: literal 0 is not in the range":           func(b *wcnf.Builder) { b.HardXor(1, 0) },
		"is not below 2^63":                              func(b *wcnf.Builder) { b.SoftXor(wcnf.Hard, 1) },
	} {
		var b wcnf.Builder
		add(&b)
		_, err := b.Build()
		wantError(t, err, want)
	}
}

func BenchmarkReadOPB(b *testing.B) {
	rng, text := rand.New(rand.NewPCG(1, 1)), []byte{}
	for range 50_000 {
		for range 2 + rng.IntN(30) {
			text = fmt.Appendf(text, "%+d x%d ", rng.IntN(200)-100, 1+rng.IntN(100_000))
		}
		text = append(text, ">= 1 ;\n"...)
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := wcnf.Read(bytes.NewReader(text), wcnf.ReadOptions{}); err != nil {
			b.Fatal(err)
		}
	}
}
