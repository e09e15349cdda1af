// Command slimsat is an anytime MaxSAT solver. Run "slimsat --help" for its usage.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/wcnf"
)

const version = "0.1.0"

// Exit codes other than those of an answer.
const (
	exitFailure = 1
	exitUsage   = 2
)

// usageError is a mistake on the command line.
type usageError struct{ error }

// exitCode ends the program with that code and no message.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

func main() { os.Exit(execute(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func execute(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	out, warned := &checkedWriter{w: stdout}, new(warnings)
	root := rootCommand(args)
	root.SetArgs(args)
	root.SetIn(stdin)
	root.SetOut(out)
	root.SetErr(stderr)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })

	cmd, err := root.ExecuteContextC(warned.attach(context.Background()))
	warned.printCounts(stderr)
	var code exitCode
	if err == nil || errors.As(err, &code) {
		if err = out.failure(); err == nil {
			return int(code)
		}
	}
	fmt.Fprintln(stderr, "slimsat:", cmp.Or(misspelling(cmd), err))
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	}
	return exitFailure
}

// usage makes the complaints of an argument check count as usage errors.
func usage(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError{err}
		}
		return nil
	}
}

// expectArgs says what is expected if there are too few or too many arguments.
func expectArgs(least, most int, what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return usageError{errors.New("expected " + what)}
		}
		return nil
	}
}

var errTwoStdins = errors.New("only one of the two files can be standard input")

// readInstance reads a file, or standard input if the path is "-".
func readInstance(cmd *cobra.Command, path string, opts wcnf.ReadOptions) (*wcnf.Formula, error) {
	opts.Warn = func(message string) { warn(cmd, message) }
	if path == "-" {
		opts.Name = "standard input"
		return wcnf.Read(cmd.InOrStdin(), opts)
	}
	return wcnf.ReadFile(path, opts)
}
