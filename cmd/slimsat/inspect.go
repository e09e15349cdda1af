package main

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/tool/inspect"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// firstSolutionWork bounds the search for a solution to draw a neighbourhood of.
const firstSolutionWork = 30 * search.TicksPerSecond

type inspectFlags struct {
	dot, sat  bool
	solution  string
	selection inspect.Selection
}

func inspectCommand() *cobra.Command {
	var flags inspectFlags
	cmd := &cobra.Command{
		Use:   "inspect [flags] INSTANCE",
		Short: "Show an instance's sizes, or draw a neighbourhood",
		Long: `inspect prints an instance's sizes, weights and independent components, and the
sums that it finds behind the clauses.

With --dot it prints the primal graph of one SLIM neighbourhood for Graphviz instead.
Shaded variables are true, red ones occur in a falsified clause, and dashed ones are
fixed again by unit propagation. Black edges are hard clauses of the local instance,
blue edges its soft clauses, and grey edges clauses outside it.`,
		Example: `  slimsat inspect instance.wcnf.xz
  slimsat inspect --dot --rule bfs --size 50 instance.wcnf | neato -Tsvg > region.svg`,
		Args: usage(flags.check),
		RunE: func(cmd *cobra.Command, args []string) error { return runInspect(cmd, args[0], &flags) },
	}
	cmd.Flags().BoolVar(&flags.dot, "dot", false, "print a neighbourhood's primal graph")
	cmd.Flags().StringVar(&flags.selection.Rule, "rule", "primal", "the `rule` that chooses it: primal, bfs, sample, choices-ball or another neighbourhood")
	cmd.Flags().IntVar(&flags.selection.Size, "size", 30, "how many `variables` the rule frees")
	cmd.Flags().Uint64Var(&flags.selection.Seed, "seed", 0, "seed of the random choices")
	cmd.Flags().StringVar(&flags.solution, "solution", "", "the solver output `file` to start from (default: the first solution found)")
	cmd.Flags().BoolVar(&flags.sat, "sat", false, satUsage)
	return cmd
}

func (flags *inspectFlags) check(cmd *cobra.Command, args []string) error {
	for _, name := range []string{"rule", "size", "seed", "solution"} {
		if cmd.Flags().Changed(name) && !flags.dot {
			return fmt.Errorf("--%s needs --dot", name)
		}
	}
	switch {
	case len(args) != 1:
		return errors.New("expected one instance file")
	case args[0] == "-" && flags.solution == "-":
		return errTwoStdins
	case flags.selection.Size < 1:
		return errors.New("--size must be positive")
	}
	return inspect.CheckRule(flags.selection.Rule)
}

func runInspect(cmd *cobra.Command, path string, flags *inspectFlags) error {
	f, err := readInstance(cmd, path, wcnf.ReadOptions{HardCNF: flags.sat})
	if err != nil {
		return err
	}
	if !flags.dot {
		if _, err := io.WriteString(cmd.OutOrStdout(), inspect.Summary(f)); err != nil {
			return err
		}
		_, err := io.WriteString(cmd.OutOrStdout(), inspect.Recovered(f))
		return err
	}
	solution, err := flags.startingSolution(cmd, f)
	if err != nil {
		return err
	}
	dot, err := inspect.DOT(f, solution, flags.selection)
	if err != nil {
		return err
	}
	_, err = io.WriteString(cmd.OutOrStdout(), dot)
	return err
}

func (flags *inspectFlags) startingSolution(cmd *cobra.Command, f *wcnf.Formula) (wcnf.Assignment, error) {
	if flags.solution != "" {
		s, err := readSolverOutput(cmd, flags.solution, f)
		if err != nil {
			return nil, err
		}
		if !s.Complete() {
			return nil, fmt.Errorf("%s holds no model of all %d variables", flags.solution, f.NumInputVars())
		}
		return s.Values, nil
	}
	anyCost := uint64(math.MaxUint64)
	result, err := slim.Solve(cmd.Context(), f, slim.Options{Seed: flags.selection.Seed, Target: &anyCost, MaxWork: firstSolutionWork})
	switch {
	case err != nil:
		return nil, err
	case result.Status == wcnf.Unsatisfiable:
		return nil, errors.New("the hard clauses have no solution, so there is no neighbourhood to draw")
	case result.Status == wcnf.Unknown:
		return nil, errors.New("found no solution to draw a neighbourhood of; give one with --solution")
	}
	return result.Model, nil
}
