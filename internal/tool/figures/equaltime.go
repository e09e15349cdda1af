package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// outcome is the end of a run that had a time limit.
type outcome struct {
	slim.Result
	found, ended time.Duration // its last improvement, and its end
}

func (e *experiment) solveAll(formulas []*wcnf.Formula, p *configs.Pipeline) [][]outcome {
	return collect(e, formulas, func(f *wcnf.Formula, seed uint64) (o outcome) {
		start := time.Now()
		o.Result = must(slim.Solve(context.Background(), f, slim.Options{
			Pipeline: p, Time: e.limit, Seed: seed, OnImprove: func(p slim.Progress) { o.found = p.Elapsed },
		}))
		o.ended = time.Since(start)
		return o
	})
}

// gaspi scores by PAR-2: a run's time, or twice the limit if it gives no answer.
func (e *experiment) gaspi() {
	formulas := e.read(wcnf.ReadOptions{HardCNF: true})
	ours := e.solveAll(formulas, e.pipeline("gaspi"))
	// The default phases leave nothing to chance, so one run says it all.
	once := *e
	once.runs = 1
	plain := once.solveAll(formulas, e.pipeline("gaspi", "evolve.gaspi.generations=0"))

	fmt.Println("| Instance | Default phases: answers, PAR-2 | GASPI: answers, mean PAR-2 |")
	for i, file := range e.files {
		fmt.Printf("| %s | %s | %s |\n", filepath.Base(file), e.par2(plain[i]), e.par2(ours[i]))
	}
}

func (e *experiment) par2(runs []outcome) string {
	answers, total := 0, time.Duration(0)
	for _, o := range runs {
		if o.Status == wcnf.Unknown {
			total += 2 * e.limit
		} else {
			answers, total = answers+1, total+o.ended
		}
	}
	return fmt.Sprintf("%d of %d, %.2f s", answers, len(runs), total.Seconds()/float64(len(runs)))
}

// preamble also reports the paper's success ratio, in which the earlier of two equal costs wins.
func (e *experiment) preamble() {
	formulas := e.read(wcnf.ReadOptions{})
	for _, heuristic := range []string{"novelty", "walksat-tabu", "adaptnovelty"} {
		if !strings.HasPrefix(heuristic, e.only) {
			continue
		}
		bare := e.solveAll(formulas, e.pipeline(heuristic))
		evolved := e.solveAll(formulas, e.pipeline("preamble", "evolve.preamble.heuristic="+heuristic))
		byCost, successes := map[int]int{}, 0
		for i, file := range e.files {
			for r, ours := range evolved[i] {
				order := cmp.Compare(ours.Cost, bare[i][r].Cost)
				if byCost[order]++; order < 0 || order == 0 && ours.found < bare[i][r].found {
					successes++
				}
				fmt.Printf("%s on %s: bare %d, with preambles %d\n", heuristic, filepath.Base(file), bare[i][r].Cost, ours.Cost)
			}
		}
		fmt.Printf("| %s | better %d | equal %d | worse %d | success ratio %.2f |\n",
			heuristic, byCost[-1], byCost[0], byCost[+1], float64(successes)/float64(len(formulas)*e.runs))
	}
}
