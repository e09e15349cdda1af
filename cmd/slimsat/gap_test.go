package main

import (
	"math"
	"slices"
	"testing"
)

func TestGapEndsARunThatNoProofWould(t *testing.T) {
	const unavoidable = "10000000 301 0\n10000000 -301 0\n"
	in := newInstance(t, endlessInstance(t, 300).text+unavoidable)
	end := runProcess(t, "", "--gap", "2.5%", in.path)
	code, cost := in.checkText(t, end.stdout)
	bound := slices.Max(append(numbersIn(end.stdout, boundLines), 0))
	if code != 10 || end.code != 10 || (cost-bound)*40 > cost {
		t.Errorf("cost %d and bound %d: %v", cost, bound, end)
	}
}

func TestGapIsExact(t *testing.T) {
	for _, c := range []struct {
		gap         string
		cost, bound uint64
		covers      bool
	}{
		{"1%", 100, 99, true},
		{"0.01", 101, 99, false},
		{"10%", 1e19, 9e18, true},
		{"10%", 1e19, 9e18 - 1, false},
		{"0", 0, 0, true},
		{"0%", 5, 4, false},
		{"99%", math.MaxUint64, 1 << 63, false}, // there is no solution yet
	} {
		var g gapFlag
		if err := g.Set(c.gap); err != nil || g.covers(c.cost, c.bound) != c.covers {
			t.Errorf("%+v: got the opposite, or %v", c, err)
		}
	}
	for _, text := range []string{"1", "5", "100%", "-1%", "%", "", "1/2", "1%%", "nan"} {
		if new(gapFlag).Set(text) == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
