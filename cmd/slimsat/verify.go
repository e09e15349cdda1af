package main

import (
	"bufio"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/wcnf"
)

const satUsage = `take the clauses of "p cnf" as hard`

func verifyCommand() *cobra.Command {
	var list, sat bool
	cmd := &cobra.Command{
		Use:   "verify [flags] INSTANCE SOLUTION",
		Short: "Check any solver's output against the instance",
		Long: `verify checks that a solver's model satisfies the hard constraints and costs what its
last "o" line claims. It cannot check a claim of optimality or unsatisfiability.
SOLUTION may also be a result of slimsat --json.

Either file may be compressed, and one may be "-" for standard input.
Exit codes: 0 valid, 1 invalid or unreadable, 2 usage.`,
		Example: `  slimsat verify instance.wcnf answer.txt
  slimsat instance.wcnf 10 | slimsat verify --list instance.wcnf -`,
		Args: expectArgs(2, 2, "an instance file and a solution file"),
		RunE: func(cmd *cobra.Command, args []string) error { return runVerify(cmd, args[0], args[1], list, sat) },
	}
	cmd.Flags().BoolVar(&list, "list", false, "list the falsified constraints with their line numbers")
	cmd.Flags().BoolVar(&sat, "sat", false, satUsage)
	return cmd
}

func runVerify(cmd *cobra.Command, instance, solution string, list, sat bool) error {
	if instance == "-" && solution == "-" {
		return usageError{errTwoStdins}
	}
	opts := wcnf.ReadOptions{HardCNF: sat}
	tracked := verify.TrackLines(&opts)
	f, err := readInstance(cmd, instance, opts)
	if err != nil {
		return err
	}
	s, err := readSolverOutput(cmd, solution, f)
	if err != nil {
		return err
	}
	lines := tracked()
	verdict := verify.Check(f, lines, s)

	out := bufio.NewWriter(cmd.OutOrStdout())
	if verdict.Valid() {
		fmt.Fprintln(out, "valid: cost", f.Units().Format(verdict.Cost))
	}
	for _, fault := range verdict.Faults {
		fmt.Fprintln(out, "invalid:", fault)
	}
	for _, note := range verdict.Notes {
		fmt.Fprintln(out, "note:", note)
	}
	if list {
		for _, c := range verdict.Falsified {
			fmt.Fprintf(out, "line %d: %s\n", lines[c], verify.Describe(f, c))
		}
	}
	if err := out.Flush(); err != nil || verdict.Valid() {
		return err
	}
	return exitCode(exitFailure)
}

// readSolverOutput reads a file, or standard input if the path is "-".
func readSolverOutput(cmd *cobra.Command, path string, f *wcnf.Formula) (*wcnf.Solution, error) {
	opts := wcnf.ReadOptions{Name: path, Warn: func(message string) { warn(cmd, message) }}
	if path == "-" {
		opts.Name = "standard input"
		return wcnf.ReadSolutionOf(cmd.InOrStdin(), f, opts)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return wcnf.ReadSolutionOf(file, f, opts)
}
