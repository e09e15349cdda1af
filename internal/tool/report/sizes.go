package report

import (
	"fmt"
	"maps"
	"slices"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

// tiers is the number of shades in style.css. The darkest is 0.
const tiers = 4

// panel names a growth rule as one search uses it.
type panel struct{ search, rule string }

// sizePanels draws a small chart for each growth rule, all to one scale, with a line for each budget.
func sizePanels(t *trace.Trace, color int) (charts []*chart) {
	var panels []panel
	byBudget := map[panel]map[int64][]Sample{}
	for _, sizes := range t.Sizes {
		for _, size := range sizes.Sizes {
			p := panel{sizes.Search, size.Rule}
			if byBudget[p] == nil {
				panels, byBudget[p] = append(panels, p), map[int64][]Sample{}
			}
			byBudget[p][size.Budget] = append(byBudget[p][size.Budget], Sample{sizes.Time, float64(size.Size)})
		}
	}
	lines := make([][]series, len(panels))
	for i, p := range panels {
		budgets := slices.Sorted(maps.Keys(byBudget[p]))
		for rank, budget := range budgets {
			lines[i] = append(lines[i], series{
				name:  fmt.Sprintf("%s: %s, %s ticks", p.search, p.rule, compact(float64(budget))),
				style: fmt.Sprint("tier", min(len(budgets)-1-rank, tiers-1)),
				color: color, samples: byBudget[p][budget],
			})
		}
	}
	e, ok := extentOf(slices.Concat(lines...))
	if !ok {
		return nil
	}
	e.until = t.Duration
	x, y := e.linearTime(), logAxis(max(e.low, 1), roundUp(max(e.high, 1)), compact)
	x.ticks, y.ticks = []float64{x.ticks[0], x.ticks[len(x.ticks)-1]}, []float64{y.low, y.high} // a panel has room for no more
	for i, p := range panels {
		charts = append(charts, panelFrame.draw(p.rule, p.search, x, y, lines[i]))
	}
	return charts
}
