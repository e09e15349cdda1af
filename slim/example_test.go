package slim_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

func ExampleSolve() {
	// Cover the path 1-2-3 with the cheapest nodes.
	var b wcnf.Builder
	b.Hard(1, 2)
	b.Hard(2, 3)
	b.Soft(2, -1)
	b.Soft(5, -2)
	b.Soft(1, -3)
	f, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}

	result, err := slim.Solve(context.Background(), f, slim.Options{Time: time.Minute})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost, result.Model.Dimacs())
	// Output: OPTIMUM FOUND 3 [1 -2 3]
}

func ExampleOptions_onImprove() {
	f, err := wcnf.ReadFile("../testdata/exams.wcnf", wcnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}

	// Stop as soon as a timetable is good enough.
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	result, err := slim.Solve(ctx, f, slim.Options{OnImprove: func(p slim.Progress) {
		if p.Cost < 500 {
			stop()
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Cost < 500)
	// Output: SATISFIABLE true
}
