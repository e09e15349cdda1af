package recovery

import (
	"math/rand/v2"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/wcnf"
)

// Survey recovers a sample of about that many hard clauses, and reports whether a good part of them encode
// sums. It misses an encoding that is larger than half the sample. f need not be normalised.
func Survey(f *wcnf.Formula, clauses int) (found bool, ticks int64) {
	const regions = 2
	m := meter{rng: random.From(rand.New(rand.NewPCG(1, 1)))}
	s := newExcerpt(f, &m)
	if s == nil {
		return false, m.ticks
	}
	for region := 1; region <= regions; region++ {
		s.grow(clauses * region / regions)
	}
	sample := simplify.Normalize(s.formula())
	r, patience := New(sample.Formula), basePatience/2+patiencePerClause/2*int64(clauses)
	for claimed := 0; r.stage != nil && !found && r.ticks < patience; {
		before := len(r.encodings)
		if r.stage(); len(r.encodings) == before+1 {
			claimed += len(r.encodings[before].clauses)
			found = claimed*goodPart > sample.Formula.NumHard()
		}
	}
	return found, m.ticks + sample.Work + r.ticks
}

// excerpt is a part of the hard clauses that holds whole encodings, as far as it can.
type excerpt struct {
	*meter
	f           *wcnf.Formula
	occurrences occurrences // of the variables that have no price, and are no units
	units       []wcnf.Lit
	inSoft      []bool // by literal: a soft clause has it
	states      []varState
	taken       []bool // by clause
	clauses     []uint32
}

type varState uint8

const (
	unreached varState = iota
	reached
	enclosed // the excerpt has all its clauses
)

// newExcerpt returns nil if too few variables could be an encoder's.
func newExcerpt(f *wcnf.Formula, meter *meter) *excerpt {
	priced, inSoft, count := pricedVars(f, meter)
	if f.NumHard() == 0 || count > f.NumVars()*7/8 {
		return nil
	}
	s := &excerpt{meter: meter, f: f, inSoft: inSoft, states: make([]varState, f.NumVars()), taken: make([]bool, f.NumClauses())}
	border := priced
	for c := range f.NumClauses() { // an encoder may keep one variable for the constants of all its encodings
		if clause := f.Clause(c); len(clause) == 1 && f.IsHard(c) {
			border[clause[0].Var()], s.units = true, append(s.units, clause[0])
		}
	}
	meter.charge(f.NumClauses())
	s.occurrences = newOccurrences(f, border, meter)
	return s
}

func pricedVars(f *wcnf.Formula, meter *meter) (priced, inSoft []bool, count int) {
	priced, inSoft = make([]bool, f.NumVars()), make([]bool, 2*f.NumVars())
	for c := range f.NumClauses() {
		if f.IsHard(c) {
			continue
		}
		for _, l := range f.Clause(c) {
			if inSoft[l] = true; !priced[l.Var()] {
				priced[l.Var()] = true
				count++
			}
		}
	}
	meter.charge(f.NumClauses())
	return priced, inSoft, count
}

// grow adds the clauses of one variable after another, up to a total. It takes the variable with the
// fewest first, which ends an encoding before it goes on through the inputs.
func (s *excerpt) grow(total int) {
	var waiting [128][]wcnf.Var // by degree
	take := func(c uint32) {
		if s.charge(4); s.taken[c] || !s.f.IsHard(int(c)) {
			return
		}
		s.taken[c], s.clauses = true, append(s.clauses, c)
		for _, l := range s.f.Clause(int(c)) {
			if v := l.Var(); s.states[v] == unreached {
				degree := min(len(s.occurrences.ofVar(v)), len(waiting)-1)
				s.states[v], waiting[degree] = reached, append(waiting[degree], v)
			}
		}
	}
	for seeds := 0; len(s.clauses) < total && seeds < total; {
		degree := 1
		for degree < len(waiting) && len(waiting[degree]) == 0 {
			degree++
		}
		if s.charge(degree / 2); degree == len(waiting) {
			take(uint32(s.rng.Below(s.f.NumClauses())))
			seeds++
			continue
		}
		last := len(waiting[degree]) - 1
		v := waiting[degree][last]
		s.states[v], waiting[degree] = enclosed, waiting[degree][:last]
		for _, c := range s.occurrences.ofVar(v) {
			take(c)
		}
	}
}

// formula returns the clauses and the units on their border, with a price on each variable that has one or occurs elsewhere too.
func (s *excerpt) formula() *wcnf.Formula {
	var b wcnf.Builder
	for _, c := range s.clauses {
		b.Add(wcnf.Hard, s.f.Clause(int(c))...)
	}
	for _, l := range s.units {
		if s.states[l.Var()] == reached {
			b.Add(wcnf.Hard, l)
		}
	}
	for v := range wcnf.Var(len(s.states)) {
		if s.states[v] == reached {
			b.Add(1, v.Lit(s.inSoft[v.Pos()]))
		}
	}
	s.charge(len(s.units) + len(s.states) + 10*len(s.clauses))
	f, _ := b.Build() // part of a valid formula is valid
	return f
}
