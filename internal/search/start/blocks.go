package start

import (
	"context"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/sat"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	// blockSize is the variables that a step adds. It solves the last overlap of the earlier ones again, and up to maxOverlap if it must.
	blockSize, overlap, maxOverlap = 1 << 13, 1 << 11, 1 << 14
	// blockEffort is the ticks that a step may take, for each of its literals.
	blockEffort = 200
)

// blocks solves the hard clauses a block of variables at a time, in order, with the earlier blocks fixed. A clause
// belongs to its last variable. That suits models written piece by piece, and takes time in proportion to the size,
// whereas each conflict and restart of one solver for the whole undoes the work on every piece.
type blocks struct {
	formula *wcnf.Formula
	votes   []float64
	values  wcnf.Assignment
	last    []wcnf.Var // by clause: its last variable, or none if it is soft
	solver  *sat.Solver
	builder wcnf.Builder
	lits    []wcnf.Lit
	rng     random.Source
	ticks   int64
}

// inBlocks returns a solution, or nil at the first block that it cannot solve. It also returns the ticks spent.
func inBlocks(ctx context.Context, f *wcnf.Formula, votes []float64, rng random.Source) (wcnf.Assignment, int64) {
	if f.NumSums() > 0 {
		return nil, 0
	}
	b := blocks{formula: f, votes: votes, values: make(wcnf.Assignment, f.NumVars()), solver: sat.New(), rng: rng}
	b.last = make([]wcnf.Var, f.NumClauses())
	for c := range b.last {
		if b.last[c] = wcnf.MaxVars; f.IsHard(c) {
			b.last[c] = slices.Max(f.Clause(c)).Var()
		}
	}
	for done := 0; done < f.NumVars(); done += blockSize {
		for back := overlap; ; back *= 2 {
			status := b.solve(wcnf.Var(max(done-back, 0)), wcnf.Var(min(done+blockSize, f.NumVars())))
			if status == wcnf.Satisfiable {
				break
			}
			if status == wcnf.Unknown || back >= min(done, maxOverlap) || ctx.Err() != nil {
				return nil, b.ticks
			}
		}
	}
	return b.values, b.ticks
}

// solve sets the variables from first to before end.
func (b *blocks) solve(first, end wcnf.Var) wcnf.Status {
	b.builder.Reset()
	b.builder.Declare(int(end - first))
	for v := first; v < end; v++ {
		for _, c := range b.formula.Occurrences().OfVar(v) {
			if b.ticks++; b.last[c] == v {
				b.add(b.formula.Clause(int(c)), first)
			}
		}
	}
	block, _ := b.builder.Build() // part of a valid formula is valid
	b.solver.Reset()
	b.solver.LoadHard(block)
	for v := range end - first { // or all pieces would come out alike
		b.solver.Suggest(v.Lit(b.rng.Below(2) == 0))
	}
	prefer(b.solver, b.votes[first:end])
	status := b.solver.Solve(nil, blockEffort*int64(block.NumLits()+block.NumVars()))
	if b.ticks += b.solver.Ticks(); status == wcnf.Satisfiable {
		copy(b.values[first:end], b.solver.Model())
	}
	return status
}

// add takes what is left of a clause into the block.
func (b *blocks) add(clause []wcnf.Lit, first wcnf.Var) {
	if slices.ContainsFunc(clause, func(l wcnf.Lit) bool { return l.Var() < first && b.values.Holds(l) }) {
		return
	}
	b.lits = b.lits[:0]
	for _, l := range clause {
		if l.Var() >= first {
			b.lits = append(b.lits, (l.Var() - first).Lit(l.IsPos()))
		}
	}
	b.builder.Add(wcnf.Hard, b.lits...)
}
