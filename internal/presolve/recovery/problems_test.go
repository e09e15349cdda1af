package recovery

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// problem is a model together with its encoding. Its decisions are the first variables.
type problem struct {
	cnf
	rng       *rand.Rand
	decisions int
	priced    []int
	rows      []row // those that are encoded
}

func newProblem(seed uint64, decisions int) (*problem, []int) {
	p := &problem{rng: rand.New(rand.NewPCG(seed, 7)), decisions: decisions}
	return p, p.freshVars(decisions)
}

func (p *problem) atMost(encode encoder, r row) {
	p.rows = append(p.rows, r)
	encode(&p.cnf, r)
}

// randomRow has weights up to heaviest, and a bound that is a share of their total.
func (p *problem) randomRow(lits []int, heaviest int, share float64) row {
	r := row{lits: slices.Clone(lits)}
	for range lits {
		r.weights = append(r.weights, 1+p.rng.IntN(heaviest))
	}
	r.bound = max(int(share*float64(sum(r.weights))), heaviest)
	return r
}

func (p *problem) randomSigns(vars []int) (lits []int) {
	for _, v := range vars {
		lits = append(lits, v*(p.rng.IntN(2)*2-1))
	}
	return lits
}

func count(lits []int, bound int) row { return row{lits, slices.Repeat([]int{1}, len(lits)), bound} }

func negated(lits []int) (opposite []int) {
	for _, l := range lits {
		opposite = append(opposite, -l)
	}
	return opposite
}

// when makes r hold only if the condition does, by a term that takes up the slack.
func when(condition int, r row) row {
	slack := sum(r.weights) - r.bound
	return row{append(slices.Clone(r.lits), condition), append(slices.Clone(r.weights), slack), r.bound + slack}
}

// formula shuffles the variables, clauses and literals, and flips the encoder's variables at random.
// It also returns the new literal of each old variable.
func (p *problem) formula(t testing.TB) (*wcnf.Formula, []wcnf.Lit) {
	names := []wcnf.Lit{0}
	used := map[int]bool{}
	for _, l := range slices.Concat(append(p.clauses, p.priced)...) {
		used[max(l, -l)] = true
	}
	order := p.rng.Perm(len(used))
	for v := 1; v <= p.top; v++ {
		if names = append(names, 0); used[v] {
			names[v], order = wcnf.Var(order[0]).Lit(v <= p.decisions || p.rng.IntN(2) == 0), order[1:]
		}
	}
	var b wcnf.Builder
	for _, c := range p.rng.Perm(len(p.clauses)) {
		var clause []wcnf.Lit
		for _, i := range p.rng.Perm(len(p.clauses[c])) {
			clause = append(clause, renamed(names, p.clauses[c][i]))
		}
		b.Add(wcnf.Hard, clause...)
	}
	for _, l := range p.priced {
		b.Add(1+p.rng.Uint64N(9), renamed(names, -l))
	}
	f, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	normal := simplify.Normalize(f).Formula
	if normal.NumVars() != f.NumVars() {
		t.Fatal("normalising renamed the variables")
	}
	return normal, names
}

func renamed(names []wcnf.Lit, l int) wcnf.Lit {
	if l < 0 {
		return names[-l].Not()
	}
	return names[l]
}

