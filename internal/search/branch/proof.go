package branch

import (
	"github.com/slimsat/slimsat/internal/engine/lp"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// Prover is a judge that also takes lower bounds.
type Prover interface {
	Judge
	RaiseBound(bound uint64)
}

// proof accounts in whole numbers for each part of the tree. Where rounding errors have
// cut off a part that the certificate does not, the bound stays at that part's.
type proof struct {
	prover      Prover // nil if nothing is to be proved
	certificate lp.Certificate
	bound       uint64 // of the current node
	dismissed   uint64 // the least bound of the nodes that were cut off
	reported    uint64
	due         int64 // the ticks at which the frontier may be read again
}

func newProof(judge Judge) proof {
	prover, _ := judge.(Prover)
	return proof{prover: prover, dismissed: search.NoCost}
}

func (p *proof) dismiss(bound uint64) { p.dismissed = min(p.dismissed, bound) }

// certify raises the current node's bound to the relaxation's.
func (s *Search) certify() {
	if p := &s.proof; p.prover != nil {
		p.bound = max(p.bound, s.relaxation.Prove(&p.certificate, s.propagator.Trail()))
	}
}

// mayExclude reports whether the node that was just certified has no better solution in which l holds.
func (s *Search) mayExclude(l wcnf.Lit) bool {
	return s.proof.prover == nil || s.proof.certificate.BoundIf(l) >= s.judge.Cost()
}

// isWanted reports whether a branch may still hold a better solution, and dismisses it if not.
func (s *Search) isWanted(cost float64, bound uint64) bool {
	if cost <= s.cutoff() && bound < s.judge.Cost() {
		return true
	}
	s.proof.dismiss(bound)
	return false
}

// report passes on the least bound of all that is left of the tree.
func (s *Search) report() {
	const ticksPerLeaf = 50 // keeps the reading to a small part of the work
	p := &s.proof
	if p.prover == nil || !s.done && s.ticks() < p.due {
		return
	}
	least := min(p.dismissed, s.judge.Cost())
	if !s.done {
		if len(s.path) == 0 {
			s.certify() // the root may take many turns
		}
		least = min(least, p.bound)
		for _, n := range s.path {
			if !n.second {
				least = min(least, n.bound)
			}
		}
		for _, l := range s.frontier.leaves {
			least = min(least, l.bound)
		}
	}
	s.work += int64(len(s.frontier.leaves) / 2)
	p.due = s.ticks() + ticksPerLeaf*int64(len(s.frontier.leaves))
	p.reported = max(p.reported, least)
	p.prover.RaiseBound(least)
}

// Bound returns the highest bound that the search has proved.
func (s *Search) Bound() uint64 { return s.proof.reported }
