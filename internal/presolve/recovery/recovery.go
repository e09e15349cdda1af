// Package recovery finds the model behind a formula's clauses: its decisions, and the sums and
// parities that an encoder turned into clauses over variables of its own.
//
// It guesses which variables are decisions (cut.go). The others, joined where they share a clause,
// fall into blocks (partition.go). A block is read as a circuit over its decisions (orient.go),
// and simulation shows which sum that computes (fit.go). A block that is no sum is left for the
// next guess, and in the end stays as clauses.
package recovery

import (
	"math/rand/v2"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/wcnf"
)

// Recovery is the resumable search for the model behind one formula. It is deterministic,
// and neither it nor its models are safe for concurrent use.
type Recovery struct {
	meter
	formula *wcnf.Formula
	stage   func() // the next step, or nil when done
	mislead bool
	// patience is the tick at which the guessing ends. Each encoding that is found puts that off.
	patience int64
	began    int64 // the tick at which the present block was taken up

	layout *layout // set while the remainder and the encodings are those of a copy
	remainder
	workshop
	encodings []*encoding
	model     *Model
}

// workshop is the memory that is given up once every block has been examined.
type workshop struct {
	cuts        cuts
	partition   partition
	block       block
	shapes      shapes
	orienter    orienter
	fitter      fitter
	waiting     [][]uint32 // the clauses of the present cut's blocks that are yet to be examined
	afterBlocks func()
	reopened    []*encoding
	// failedCounters is how many of the present cut's blocks in a row had outputs, but were no counters.
	failedCounters int
}

// leastGuessed is the fewest terms at which a two-sided circuit confirms a guess. A few gates of an adder are a smaller one.
const leastGuessed = 6

const (
	basePatience      = 12_000_000
	patiencePerClause = 500 // pays for about ten guesses that find nothing
)

// meter counts work, and holds the one source of chance.
type meter struct {
	ticks int64
	rng   random.Source
}

func (m *meter) charge(ticks int) { m.ticks += int64(ticks) }

// encoding is a block that has been recognised.
type encoding struct {
	circuit  *circuit
	clauses  []uint32
	pairs    []uint32 // the binary clauses between its inputs
	sum      finding  // over the formula's variables
	refusals int

	// Only a counter has these.
	further []finding
	outputs []wcnf.Var
}

// finding is a recovered sum.
type finding struct {
	wcnf.Sum
	proved  bool
	rounded bool // its weights are only near the true ones
}

// New prepares to recover the model behind f, in which no clause is empty or repeats a variable.
func New(f *wcnf.Formula) *Recovery {
	r := &Recovery{formula: f}
	r.rng = random.From(rand.New(rand.NewPCG(1, 1)))
	r.fitter.meter = &r.meter
	r.stage = r.start
	return r
}

// Mislead makes r, which has not run yet, spoil the sums that it finds and call them estimates.
// It is for tests of what callers do with wrong guesses.
func (r *Recovery) Mislead(seed uint64) {
	r.mislead, r.rng = true, random.From(rand.New(rand.NewPCG(seed, 1)))
}

// Run works for about budget ticks. It overshoots by one step: a few passes over the formula,
// or up to a few hundred simulations of one block.
// After a model has refused a solution there is work again, and then a new model.
func (r *Recovery) Run(budget int64) (spent int64, done bool) {
	start := r.ticks
	for r.stage != nil && r.ticks-start < budget {
		r.stage()
	}
	return r.ticks - start, r.stage == nil
}

// goodPart is the inverse of the share of the hard clauses at which a model is likely.
const goodPart = 8

// Promising reports whether encodings make up a good part of the hard clauses, counting one whose weights are being learnt.
func (r *Recovery) Promising() bool {
	clauses := r.claimed
	if r.fitter.learning {
		clauses += len(r.block.clauses)
	}
	return clauses*goodPart > r.claimed+len(r.open)
}

// Model returns the latest model. It is nil until Run is done, and if nothing is worth recovering.
func (r *Recovery) Model() *Model { return r.model }

func (r *Recovery) start() {
	switch f := r.formula; {
	case !mayHoldModel(f, &r.meter):
		r.stage = nil
	case f.NumSums() == 0 && isScattered(f):
		r.stage = r.rearrange
	default:
		r.startOn(f)
	}
}

func (r *Recovery) rearrange() {
	var arranged *wcnf.Formula
	r.layout, arranged = newLayout(r.formula, &r.meter)
	r.startOn(arranged)
}

func (r *Recovery) startOn(f *wcnf.Formula) {
	r.stage = nil
	if r.remainder.load(f, &r.meter) {
		r.stage, r.patience = r.nextCut, r.ticks+basePatience+patiencePerClause*int64(len(r.open))
	}
}

