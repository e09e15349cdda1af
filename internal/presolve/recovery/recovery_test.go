package recovery

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

func eachEncoder(t *testing.T, test func(t *testing.T, encode encoder, heaviest int)) {
	for name, encode := range sumEncoders {
		t.Run(name, func(t *testing.T) { test(t, encode, 12) })
	}
	for name, encode := range countEncoders {
		t.Run(name, func(t *testing.T) { test(t, encode, 1) })
	}
}

func TestRecoversEachFamilyFromEachEncoding(t *testing.T) {
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			eachEncoder(t, func(t *testing.T, encode encoder, heaviest int) {
				checkModel(t, family(0, encode, heaviest))
			})
		})
	}
}

func TestJoinsExactlyOneGroups(t *testing.T) {
	encoders := maps.Clone(atMostOneEncoders)
	maps.Copy(encoders, countEncoders)
	for name, encode := range encoders {
		t.Run(name, func(t *testing.T) {
			p, vars := newProblem(1, 5*13)
			p.priced = vars
			for group := range slices.Chunk(vars, 13) {
				p.add(group...)
				p.atMost(encode, count(group, 1))
			}
			if m := checkModel(t, p); m.Census.ExactlyOne != 5 || m.Formula.NumHard() != 0 {
				t.Errorf("%+v and %d hard clauses, want 5 groups and no clause", m.Census, m.Formula.NumHard())
			}
		})
	}
}

func TestJoinsTheHalvesOfAnEquality(t *testing.T) {
	eachEncoder(t, func(t *testing.T, encode encoder, heaviest int) {
		p, vars := newProblem(2, 30)
		p.priced = vars
		r := p.randomRow(p.randomSigns(vars), heaviest, 0.3)
		p.atMost(encode, r)
		p.atMost(encode, row{negated(r.lits), r.weights, sum(r.weights) - r.bound})
		m := checkModel(t, p)
		if s := m.Formula.Sum(0); m.Formula.NumSums() != 1 || s.Min != int64(r.bound) || s.Max != int64(r.bound) {
			t.Errorf("%d sums, the first from %d to %d; want one that equals %d", m.Formula.NumSums(), s.Min, s.Max, r.bound)
		}
	})
}

// A balanced cut of a graph has prices only on the variables that relax its edges' clauses.
func TestFindsTheDecisionsOfRelaxedClausesEarly(t *testing.T) {
	const nodes, edges = 40, 120
	for _, name := range []string{"bdd", "ripple adders", "watchdog"} {
		p, vars := newProblem(4, nodes+edges)
		p.priced = vars[nodes:]
		for i, cut := range p.priced {
			a, b := vars[i%nodes], vars[(i+1+i/nodes*3)%nodes]
			p.add(a, -b, cut)
			p.add(-a, b, cut)
		}
		p.atMost(sumEncoders[name], p.randomRow(vars[:nodes], 6, 0.6))
		p.atMost(sumEncoders[name], p.randomRow(negated(vars[:nodes]), 6, 0.6))
		checkModel(t, p)
		f, _ := p.formula(t)
		r := New(f)
		for done := false; !done && !r.Promising(); {
			_, done = r.Run(1)
		}
		if passes := r.ticks / int64(f.NumLits()); passes > 70 {
			t.Errorf("%s: no promise for %d passes", name, passes)
		}
	}
}

// smallProblem has rows of every kind over ten decisions, some of them without a price.
func smallProblem(seed uint64) *problem {
	p, vars := newProblem(seed, 10)
	p.priced = vars[:5+p.rng.IntN(6)]
	pick := func(encoders map[string]encoder) encoder {
		return encoders[slices.Sorted(maps.Keys(encoders))[p.rng.IntN(len(encoders))]]
	}
	some := func(n int) []int {
		lits := p.randomSigns(vars)
		p.rng.Shuffle(len(lits), func(i, j int) { lits[i], lits[j] = lits[j], lits[i] })
		return lits[:n]
	}
	p.atMost(pick(sumEncoders), p.randomRow(some(10), 9, 0.6))
	lits := some(8)
	p.atMost(pick(sumEncoders), when(lits[0], p.randomRow(lits[1:], 5, 0.5)))
	p.atMost(pick(countEncoders), count(some(8), 3+p.rng.IntN(3)))
	p.atMost(pick(atMostOneEncoders), count(some(4), 1))
	lits = some(5)
	p.add(p.xor(p.xor(p.xor(lits[0], lits[1]), lits[2], lits[3]), lits[4]))
	p.add(some(3)...)
	p.add(some(2)...)
	return p
}

