package branch

import (
	"container/heap"

	"github.com/slimsat/slimsat/wcnf"
)

// maxFrontier limits the memory. Beyond so many branches, the search is depth-first.
const maxFrontier = 1 << 19

// frontier holds the branches that a plunge has left untried, the most promising first.
type frontier struct {
	steps  []step
	leaves []leaf
}

// A step is a branch, after those from its parent up.
type step struct {
	lit    wcnf.Lit
	parent int32 // 1 + its place in steps, or 0
}

type leaf struct {
	step           int32
	cost, estimate float64
	bound          uint64
}

func (f *frontier) Len() int           { return len(f.leaves) }
func (f *frontier) Less(i, j int) bool { return f.leaves[i].estimate < f.leaves[j].estimate }
func (f *frontier) Swap(i, j int)      { f.leaves[i], f.leaves[j] = f.leaves[j], f.leaves[i] }
func (f *frontier) Push(x any)         { f.leaves = append(f.leaves, x.(leaf)) }

func (f *frontier) Pop() any {
	last := f.leaves[len(f.leaves)-1]
	f.leaves = f.leaves[:len(f.leaves)-1]
	return last
}

func (f *frontier) add(l wcnf.Lit, parent int32) int32 {
	f.steps = append(f.steps, step{l, parent})
	return int32(len(f.steps))
}

// shelve moves the untried branches of the path to the frontier.
func (s *Search) shelve() {
	var parent int32
	for i := range s.path {
		n := &s.path[i]
		if !n.second {
			estimate := n.cost + n.remaining + s.choice.pseudocost(n.lit.Not())*n.value
			heap.Push(&s.frontier, leaf{s.frontier.add(n.lit.Not(), parent), n.cost, estimate, n.bound})
			n.second = true
		}
		if n.step == 0 {
			n.step = s.frontier.add(n.lit, parent)
		}
		parent = n.step
	}
	s.work += int64(10 * len(s.path))
}

// jump goes to the most promising branch of the frontier, and reports whether there was any.
func (s *Search) jump() bool {
	for s.frontier.Len() > 0 {
		if next := heap.Pop(&s.frontier).(leaf); s.isWanted(next.cost, next.bound) && s.retrace(next.step) {
			s.proof.bound = max(s.proof.bound, next.bound)
			return true
		}
	}
	return false
}

// retrace makes the path end in the given step, and reports whether propagation allows that.
func (s *Search) retrace(last int32) bool {
	s.route = s.route[:0]
	for at := last; at != 0; at = s.frontier.steps[at-1].parent {
		s.route = append(s.route, at)
	}
	s.work += int64(20 + 4*len(s.route))
	shared := 0
	for shared < min(len(s.path), len(s.route)) && s.path[shared].step == s.route[len(s.route)-1-shared] {
		shared++
	}
	s.truncate(shared)
	for i := len(s.route) - 1 - shared; i >= 0; i-- {
		if !s.descend(node{lit: s.frontier.steps[s.route[i]-1].lit, step: s.route[i], second: true, measured: true}) {
			return false
		}
	}
	return true
}
