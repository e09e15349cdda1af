package wcnf_test

import (
	"fmt"
	"log"
	"math"
	"os"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

func ExampleRead() {
	const text = `c one of two, and the first is cheaper
h 1 2 0
3 -1 0
5 -2 0`
	f, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.NumHard(), "hard,", f.NumSoft(), "soft")
	fmt.Println(f.DimacsClause(1), "has weight", f.Weight(1))
	fmt.Println(f.Cost(wcnf.Assignment{true, false}))
	// Output:
	// 1 hard, 2 soft
	// [-1] has weight 3
	// 3 <nil>
}

func ExampleRead_error() {
	_, err := wcnf.Read(strings.NewReader("h 1 2\nh -1 0\n"), wcnf.ReadOptions{Name: "typo.wcnf"})
	fmt.Println(err)
	// Output: typo.wcnf:2: unexpected "h" inside the clause that starts on line 1; end that clause with 0
}

func ExampleReadSolution() {
	const output = `o 8
v 1 2 3 0
o 3
s OPTIMUM FOUND
v 1 -2
v 3 0`
	s, err := wcnf.ReadSolution(strings.NewReader(output), 3, wcnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.Status, s.Cost, s.Complete(), s.Values.Dimacs())
	// Output: OPTIMUM FOUND 3 true [1 -2 3]
}

func ExampleAssignment_Value() {
	model := wcnf.Assignment{true, false}
	fmt.Println(model.Value(1), model.Value(2), model.Value(-2), model.Dimacs())
	// Output: true false true [1 -2]
}

func ExampleBuilder_Add() {
	var b wcnf.Builder
	b.Soft(5, 1, 2)
	b.Add(5, wcnf.FromDimacs(1), wcnf.FromDimacs(2))
	b.Add(5, 1, 2) // packed literals: another clause
	f, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.DimacsClause(0), f.DimacsClause(1), f.DimacsClause(2))
	// Output: [1 2] [1 2] [-1 2]
}

func ExampleBuilder() {
	var b wcnf.Builder
	b.Hard(1, 2)
	b.Soft(3, -1)
	b.Soft(5, -2)
	f, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	if err := wcnf.Write(os.Stdout, f, wcnf.WriteOptions{Dialect: wcnf.OldWCNF}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// p wcnf 2 3 9
	// 9 1 2 0
	// 3 -1 0
	// 5 -2 0
}

func ExampleTally() {
	f, err := wcnf.Read(strings.NewReader("h 1 2 0\n3 -1 0\n5 -2 0\n"), wcnf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	tally := wcnf.NewTally(f, wcnf.Assignment{true, true})
	fmt.Println(tally.Cost(), tally.Feasible())
	tally.Set(wcnf.FromDimacs(-2))
	fmt.Println(tally.Cost(), tally.Feasible())
	// Output:
	// 8 true
	// 3 true
}

func ExampleBuilder_HardLinear() {
	var b wcnf.Builder
	b.HardLinear([]int64{4, 3, 2}, []int{1, 2, 3}, 0, 6)   // the items must fit
	b.SoftLinear(5, nil, []int{1, 2, 3}, 2, math.MaxInt64) // better take two or more
	b.HardXor(1, 2)                                        // take the first or the second, not both
	f, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(f.Cost(wcnf.Assignment{true, false, true}))
	fmt.Println(f.Cost(wcnf.Assignment{false, true, false}))
	fmt.Println(f.Cost(wcnf.Assignment{true, true, false}))
	// Output:
	// 0 <nil>
	// 5 <nil>
	// 0 the assignment violates sum 1, which is hard
}