// compareWithSAT goes through the settings of the decisions. Wherever the model has a solution, its
// completion must be one of f at the same cost, or be refused. An exact model must have all of f's.
func compareWithSAT(t *testing.T, f *wcnf.Formula, decisions []wcnf.Lit, m *Model) (refusals int) {
	t.Helper()
	input, clauses := sat.New(), sat.New()
	input.LoadHard(f)
	clauses.LoadHard(m.Formula)
	for bits := range 1 << len(decisions) {
		var outer, inner []wcnf.Lit
		for i, l := range decisions {
			l ^= wcnf.Lit(bits >> i & 1)
			outer = append(outer, l)
			if v, ok := slices.BinarySearch(m.Vars, l.Var()); ok {
				inner = append(inner, wcnf.Var(v).Lit(l.IsPos()))
			}
		}
		if m.Exact() && len(inner) == len(m.Vars) && len(inner) == len(outer) && input.Solve(outer, 1<<40) == wcnf.Satisfiable {
			if _, err := m.Formula.Cost(m.Project(input.Model())); err != nil {
				t.Fatalf("an exact model lost a solution: %v", err)
			}
		}
		if clauses.Solve(inner, 1<<40) != wcnf.Satisfiable {
			continue
		}
		want, err := m.Formula.Cost(clauses.Model())
		if err != nil {
			continue
		}
		full, _ := m.Complete(clauses.Model())
		if full == nil {
			refusals++
		} else if cost, err := f.Cost(full); err != nil || cost != want {
			t.Fatalf("the completion costs %d (%v), want %d", cost, err, want)
		}
	}
	return refusals
}

func TestSmallProblemsAgreeWithSAT(t *testing.T) {
	exact := 0
	for seed := range uint64(100) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := smallProblem(seed)
			f, names := p.formula(t)
			r := New(f)
			finish(r)
			if m := r.Model(); m != nil {
				if refusals := compareWithSAT(t, f, names[1:11], m); m.Exact() && refusals > 0 {
					t.Errorf("an exact model had %d solutions refused", refusals)
				} else if m.Exact() {
					exact++
				}
			}
		})
	}
	if exact < 40 {
		t.Errorf("only %d models were exact", exact)
	}
}

func TestRefusalsMendWrongGuesses(t *testing.T) {
	mended := 0
	for seed := range uint64(60) {
		f, names := smallProblem(seed).formula(t)
		r := New(f)
		r.Mislead(seed)
		finish(r)
		for round := 0; r.Model() != nil && compareWithSAT(t, f, names[1:11], r.Model()) > 0; round++ {
			if mended++; round == 20 {
				t.Fatalf("seed %d: solutions are still refused", seed)
			}
			finish(r)
		}
	}
	if mended < 10 {
		t.Errorf("only %d models had a solution refused", mended)
	}
}

// randomCircuit has gates, some with only one direction, and clauses over their outputs.
func randomCircuit(seed uint64) *problem {
	p, signals := newProblem(seed, 8)
	p.priced = signals[:8]
	pick := func(n int) (lits []int) {
		for _, i := range p.rng.Perm(min(len(signals), 7))[:n] {
			lits = append(lits, signals[len(signals)-1-i])
		}
		return p.randomSigns(lits)
	}
	signals = slices.Clone(signals)
	for range 4 + p.rng.IntN(20) {
		switch in := pick(3); p.rng.IntN(4) {
		case 0:
			signals = append(signals, p.xor(in[0], in[1]))
		case 1:
			signals = append(signals, p.majority(in[0], in[1], in[2]))
		default:
			signals = append(signals, p.merge(in[:1], in[1:2], p.rng.IntN(2) == 0)...)
		}
	}
	for range 1 + p.rng.IntN(3) {
		p.add(pick(1 + p.rng.IntN(3))...)
	}
	return p
}

func TestRandomCircuitsAgreeWithSAT(t *testing.T) {
	models := 0
	for seed := range uint64(300) {
		f, names := randomCircuit(seed).formula(t)
		r := New(f)
		if finish(r); r.Model() != nil {
			models++
			if compareWithSAT(t, f, names[1:9], r.Model()) > 0 && r.Model().Exact() {
				t.Errorf("seed %d: an exact model had solutions refused", seed)
			}
		}
	}
	if models < 30 {
		t.Errorf("only %d models", models)
	}
}
