package reformulate

import (
	"slices"

	"github.com/slimsat/slimsat/internal/presolve/recovery"
	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The first encodings are mostly found within so many ticks, plus so many passes.
	trialTicks, trialPasses = 12_000_000, 56
	// These are the clauses in a sample that may end the recovery, and the least in one that may only put it off.
	decisiveSample, quickSample = 80_000, 10_000
)

// recoverer looks for the model in the input, since preprocessing blurs an encoding. Its zero value has given up.
type recoverer struct {
	*recovery.Recovery
	input        *simplify.Reduction
	spent, trial int64
	// surveyed says that a sample has been recovered, and hopeful that it held encodings.
	surveyed, hopeful bool
	// outdone is the ticks spent on the model since it last gave a gain, not counting those after the others' last.
	outdone int64
}

func sharedRecoverer(env *search.Env) *recoverer { return search.Shared(env, SharedName, newRecoverer) }

// newRecoverer asks a sample first where the formula is large, since recovery then takes much memory.
func newRecoverer(env *search.Env) *recoverer {
	f := env.Input
	r := &recoverer{trial: trialTicks + trialPasses*int64(search.Size(f))}
	if search.Size(f) > search.LargeFormula && f.NumVars() < f.NumLits() && recovery.HasSmallBlocks(f) {
		if env.Overhead += r.survey(f, decisiveSample, isOpaque); !r.hopeful {
			return &recoverer{}
		}
	}
	r.input = simplify.Normalize(f)
	r.Recovery = recovery.New(r.input.Formula)
	if env.Overhead += r.input.Work; Mislead {
		r.Mislead(env.Rand.Uint64())
	}
	return r
}

// isOpaque reports whether a sum's encoding hinders the searches on clauses even if it is small. A count's
// does not: on a large formula, windows of those clauses are searched faster than the model.
func isOpaque(s *wcnf.Sum) bool {
	return s.Parity || slices.ContainsFunc(s.Terms, func(t wcnf.Term) bool { return t.Coef > 1 })
}

func (r *recoverer) survey(f *wcnf.Formula, clauses int, wanted func(*wcnf.Sum) bool) (ticks int64) {
	r.surveyed = true
	r.hopeful, ticks = recovery.Survey(f, clauses, wanted)
	return ticks
}

// advance goes on with the recovery, and reports whether more is left.
func (r *recoverer) advance(budget int64) (spent int64, more bool) {
	if r.Recovery == nil {
		return 0, false
	}
	spent, done := r.Run(budget)
	if r.spent += spent; done && r.Model() == nil {
		*r = recoverer{}
	} else if !done && !r.surveyed && !r.isUrgent() {
		spent += r.survey(r.input.Formula, max(quickSample, r.input.Formula.NumHard()/16), func(*wcnf.Sum) bool { return true })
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

// NewRecover returns that search.
func NewRecover(env *search.Env) search.Search {
	return early{sharedRecoverer(env), env.Params.Recover.Budget}
}

// Run implements search.Search.
func (s early) Run(budget int64) (spent int64, more bool) {
	spent, more = s.advance(min(budget, s.budget-s.spent))
	return spent, more && s.isUrgent() && s.spent < s.budget
}
