package live

import (
	"fmt"
	"strings"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

// State is what the line says.
type State struct {
	Cost, Bound    uint64 // Cost is search.NoCost while there is no solution
	Units          wcnf.Units
	Search         string // the last to improve
	Elapsed, Limit time.Duration
}

func (s State) String() string {
	clock := fmt.Sprintf("%v elapsed", s.Elapsed.Truncate(time.Second))
	if s.Limit > 0 {
		clock = fmt.Sprintf("%v left", max(s.Limit-s.Elapsed, 0).Round(time.Second))
	}
	bound := fmt.Sprint("bound ", s.Units.Format(s.Bound))
	parts := []string{"no solution yet", bound, clock}
	if s.Cost != search.NoCost {
		parts = []string{fmt.Sprint("cost ", s.Units.Format(s.Cost)), bound, "gap " + Gap(s.Cost, s.Bound), clock, "by " + s.Search}
	}
	return strings.Join(parts, " | ")
}

// Gap returns the part of the cost that is not proved necessary. Only a proved optimum has "0%".
func Gap(cost, bound uint64) string {
	if bound >= cost {
		return "0%"
	}
	if percent := 100 * float64(cost-bound) / float64(cost); percent >= 0.1 {
		return fmt.Sprintf("%.1f%%", percent)
	}
	return "<0.1%"
}
