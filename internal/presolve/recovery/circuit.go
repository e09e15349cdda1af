package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// The literals of a circuit's reserved variables.
const (
	always   wcnf.Lit = 0
	never    wcnf.Lit = 1
	refusal  wcnf.Lit = 2 // a clause of the block is false
	partial  wcnf.Lit = 4 // the first literals of a long clause are false
	unstable wcnf.Lit = 6 // the loop has not reached its fixpoint
	reserved          = 4
)

// circuit computes a block's inner variables from its inputs, and whether its clauses then hold.
// It works on words, and so on 64 points at a time, one in each lane.
type circuit struct {
	vars   []wcnf.Var // as in the block
	inputs int
	steps  []step
	// The steps from loopStart to loopEnd are repeated until they are stable.
	loopStart, loopEnd int
	// exact says that if the circuit refuses a point, no other inner values would do.
	exact bool

	// The rest serves only to fit a sum.
	pairs  []pair
	heavy  []wcnf.Lit    // by input: the literal that can only harm, or never if both can
	likely []wcnf.Lit    // by input: the literal that more clauses count against
	ties   [][2]wcnf.Lit // literals that push a gate the same way
	// unary says that it may be a counter or sorter with both directions: no gate is an adder's,
	// and each input is in about as many clauses as its negation.
	unary bool
}

// step computes out = or ∨ (a ∧ b).
type step struct{ out, or, a, b wcnf.Lit }

func (c *circuit) inputVars() []wcnf.Var { return c.vars[reserved:][:c.inputs] }

func input(i int) wcnf.Lit { return wcnf.Var(reserved + i).Pos() }

// imply adds steps that set out to or, and also wherever the clause is false but for out.
func (c *circuit) imply(out, or wcnf.Lit, clause []wcnf.Lit) {
	a, b := always, always
	for _, l := range clause {
		switch {
		case l == out:
		case a == always:
			a = l.Not()
		case b == always:
			b = l.Not()
		default:
			c.steps = append(c.steps, step{partial, never, a, b})
			a, b = partial, l.Not()
		}
	}
	c.steps = append(c.steps, step{out, or, a, b})
}

// words holds the lanes of each literal.
type words []uint64

func (w words) set(l wcnf.Lit, lanes uint64) { w[l], w[l.Not()] = lanes, ^lanes }

// run simulates the circuit on the inputs in w, and returns the lanes that it refuses.
func (c *circuit) run(w words, meter *meter) uint64 {
	w.set(never, 0)
	w.set(refusal, 0)
	w.apply(c.steps[:c.loopStart], meter)
	for again := c.loopEnd > 0; again; again = w[unstable] != 0 {
		w.set(unstable, 0)
		w.apply(c.steps[c.loopStart:c.loopEnd], meter)
	}
	w.apply(c.steps[c.loopEnd:], meter)
	meter.charge(4 + c.inputs)
	return w[refusal]
}

func (w words) apply(steps []step, meter *meter) {
	for _, s := range steps {
		w.set(s.out, w[s.or]|w[s.a]&w[s.b])
	}
	meter.charge(len(steps) / 2)
}

// keep returns a copy that can run, and shares no scratch memory.
func (c *circuit) keep() *circuit {
	return &circuit{
		vars: slices.Clone(c.vars), inputs: c.inputs,
		steps: slices.Clone(c.steps), loopStart: c.loopStart, loopEnd: c.loopEnd,
	}
}

func lanesIf(condition bool) uint64 {
	if condition {
		return ^uint64(0)
	}
	return 0
}
