package sat

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

// circuit is a formula of hundreds of variables whose models can be listed, since its inputs imply the rest.
type circuit struct {
	clauses [][]Lit
	models  []wcnf.Assignment
}

func newCircuit(inputs int) *circuit {
	c := &circuit{models: make([]wcnf.Assignment, 1<<inputs)}
	for bits := range c.models {
		for v := range inputs {
			c.models[bits] = append(c.models[bits], bits>>v&1 == 1)
		}
	}
	return c
}

func (c *circuit) numVars() int { return len(c.models[0]) }

func (c *circuit) and(x, y Lit) Lit {
	out := Var(c.numVars()).Pos()
	for i, m := range c.models {
		c.models[i] = append(m, m.Holds(x) && m.Holds(y))
	}
	c.clauses = append(c.clauses, []Lit{out.Not(), x}, []Lit{out.Not(), y}, []Lit{out, x.Not(), y.Not()})
	return out
}

func (c *circuit) or(x, y Lit) Lit  { return c.and(x.Not(), y.Not()).Not() }
func (c *circuit) xor(x, y Lit) Lit { return c.and(c.or(x, y), c.and(x, y).Not()) }

// times returns the digits of a product, lowest first.
func (c *circuit) times(x, y []Lit) []Lit {
	zero := c.and(x[0], x[0].Not())
	product := slices.Repeat([]Lit{zero}, len(x)+len(y))
	for i := range x {
		carry := zero
		for j := range y {
			a, b := product[i+j], c.and(x[i], y[j])
			half := c.xor(a, b)
			product[i+j], carry = c.xor(half, carry), c.or(c.and(a, b), c.and(half, carry))
		}
		product[i+len(y)] = carry
	}
	return product
}

// Each round asks whether x·y and y·x differ in some digit, among other assumptions, and then adds a clause.
// All that the solver holds must be true of every model that is left.
func TestLongIncrementalSearchesKeepEveryModel(t *testing.T) {
	const width = 4
	var x, y []Lit
	for v := range Var(width) {
		x, y = append(x, v.Pos()), append(y, (width+v).Pos())
	}
	c := newCircuit(2 * width)
	var differs []Lit
	for xy, yx := c.times(x, y), c.times(y, x); len(xy) > 0; xy, yx = xy[1:], yx[1:] {
		differs = append(differs, c.xor(xy[0], yx[0]))
	}
	s, fired := New(), census{}
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 8))
		clauses, models := slices.Clone(c.clauses), slices.Clone(c.models)
		load(s, c.numVars(), clauses)
		s.SetMode(Mode(seed % 3))
		s.conflicts = int64(seed%2) * firstModeInterval // as if it had searched for long
		for range 20 {
			assumptions := brute.Clause(rng, c.numVars(), rng.IntN(3))
			if rng.IntN(2) == 0 {
				assumptions = append(assumptions, differs[rng.IntN(len(differs))])
			}
			switch solveWithUpkeep(s, assumptions, fired) {
			case wcnf.Satisfiable:
				if !satisfiesAll(s.Model(), clauses, assumptions) {
					t.Fatalf("seed %d: wrong model", seed)
				}
			case wcnf.Unsatisfiable:
				if !isSubset(s.Core(), assumptions) || slices.ContainsFunc(models, func(m wcnf.Assignment) bool { return satisfiesAll(m, nil, s.Core()) }) {
					t.Fatalf("seed %d: %v is no core of %v", seed, s.Core(), assumptions)
				}
			}
			held := heldBy(s)
			if slices.ContainsFunc(models, func(m wcnf.Assignment) bool { return !satisfiesAll(m, held, nil) }) {
				t.Fatalf("seed %d: the solver has lost a model", seed)
			}
			clause := brute.Clause(rng, c.numVars(), 5)
			s.AddClause(clause...)
			clauses = append(clauses, clause)
			models = slices.DeleteFunc(models, func(m wcnf.Assignment) bool { return !m.Satisfies(clause) })
		}
	}
	fired.require(t)
}