// families make problems whose rows have weights up to heaviest.
var families = map[string]func(seed uint64, encode encoder, heaviest int) *problem{
	"priced knapsacks": func(seed uint64, encode encoder, heaviest int) *problem {
		p, items := newProblem(seed, 24)
		p.priced = items
		p.atMost(encode, p.randomRow(items, heaviest, 0.3))
		p.atMost(encode, p.randomRow(negated(items), heaviest, 0.75))
		p.atMost(encode, p.randomRow(p.randomSigns(items), heaviest, 0.2))
		return p
	},
	"unpriced packing": func(seed uint64, encode encoder, heaviest int) *problem {
		const items, bins = 16, 6
		p, vars := newProblem(seed, items*bins+bins)
		p.priced = vars[items*bins:]
		columns := make([][]int, bins)
		for places := range slices.Chunk(vars[:items*bins], bins) {
			p.add(places...)
			for bin, x := range places {
				p.add(-x, p.priced[bin])
				columns[bin] = append(columns[bin], x)
			}
		}
		for _, column := range columns {
			p.atMost(encode, p.randomRow(column, heaviest, 0.25))
		}
		return p
	},
	"unpriced hubs": func(seed uint64, encode encoder, heaviest int) *problem {
		p, vars := newProblem(seed, 16+24)
		p.priced = vars[16:]
		for _, condition := range p.priced {
			r := p.randomRow(p.randomSigns(vars[:16]), heaviest, 0.4)
			if heaviest == 1 { // a count's encoder cannot take a heavy term
				r = count(append(r.lits, condition), r.bound)
			} else {
				r = when(condition, r)
			}
			p.atMost(encode, r)
		}
		return p
	},
	"unpriced links": func(seed uint64, encode encoder, heaviest int) *problem {
		const tasks, times = 14, 4
		p, vars := newProblem(seed, tasks*(2*times+1))
		running := vars[:tasks*times]
		p.priced = vars[tasks*times:]
		for i, x := range running {
			p.add(-p.priced[i+i/times], x)
			p.add(-p.priced[i+i/times+1], x)
		}
		for time := range 2 * times {
			var column []int
			for task := range tasks {
				if task != time%2 {
					column = append(column, running[task*times+time/2])
				}
			}
			p.atMost(encode, p.randomRow(column, heaviest, 0.3))
		}
		return p
	},
	"unpriced grid": func(seed uint64, encode encoder, heaviest int) *problem {
		const side = 14
		p, vars := newProblem(seed, side*side+1)
		p.priced = vars[side*side:]
		for i := range side {
			var column []int
			for j := range side {
				column = append(column, vars[j*side+i])
			}
			p.atMost(encode, p.randomRow(column, heaviest, 0.4))
			p.atMost(encode, p.randomRow(negated(column), heaviest, 0.8))
			p.atMost(encode, p.randomRow(vars[i*side:][:side], heaviest, 0.4))
		}
		return p
	},
}

// finish runs r in small portions.
func finish(r *Recovery) (ticks int64) {
	for {
		spent, done := r.Run(20_000)
		if ticks += spent; done {
			return ticks
		}
	}
}

// checkModel demands the problem's decisions as the only variables, and for each row
// a sum that agrees with it along random chains from its lightest point to its heaviest.
func checkModel(t *testing.T, p *problem) *Model {
	t.Helper()
	f, names := p.formula(t)
	r := New(f)
	finish(r)
	m := r.Model()
	if m == nil {
		t.Fatal("no model")
	}
	if len(m.Vars) != p.decisions || m.Formula.NumSums() > len(p.rows) {
		t.Fatalf("%d variables and %d sums, want %d and %d", len(m.Vars), m.Formula.NumSums(), p.decisions, len(p.rows))
	}
	for i, row := range p.rows {
		var lits []wcnf.Lit
		for _, l := range row.lits {
			v, _ := slices.BinarySearch(m.Vars, renamed(names, l).Var())
			lits = append(lits, wcnf.Var(v).Lit(l > 0))
		}
		found := false
		for s := range m.Formula.NumSums() {
			found = found || p.agrees(row, lits, m.Formula.Sum(s))
		}
		if !found {
			t.Fatalf("no sum agrees with row %d: %v", i, row)
		}
	}
	return m
}

// agrees reports whether one bound of s says what the row does.
func (p *problem) agrees(r row, lits []wcnf.Lit, s *wcnf.Sum) bool {
	a := make(wcnf.Assignment, p.decisions)
	byMax, byMin := true, true
	for range 60 {
		for _, l := range lits {
			a.Set(l.Not())
		}
		value := 0
		for _, i := range p.rng.Perm(len(lits)) {
			a.Set(lits[i])
			value += r.weights[i]
			byMax = byMax && value <= r.bound == (s.Value(a) <= s.Max)
			byMin = byMin && value <= r.bound == (s.Value(a) >= s.Min)
			if !byMax && !byMin {
				return false
			}
		}
	}
	return true
}
