package evolve

import (
	"math"

	"github.com/slimsat/slimsat/wcnf"
)

// contest finds the variable with the highest score, and breaks ties uniformly.
type contest struct {
	arena  *arena
	winner wcnf.Var
	score  float64
	ties   int // zero until there is a winner
}

func (a *arena) newContest() contest { return contest{arena: a, score: math.Inf(-1)} }

func (c *contest) enter(v wcnf.Var, score float64) {
	if score >= c.score {
		c.challenge(v, score)
	}
}

// challenge is apart from enter so that the common case inlines.
func (c *contest) challenge(v wcnf.Var, score float64) {
	if score > c.score {
		c.winner, c.score, c.ties = v, score, 1
	} else if c.ties++; c.arena.below(c.ties) == 0 {
		c.winner = v
	}
}
