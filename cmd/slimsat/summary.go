package main

import (
	"time"

	"github.com/slimsat/slimsat/internal/tool/live"
	"github.com/slimsat/slimsat/slim"
)

// printSummary says what each search took and gave, and where the run ended.
func (p *printer) printSummary(result slim.Result) {
	if len(result.Searches) > 0 {
		p.comment("%-14s %9s %14s %13s %14s", "search", "seconds", "ticks", "improvements", "gain")
	}
	for _, s := range result.Searches {
		if s.Work > 0 || s.Improvements > 0 {
			p.comment("%-14s %9.2f %14d %13d %14s", s.Name, s.Time.Seconds(), s.Work, s.Improvements, p.units.Scale().Format(s.Gain))
		}
	}
	elapsed := time.Since(p.started).Seconds()
	if hasModel(result) {
		p.comment("cost %s, bound %s, gap %s, after %.2f s",
			p.units.Format(result.Cost), p.units.Format(result.LowerBound), live.Gap(result.Cost, result.LowerBound), elapsed)
	} else {
		p.comment("no solution after %.2f s", elapsed)
	}
}
