package main

import (
	"bufio"
	"fmt"
	"io"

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
		Long: `verify checks that a solver's model satisfies the hard clauses and costs what its
last "o" line claims. It cannot check a claim of optimality or unsatisfiability.
SOLUTION may also be a result of slimsat --json.

Either file may be compressed, and one may be "-" for standard input.
Exit codes: 0 valid, 1 invalid or unreadable, 2 usage.`,
		Example: `  slimsat verify instance.wcnf answer.txt
  slimsat instance.wcnf 10 | slimsat verify --list instance.wcnf -`,
		Args: expectArgs(2, 2, "an instance file and a solution file"),
		RunE: func(cmd *cobra.Command, args []string) error { return runVerify(cmd, args[0], args[1], list, sat) },
	}
	cmd.Flags().BoolVar(&list, "list", false, "list the falsified clauses with their line numbers")
	cmd.Flags().BoolVar(&sat, "sat", false, satUsage)
	return cmd
}

func runVerify(cmd *cobra.Command, instance, solution string, list, sat bool) error {
	if instance == "-" && solution == "-" {
		return usageError{errTwoStdins}
	}
	var lines []int
	f, err := readInstance(cmd, instance, wcnf.ReadOptions{HardCNF: sat, OnClause: func(line int) { lines = append(lines, line) }})
	if err != nil {
		return err
	}
	s, err := readSolverOutput(cmd, solution, f)
	if err != nil {
		return err
	}
	verdict := verify.Check(f, lines, s)

	out := bufio.NewWriter(cmd.OutOrStdout())
	if verdict.Valid() {
		fmt.Fprintln(out, "valid: cost", verdict.Cost)
	}
	for _, fault := range verdict.Faults {
		fmt.Fprintln(out, "invalid:", fault)
	}
	for _, note := range verdict.Notes {
		fmt.Fprintln(out, "note:", note)
	}
	if list {
		for _, c := range verdict.Falsified {
			listClause(out, f, c, lines[c])
		}
	}
	if err := out.Flush(); err != nil || verdict.Valid() {
		return err
	}
	return exitCode(exitFailure)
}

func listClause(w io.Writer, f *wcnf.Formula, c, line int) {
	if f.IsHard(c) {
		fmt.Fprintf(w, "line %d: h", line)
	} else {
		fmt.Fprintf(w, "line %d: %d", line, f.Weight(c))
	}
	for _, l := range f.Clause(c) {
		fmt.Fprint(w, " ", l)
	}
	fmt.Fprintln(w, " 0")
}

// readSolverOutput reads a file, or standard input if the path is "-".
func readSolverOutput(cmd *cobra.Command, path string, f *wcnf.Formula) (*wcnf.Solution, error) {
	opts := wcnf.ReadOptions{Warn: func(message string) { warn(cmd, message) }}
	if path == "-" {
		opts.Name = "standard input"
		return wcnf.ReadSolution(cmd.InOrStdin(), f.NumVars(), opts)
	}
	return wcnf.ReadSolutionFile(path, f.NumVars(), opts)
}
