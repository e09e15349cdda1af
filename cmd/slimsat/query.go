package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// queryFlags holds the flags that ask for something other than the one best solution.
type queryFlags struct {
	assume assumeFlag
	top    wholeFlag
}

func (q *queryFlags) register(cmd *cobra.Command) {
	q.assume.register(cmd)
	cmd.Flags().Var(&q.top, "top", "print this `number` of solutions, the best first")
	cmd.RegisterFlagCompletionFunc("top", cobra.NoFileCompletions)
}

func (q *queryFlags) check(cmd *cobra.Command) error {
	switch flags := cmd.Flags(); {
	case flags.Changed("top") && (q.top == 0 || q.top > math.MaxInt32):
		return fmt.Errorf("--top must be from 1 to %d", math.MaxInt32)
	case flags.Changed("checkpoint") && q.top > 0:
		return errors.New("--top cannot be used with --checkpoint, which keeps one solution; --output keeps the list")
	case flags.Changed("checkpoint") && len(q.assume) > 0:
		return errors.New("--assume cannot be used with --checkpoint, which keeps the best solution of the whole instance; use --output and --initial")
	}
	return nil
}

// extras is what a query adds to the answer.
type extras struct {
	top      int           // how many solutions were asked for, or 0
	list     []slim.Result // those that were found, the best first
	complete bool          // there are no others
	failed   []int         // not nil if there is no solution under assumptions
}

func (j *job) solveQuery(ctx context.Context, f *wcnf.Formula) (slim.Result, error) {
	if len(j.query.assume) == 0 && j.query.top == 0 {
		return slim.Solve(ctx, f, j.opts)
	}
	assumptions, err := j.query.assume.literalsOf(f)
	if err != nil {
		return slim.Result{}, err
	}
	s, err := slim.NewSolver(j.opts)
	if err != nil {
		return slim.Result{}, err
	}
	defer func() {
		if err := s.Close(); err != nil {
			warn(j.cmd, err.Error())
		}
	}()
	if _, err := s.AddFormula(f); err != nil {
		return slim.Result{}, err
	}
	var answer slim.Answer
	if q := (slim.Query{Assumptions: assumptions}); j.query.top > 0 {
		answer, err = j.list(ctx, s, f, q)
	} else {
		answer, err = s.Solve(ctx, q)
	}
	if answer.Status == wcnf.Unsatisfiable && len(assumptions) > 0 {
		j.out.failed = append([]int{}, answer.Failed...)
	}
	return answer.Result, err
}

// list gives the printer the best solutions, and returns the first with the status of the whole list.
func (j *job) list(ctx context.Context, s *slim.Solver, f *wcnf.Formula, q slim.Query) (last slim.Answer, err error) {
	out := j.out
	out.top = int(j.query.top)
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		seconds := min(float64(out.top-1)*j.printingTime(f).Seconds(), time.Until(deadline).Seconds()/2)
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-time.Duration(seconds*float64(time.Second))))
		defer cancel()
	}
	var distinctOn []int // a variable that the reader added is no part of a model
	for v := 1; f.NumInputVars() < f.NumVars() && v <= f.NumInputVars(); v++ {
		distinctOn = append(distinctOn, v)
	}
	proved := true
	for last, err = range s.Top(ctx, q, out.top, distinctOn...) {
		if proved = proved && (last.Status == wcnf.Optimal || last.Status == wcnf.Unsatisfiable); last.Model != nil {
			out.list = append(out.list, last.Result)
		}
	}
	if out.complete = last.Status == wcnf.Unsatisfiable; len(out.list) == 0 {
		return last, err
	}
	best := out.list[0]
	if best.Work, best.Searches = last.Work, last.Searches; !proved {
		best.Status = wcnf.Satisfiable
	}
	return slim.Answer{Result: best}, err
}

// printingTime returns what each further solution adds to the margin.
func (j *job) printingTime(f *wcnf.Formula) time.Duration {
	each := time.Microsecond + time.Duration(f.NumVars())*marginPerVar
	if j.literals || j.out.sat || f.IsNamed() {
		each += time.Duration(f.NumVars()) * marginPerNumber
	}
	if j.json {
		each += time.Duration(f.NumLits()+f.NumTerms()) * marginPerLiteral
	}
	if j.output != "" {
		each *= 2
	}
	return each
}

// commentOnQuery says what the status line cannot.
func (p *printer) commentOnQuery() {
	if len(p.failed) > 0 {
		words := make([]string, len(p.failed))
		for i, l := range p.failed {
			words[i] = spell(p.formula, l)
		}
		p.comment("failed assumptions: %s", strings.Join(words, " "))
	} else if p.failed != nil {
		p.comment("there is no solution even without the assumptions")
	}
	if len(p.list) == 0 {
		return
	}
	proved, others := 0, ""
	for proved < len(p.list) && p.list[proved].Status == wcnf.Optimal {
		proved++
	}
	if p.complete {
		others = "; there are no others"
	}
	p.comment("solutions: %d of %d found, %d proved best%s", len(p.list), p.top, proved, others)
}