// mayHoldModel reports whether there are hard clauses, and one is long or a variable could be an encoder's.
func mayHoldModel(f *wcnf.Formula, meter *meter) bool {
	if f.NumHard() == 0 {
		return false
	}
	for c := range f.NumClauses() {
		if f.IsHard(c) && len(f.Clause(c)) > 2 {
			return true
		}
	}
	meter.charge(f.NumClauses())
	_, _, priced := pricedVars(f, meter)
	return priced < f.NumVars()
}

// nextCut splits the open clauses into blocks by the next guess at the decisions.
func (r *Recovery) nextCut() {
	var g *guess
	ok := r.ticks < r.patience
	if ok {
		g, ok = r.cuts.next(&r.remainder, &r.meter)
	}
	if !ok {
		r.stage = r.reconsider
	} else if g != nil {
		r.waiting = r.partition.split(&r.remainder, g, &r.meter)
		r.stage, r.afterBlocks, r.failedCounters = r.nextBlock, r.nextCut, 0
	}
}

// nextBlock reads a block as a circuit, and starts to fit a sum to it.
func (r *Recovery) nextBlock() {
	if r.began = r.ticks; len(r.waiting) == 0 || r.ticks > r.patience {
		r.stage = r.afterBlocks
		return
	}
	r.block.load(&r.remainder, &r.partition, r.waiting[0], nil, &r.meter)
	r.waiting = r.waiting[1:]
	if b := &r.block; b.inputs < 3 {
		return
	} else if b.guessed && len(b.vars)-reserved-b.inputs < 4 && len(b.clauses) < 16 {
		r.partition.postpone(b) // a scrap of a larger encoding can be a sum by chance
		return
	}
	if c, shape := r.readBlock(); c != nil {
		r.fitter.begin(c, shape, r.shapes.colours)
		r.stage = r.fitBlock
	} else {
		r.stage = r.fitCounter
	}
}

// readBlock returns the block's circuit, unless it has none or its shape keeps failing.
func (r *Recovery) readBlock() (*circuit, *shape) {
	shape := r.shapes.of(&r.block, &r.meter)
	if shape.hopeless() {
		return nil, nil
	}
	if shape != nil {
		shape.failures++ // until it succeeds
	}
	return r.orienter.orient(&r.block, &r.meter), shape
}

func (r *Recovery) fitBlock() {
	sum, done := r.fitter.step()
	switch {
	case !done:
	case sum == nil, r.isRefuted(sum):
		r.stage = r.fitCounter
	case r.block.guessed && (isTrivial(&sum.Sum) || len(sum.Terms) < leastGuessed && slices.Contains(r.fitter.circuit.heavy, never)):
		r.partition.postpone(&r.block)
		r.stage = r.nextBlock
	default:
		e := &encoding{sum: *sum}
		for _, x := range r.block.pairs {
			e.pairs = append(e.pairs, x.clause)
		}
		r.accept(e)
	}
}

// isRefuted reports whether a SAT solver finds that the present block allows more than the sum that simulation found.
func (r *Recovery) isRefuted(sum *finding) bool {
	c := r.fitter.circuit
	return !c.exact && !sum.rounded && r.block.isTooTight(&sum.Sum, &r.meter) ||
		!sum.proved && slices.Contains(c.heavy, never) && r.block.allowsBarredInput(&sum.Sum, &r.meter)
}

// fitCounter reads a block that is no sum again, with its priced outputs as inner variables.
func (r *Recovery) fitCounter() {
	r.stage = r.nextBlock
	if r.failedCounters > 16 {
		return
	}
	outputs, clauses := r.findOutputs(&r.block, &r.partition, &r.meter)
	if outputs == nil {
		return
	}
	r.failedCounters++ // until it succeeds
	r.block.load(&r.remainder, &r.partition, clauses, outputs, &r.meter)
	c, shape := r.readBlock()
	if c == nil {
		return
	}
	if sums := r.fitter.asCounter(c, outputs); sums != nil {
		e := &encoding{sum: sums[0], further: sums[1:]}
		for _, out := range outputs {
			e.outputs = append(e.outputs, c.vars[out.dear.Var()])
		}
		r.failedCounters = 0
		if r.accept(e); shape != nil {
			shape.failures = 0
		}
	}
}

// accept takes the present block for the encoding of these sums.
func (r *Recovery) accept(e *encoding) {
	e.circuit, e.clauses = r.fitter.circuit.keep(), slices.Clone(r.block.clauses)
	if r.mislead {
		e.sum.spoil(&r.rng)
	}
	r.patience += r.ticks - r.began + patiencePerClause*int64(len(e.clauses))
	r.claim(e)
	r.encodings, r.stage = append(r.encodings, e), r.nextBlock
}
