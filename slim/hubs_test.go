package slim

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/testkit/example"
	"github.com/slimsat/slimsat/wcnf"
)

// facilities returns a facility location problem, and its optimum over all sets of open sites.
// The sites are the first variables.
func facilities(sites, clients int, seed uint64) (*wcnf.Formula, uint64) {
	const opening = 150
	var b wcnf.Builder
	rng, prices := rand.New(rand.NewPCG(seed, 0)), make([][]uint64, clients)
	for site := 1; site <= sites; site++ {
		b.Soft(opening, -site)
	}
	for client := range prices {
		var links []int
		for site := 1; site <= sites; site++ {
			link, price := sites*(client+1)+site, 1+rng.Uint64N(100)
			b.Hard(-link, site)
			b.Soft(price, -link)
			links, prices[client] = append(links, link), append(prices[client], price)
		}
		b.Hard(links...)
	}
	optimum := uint64(math.MaxUint64)
	for open := 1; open < 1<<sites; open++ {
		var cost uint64
		cheapest := slices.Repeat([]uint64{math.MaxUint64}, clients)
		for site := range sites {
			if open>>site&1 == 1 {
				cost += opening
				for client := range cheapest {
					cheapest[client] = min(cheapest[client], prices[client][site])
				}
			}
		}
		for _, price := range cheapest {
			cost += price
		}
		optimum = min(optimum, cost)
	}
	f, _ := b.Build()
	return f, optimum
}

func TestHubsAreTheVariablesAboveAGap(t *testing.T) {
	f, _ := facilities(10, 30, 1)
	if hubs := findHubs(f, 2).hubs; len(hubs) != 10 || slices.Max(hubs) != 9 {
		t.Errorf("the hubs are %v, want the ten sites", hubs)
	}
	if hubs := findHubs(example.Cut(200, 1), 2).hubs; len(hubs) != 0 {
		t.Errorf("a random graph has the hubs %v", hubs)
	}
}

func TestHubsProveTheOptimumOnceAllAreFree(t *testing.T) {
	for seed := range uint64(10) {
		f, optimum := facilities(minHubs, 8, seed)
		pipeline := &configs.Pipeline{Starters: []string{"cdcl"}, Backend: "builtin", Stages: []configs.Stage{{Searches: []string{"hubs"}}}}
		result, err := Solve(t.Context(), f, Options{Pipeline: pipeline, Seed: seed, MaxWork: 200_000_000})
		if err != nil || result.Status != wcnf.Optimal || result.Cost != optimum {
			t.Errorf("seed %d: %v at cost %d and error %v; the optimum is %d", seed, result.Status, result.Cost, err, optimum)
		}
	}
}

func TestHubsFindTheBestSites(t *testing.T) {
	for seed := range uint64(4) {
		f, optimum := facilities(10, 20, seed)
		pipeline := &configs.Pipeline{Starters: []string{"cdcl"}, Backend: "builtin", Stages: []configs.Stage{{Searches: []string{"hubs"}}}}
		result, err := Solve(t.Context(), f, Options{Pipeline: pipeline, Seed: seed, Target: &optimum, MaxWork: 200_000_000})
		if err != nil || result.Cost != optimum || result.LowerBound > optimum || result.Searches[len(result.Searches)-1].Gain == 0 {
			t.Errorf("seed %d: cost %d, bound %d and error %v; the optimum is %d", seed, result.Cost, result.LowerBound, err, optimum)
		}
	}
}
