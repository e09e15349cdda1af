package wcnf_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestReadBestSolution(t *testing.T) {
	f := mustRead(t, "p wcnf 3 3 9\n9 1 2 0\n3 -1 0\n5 -2 0\n")
	for text, want := range map[string]string{
		"s OPTIMUM FOUND\no 3\nv 1 -2 3\nv -1 2 3\nv 1 2 3\n": "101",
		"v 000\nv 110\nv 010\nv 001\n":                        "010",
		"v 110\nv 1 0\n":                                      "110",
		"v 1 -2 0\nv 1 2 3 0\n":                               "10?",
		"v 000\nv 001\nv 1":                                   "001",
		" 1 0 0\n 1 1 0\n":                                    "100",
		"s UNKNOWN\n":                                         "none",
	} {
		s, err := wcnf.ReadBestSolution(strings.NewReader(text), f, wcnf.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got := showModel(s); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadBestSolutionInAnyOrder(t *testing.T) {
	for seed := range uint64(500) {
		f, rng := brute.Formula(seed, 8), rand.New(rand.NewPCG(seed, 0))
		text, least := "", wcnf.Hard
		for range 12 {
			a := randomAssignment(rng, f.NumVars())
			if cost, err := f.Cost(a); err == nil {
				least = min(least, cost)
			}
			text += fmt.Sprintln("v", a)
		}
		s, err := wcnf.ReadBestSolution(strings.NewReader(text), f, wcnf.ReadOptions{Warn: func(message string) { t.Error(message) }})
		if err != nil {
			t.Fatal(err)
		}
		if cost, err := f.Cost(s.Values); least != wcnf.Hard && (err != nil || cost != least) {
			t.Fatalf("seed %d: got cost %d and error %v, want %d", seed, cost, err, least)
		}
	}
}
