package main

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
	"github.com/slimsat/slimsat/slim"
)

// gapFlag is a part of the cost, as in 1% or 0.01. It is kept exact, since it is a promise about the answer.
type gapFlag struct {
	text string
	part *big.Rat
}

func (g *gapFlag) Type() string   { return "part" }
func (g *gapFlag) String() string { return g.text }

func (g *gapFlag) Set(text string) error {
	number, isPercent := strings.CutSuffix(text, "%")
	part, ok := new(big.Rat), false
	if _, ok = decimal.Parse(number); ok {
		_, ok = part.SetString(number)
	}
	if ok && isPercent {
		part.Quo(part, big.NewRat(100, 1))
	}
	if !ok || part.Sign() < 0 || part.Cmp(big.NewRat(1, 1)) >= 0 { // a bare 1 probably means 1%
		return errors.New("expected a percentage under 100%, as in 1%, or a part under 1, as in 0.01")
	}
	g.text, g.part = text, part
	return nil
}

// covers reports whether (cost − bound) / cost is at most the part.
func (g *gapFlag) covers(cost, bound uint64) bool {
	whole := func(n uint64) *big.Rat { return new(big.Rat).SetUint64(n) }
	allowed := whole(cost)
	return cost != math.MaxUint64 && whole(cost-min(bound, cost)).Cmp(allowed.Mul(allowed, g.part)) <= 0
}

// watch returns a context that ends once a run with these options is within the gap.
func (g *gapFlag) watch(ctx context.Context, opts *slim.Options) (context.Context, context.CancelFunc) {
	ctx, stop := context.WithCancel(ctx)
	if g.part == nil {
		return ctx, stop
	}
	for _, callback := range []*func(slim.Progress){&opts.OnImprove, &opts.OnBound} {
		earlier := *callback
		*callback = func(p slim.Progress) {
			if earlier(p); g.covers(p.Cost, p.LowerBound) {
				stop()
			}
		}
	}
	return ctx, stop
}
