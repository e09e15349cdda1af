// Package parity improves the solution of a system of parities with priced variables, as in decoding
// and in finding the distance of a code. A gain there is a long, thin chain of flips, which no ball holds.
package parity

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// The nodes of a search start here, and double up to there.
	firstNodes, maxNodes = 1 << 12, 1 << 20
	// maxRows is the largest syndrome worth a search, and maxSlack how far it may grow on the way.
	maxRows, maxSlack = 24, 4
	maxGreed          = 8
	maxTicks          = search.TicksPerSecond // of one search
)

// Search takes some of the columns that the best solution pays for, and looks for cheaper ones with the same syndrome.
type Search struct {
	*decoder
	sides  sides
	env    *search.Env
	rng    random.Source
	values wcnf.Assignment
	paying []int32 // columns
	seen   uint64  // the cost at which that was found
	tries  int
	// wholeNodes is, by slack, the nodes for the next search that replaces all columns, or 0 if none can gain.
	wholeNodes [maxSlack]int
	balance    int64 // the ticks of those searches, minus those of the rest
	charged    int64
}

// New returns the search, which needs a solution to start from, or nil unless parities make up most of the constraints.
func New(env *search.Env) search.Search {
	if !Suits(env.Formula) {
		return nil
	}
	s := &Search{env: env, rng: random.From(env.Rand), values: make(wcnf.Assignment, env.Formula.NumVars())}
	s.sides = newSides(env.Formula, extract(env.Formula))
	s.build(int64(4 * search.Size(env.Formula)))
	return s
}

// build makes the code without the variables that are frozen now, and sets the ticks.
func (s *Search) build(ticks int64) {
	s.decoder = newDecoder(newCode(s.sides.extraction, s.sides.frozen), &s.rng)
	s.ticks, s.seen = ticks, search.NoCost
	for slack := range s.wholeNodes {
		s.wholeNodes[slack] = max(firstNodes, min(4*len(s.share), maxNodes))
	}
}

// Run implements search.Search.
func (s *Search) Run(budget int64) (spent int64, more bool) {
	for more = true; more && s.ticks-s.charged < budget && !s.env.Done(); {
		if s.sides.isDue(s.ticks) {
			s.build(s.ticks + s.sides.buildTicks)
		}
		if s.env.Cost() < s.seen {
			s.follow()
		}
		before := s.ticks
		switch {
		case len(s.paying) == 0:
			more = false
		case s.balance <= 0 && s.replaceAll():
			s.balance += s.ticks - before
		default:
			s.replaceSome()
			s.balance = max(s.balance-(s.ticks-before), 0)
		}
	}
	spent, s.charged = s.ticks-s.charged, s.ticks
	return spent, more
}

func (s *Search) follow() {
	s.seen, s.paying = s.env.CopyBest(s.values), s.paying[:0]
	for column, v := range s.vars {
		if isPaid(s.price[column], s.values[v]) {
			s.paying = append(s.paying, int32(column))
		}
	}
	s.ticks += int64(len(s.values)/16 + len(s.vars)/2)
}

// replaceAll reports whether such a search is worth making, and makes it. The narrowest come first.
func (s *Search) replaceAll() bool {
	syndrome, slack := s.syndrome(s.paying), -1
	for i, nodes := range s.wholeNodes {
		if nodes > 0 && (slack < 0 || nodes < s.wholeNodes[slack] || nodes == maxNodes && s.wholeNodes[slack] == maxNodes && s.rng.Below(2) == 0) {
			slack = i
		}
	}
	if slack < 0 || len(syndrome) > maxRows {
		s.balance = int64(len(s.paying)) * 100
		return false
	}
	nodes := &s.wholeNodes[slack]
	if s.replace(s.paying, syndrome, slack, *nodes) {
		*nodes = 0
	}
	*nodes = min(2**nodes, maxNodes)
	return true
}

// replaceSome takes columns that hang together. Each search has twice the nodes half as often.
func (s *Search) replaceSome() {
	s.tries++
	nodes := min(firstNodes*(s.tries&-s.tries), maxNodes)
	cluster := s.cluster(1 + s.rng.Below(min(len(s.paying), 2<<s.rng.Below(4))))
	if syndrome := s.syndrome(cluster); len(syndrome) <= maxRows {
		s.replace(cluster, syndrome, s.rng.Below(maxSlack), nodes)
	}
}

// cluster returns that many paying columns, each of which shares a row with an earlier one if any does.
func (s *Search) cluster(size int) []int32 {
	columns := []int32{s.paying[s.rng.Below(len(s.paying))]}
	for len(columns) < size {
		next, candidates := s.paying[s.rng.Below(len(s.paying))], 0
		for _, row := range s.syndrome(columns) {
			s.ticks += int64(len(s.columnsOf.Of(row)))
			for _, column := range s.columnsOf.Of(row) {
				if isPaid(s.price[column], s.values[s.vars[column]]) && !slices.Contains(columns, column) {
					if candidates++; s.rng.Below(candidates) == 0 {
						next = column
					}
				}
			}
		}
		if slices.Contains(columns, next) {
			break
		}
		columns = append(columns, next)
	}
	return columns
}

func (s *Search) syndrome(columns []int32) (rows []int32) {
	for _, column := range columns {
		rows = append(rows, s.rowsOf.Of(column)...)
	}
	s.ticks += int64(10 + 4*len(rows))
	return odd(rows)
}

// replace offers cheaper columns if it finds any, and reports whether more nodes would be of no use.
func (s *Search) replace(old, syndrome []int32, slack, nodes int) (exhausted bool) {
	limit := limits{rows: len(syndrome) + slack, nodes: nodes, ticks: maxTicks, greed: 1 + (maxGreed-1)*float32(s.rng.Float()*s.rng.Float())}
	for _, column := range old {
		limit.cost += s.weight[column]
	}
	columns, found, exhausted := s.decode(s.env.Context, syndrome, limit)
	if found {
		vars, ticks := s.flips(append(columns, old...))
		s.follow() // the incumbent may have moved at equal cost; any solution keeps its parities under these flips
		changes := make([]wcnf.Lit, len(vars))
		for i, v := range vars {
			changes[i] = s.values.Lit(wcnf.Var(v)).Not()
		}
		if s.ticks += ticks; !s.env.Merge(changes) {
			s.ticks += s.sides.protect(s.values, changes, &s.rng)
		}
	}
	return exhausted
}
