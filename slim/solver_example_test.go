package slim_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/slimsat/slimsat/slim"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleSolver() {
	ctx := context.Background()
	s := must(slim.NewSolver(slim.Options{}))
	defer s.Close()

	// A variable says that a nurse works on a day.
	const annMon, annTue, bobMon, bobTue = 1, 2, 3, 4
	must(s.AddHard("Monday is covered", annMon, bobMon))
	must(s.AddHard("Tuesday is covered", annTue, bobTue))
	must(s.AddHardLinear("Ann works one day at most", nil, []int{annMon, annTue}, math.MinInt64, 1))
	wish := must(s.AddSoft("Bob is free on Monday", 3, -bobMon))
	must(s.AddSoft("Bob is free on Tuesday", 2, -bobTue))

	answer := must(s.Solve(ctx, slim.Query{}))
	fmt.Println(answer.Cost, answer.Model.Dimacs())

	// Bob cares less about Monday now.
	if err := s.SetWeight(wish, 1); err != nil {
		log.Fatal(err)
	}
	answer = must(s.Solve(ctx, slim.Query{}))
	fmt.Println(answer.Cost, answer.Model.Dimacs())

	// Bob falls ill. Two clauses with one label count as one constraint.
	must(s.AddHard("Bob is ill", -bobMon))
	must(s.AddHard("Bob is ill", -bobTue))
	fmt.Println(must(s.Solve(ctx, slim.Query{})).Status)
	for _, label := range must(s.Explain(ctx, slim.Query{})).Labels {
		fmt.Println("-", label)
	}
	// Output:
	// 2 [1 -2 -3 4]
	// 1 [-1 2 3 -4]
	// UNSATISFIABLE
	// - Monday is covered
	// - Tuesday is covered
	// - Ann works one day at most
	// - Bob is ill
}
