package reformulate

import (
	"github.com/slimsat/slimsat/internal/presolve/recovery"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The first encodings are mostly found within so many ticks, plus so many passes.
	trialTicks, trialPasses = 12_000_000, 56
	// leastCredit is the part of that trial for a formula without a hint of an encoding. It pays for the first guesses.
	leastCredit = 0.3
	// leastPasses is the shortest trial that is begun. No shorter one gets to the end of a guess.
	leastPasses = 10
	// These are the clauses in a sample that may end the recovery, and the least in one that may only put it off.
	decisiveSample, quickSample = 80_000, 10_000
	// leastHint is the weakest hint that is worth a sample, or any time after a fruitless trial.
	leastHint = 0.25
)

// recoverer looks for the model in the input, since preprocessing blurs an encoding. Its zero value has given up.
type recoverer struct {
	*recovery.Recovery
	source       *wcnf.Formula       // the input, which may have changed since
	input        *simplify.Reduction // of the source
	spent, trial int64
	hint         float64 // as in recovery.Impression
	// surveyed says that a sample has been recovered, and hopeful that it held encodings.
	surveyed, hopeful bool
	// outdone is the ticks spent on the model since it last gave a gain, not counting those after the others' last.
	outdone int64
}

func sharedRecoverer(env *search.Env) *recoverer { return search.Shared(env, SharedName, newRecoverer) }

// bulk rises from 0 to 1 as a formula grows to a size at which recovery, and a second session, take much memory.
func bulk(f *wcnf.Formula) float64 {
	const from, to = search.LargeFormula / 2, search.LargeFormula * 2
	return min(max(float64(search.Size(f)-from)/(to-from), 0), 1)
}

// newRecoverer grants a trial by the evidence. The bulkier the formula, the more of it depends on a sample.
func newRecoverer(env *search.Env) *recoverer {
	f, size := env.Input, float64(search.Size(env.Input))
	look, ticks := recovery.Glance(f)
	r, credit := &recoverer{hint: look.Hint}, max(look.Hint, leastCredit)
	if bulk := bulk(f); bulk > 0 && look.SmallBlocks {
		ticks += r.survey(f, int(bulk*decisiveSample))
		if !r.hopeful {
			credit *= 1 - bulk
		}
	}
	r.trial = int64(credit * (trialTicks + trialPasses*size))
	if env.Overhead += ticks; float64(r.trial) < leastPasses*size {
		return &recoverer{}
	}
	r.source, r.input = f, simplify.Normalize(f)
	r.Recovery = recovery.New(r.input.Formula)
	if env.Overhead += r.input.Work; Mislead {
		r.Mislead(env.Rand.Uint64())
	}
	return r
}

// survey recovers a sample. It takes none of a formula that is hardly larger, where the trial has told as much.
func (r *recoverer) survey(f *wcnf.Formula, clauses int) (ticks int64) {
	if r.surveyed = true; r.hint < leastHint || f.NumHard() < 2*quickSample {
		return 0
	}
	r.hopeful, ticks = recovery.Survey(f, max(clauses, quickSample))
	return ticks
}

// advance goes on with the recovery, and reports whether more is left.
func (r *recoverer) advance(budget int64) (spent int64, more bool) {
	if r.Recovery == nil {
		return 0, false
	}
	spent, done := r.Run(budget)
	if r.spent += spent; r.Model() == nil && (done || r.hint < leastHint && !r.isUrgent()) {
		*r = recoverer{}
		return spent, false
	}
	if !done && !r.surveyed && !r.isUrgent() {
		spent += r.survey(r.input.Formula, r.input.Formula.NumHard()/16)
	}
	return spent, !done
}

// isUrgent reports whether the recovery is worth the time of the other searches.
func (r *recoverer) isUrgent() bool {
	return r.Recovery != nil && (r.spent < r.trial || r.hopeful || r.Promising())
}

func (r *recoverer) model() *recovery.Model {
	if r.Recovery == nil {
		return nil
	}
	return r.Model()
}

// early is the search that only recovers the model, while that is urgent and within a budget. What it leaves is done by recovered.
type early struct {
	*recoverer
	budget int64
}

// NewRecover returns that search, or nil if the run would end before it had a model.
func NewRecover(env *search.Env) search.Search {
	if env.IsRushed() {
		return nil
	}
	return early{sharedRecoverer(env), env.Params.Recover.Budget}
}

// Run implements search.Search.
func (s early) Run(budget int64) (spent int64, more bool) {
	spent, more = s.advance(min(budget, s.budget-s.spent))
	return spent, more && s.isUrgent() && s.spent < s.budget
}
