package walk

import (
	"testing"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/wcnf"
)

func TestSPBIsHurriedOnlyOneAboveTheBound(t *testing.T) {
	var b wcnf.Builder
	b.Soft(5, 1)
	f, _ := b.Build()
	env := search.NewEnv(t.Context(), f, 1)
	env.Offer(wcnf.Assignment{false})
	for bound, hurried := range map[uint64]bool{0: false, 3: false, 4: true} {
		if env.Bound = bound; (Priority(env) > 1) != hurried {
			t.Errorf("at a cost of 5 and a bound of %d the priority is %g", bound, Priority(env))
		}
	}
}