func TestIncrementalCallsAgreeWithCaDiCaL(t *testing.T) {
	if _, err := exec.LookPath("cadical"); err != nil && os.Getenv("SLIMSAT_REQUIRE_BACKENDS") != "1" {
		t.Skip(err)
	}
	const numVars = 120
	s, fired := New(), census{}
	for seed := range uint64(9) {
		rng := rand.New(rand.NewPCG(seed, 9))
		var clauses [][]Lit
		load(s, numVars, nil)
		s.SetMode(Mode(seed % 3))
		for round := range 6 {
			for len(clauses) < 440+15*round {
				clauses = append(clauses, brute.Clause(rng, numVars, 3))
				s.AddClause(clauses[len(clauses)-1]...)
			}
			assumptions := brute.Clause(rng, numVars, rng.IntN(5))
			if solveWithUpkeep(s, assumptions, fired) == wcnf.Satisfiable {
				if !satisfiesAll(s.Model(), clauses, assumptions) {
					t.Fatalf("seed %d: wrong model", seed)
				}
			} else if !isSubset(s.Core(), assumptions) || !cadicalRefutes(t, numVars, clauses, s.Core()) {
				t.Fatalf("seed %d: %v is no core of %v", seed, s.Core(), assumptions)
			}
		}
	}
	fired.require(t)
}

func isSubset(some, all []Lit) bool {
	return !slices.ContainsFunc(some, func(l Lit) bool { return !slices.Contains(all, l) })
}

func cadicalRefutes(t *testing.T, numVars int, clauses [][]Lit, units []Lit) bool {
	t.Helper()
	text := fmt.Appendf(nil, "p cnf %d %d\n", numVars, len(clauses)+len(units))
	for _, clause := range slices.AppendSeq(slices.Clone(clauses), slices.Chunk(units, 1)) {
		for _, l := range clause {
			text = fmt.Appendf(text, "%d ", int(sign(l))*int(l.Var()+1))
		}
		text = append(text, "0\n"...)
	}
	cadical := exec.Command("cadical", "-q", "-n")
	cadical.Stdin = bytes.NewReader(text)
	var exit *exec.ExitError
	if err := cadical.Run(); !errors.As(err, &exit) || exit.ExitCode() != 10 && exit.ExitCode() != 20 {
		t.Fatalf("cadical gave no answer: %v", err)
	}
	return exit.ExitCode() == 20
}

// heldBy returns the solver's clauses and its units.
func heldBy(s *Solver) (clauses [][]Lit) {
	d := &s.clauses
	for c := ref(0); c < d.end(); c = d.next(c) {
		clauses = append(clauses, d.lits(c))
	}
	for i := range d.binaries {
		clauses = append(clauses, d.binaries[i][:])
	}
	for i := range d.ternaries {
		clauses = append(clauses, d.ternaries[i][:])
	}
	for _, l := range s.assigned {
		if s.levelOf(l) == 0 {
			clauses = append(clauses, []Lit{l})
		}
	}
	if s.refuted {
		return append(clauses, nil)
	}
	return clauses
}

// census says which techniques and outcomes a test has seen.
type census map[string]bool

func (c census) note(name string, seen bool) { c[name] = c[name] || seen }

func (c census) require(t *testing.T) {
	t.Helper()
	for name, seen := range c {
		if !seen {
			t.Errorf("the test never saw %s", name)
		}
	}
}

// solveWithUpkeep brings the upkeep forward that only long searches would see.
func solveWithUpkeep(s *Solver, assumptions []Lit, fired census) wcnf.Status {
	status, p, d := wcnf.Unknown, &s.schedule, &s.clauses
	ternaries := len(d.ternaries)
	for status == wcnf.Unknown {
		p.nextReduce, p.nextRephase = min(p.nextReduce, s.conflicts+40), min(p.nextRephase, s.conflicts+40)
		status = s.SolveLimited(assumptions, math.MaxInt64, 50)
		for c := ref(0); c < d.end(); c = d.next(c) {
			fired.note("a vivified clause", *d.info(c)&vivifiedBit != 0)
		}
	}
	fired.note("deep bumping", s.conflictsAreDense())
	fired.note("a learnt ternary clause", len(d.ternaries) > ternaries)
	fired.note("a reduction", p.reductions > 0)
	fired.note("a rephase", p.rephases > 0)
	fired.note("a model", status == wcnf.Satisfiable)
	fired.note("a core", status == wcnf.Unsatisfiable && len(s.Core()) > 0)
	return status
}
