package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/internal/tool/explain"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

type explainFlags struct {
	assume assumeFlag
	time   timeFlag
	sat    bool
}

func explainCommand() *cobra.Command {
	var flags explainFlags
	cmd := &cobra.Command{
		Use:   "explain [flags] FILE [SECONDS]",
		Short: "Show why an instance has no solution",
		Long: `explain prints a minimal conflict: hard constraints that cannot all hold, though they
could without any one of them. Each is printed as FILE:LINE: text.

FILE is in any format that slimsat reads; "-" is standard input.
Exit codes: 0 a minimal conflict, 10 there is a solution, 1 stopped or error, 2 usage.`,
		Example: `  slimsat explain instance.wcnf
  slimsat explain --assume '1 -4' instance.wcnf 60`,
		Args: expectArgs(1, 2, "an instance file, and optionally a time limit"),
		RunE: flags.run,
	}
	flags.assume.register(cmd)
	cmd.Flags().VarP(&flags.time, "time", "t", "stop after this time, with a conflict that may not be minimal")
	cmd.Flags().BoolVar(&flags.sat, "sat", false, satUsage)
	return cmd
}

func (flags *explainFlags) run(cmd *cobra.Command, args []string) error {
	if len(args) == 2 && flags.time > 0 {
		return usageError{errors.New("give the time limit once, as SECONDS or as --time")}
	} else if len(args) == 2 {
		if err := flags.time.Set(args[1]); err != nil {
			return usageError{fmt.Errorf("SECONDS is %q: %w", args[1], err)}
		}
	}
	ctx, stop := catchSignals(cmd.Context())
	defer stop()
	ctx, cancel := clock{started: time.Now(), wall: time.Duration(flags.time), cpu: cpuLimit(), threads: 1}.until(ctx, baseMargin)
	defer cancel()

	opts := wcnf.ReadOptions{HardCNF: flags.sat}
	text := explain.Track(&opts)
	f, err := await(ctx, func() (*wcnf.Formula, error) { return readInstance(cmd, args[0], opts) })
	if err != nil {
		return err
	}
	name := args[0]
	if name == "-" {
		name = "standard input"
	}
	return flags.explain(ctx, cmd, name, f, text)
}

func (flags *explainFlags) explain(ctx context.Context, cmd *cobra.Command, name string, f *wcnf.Formula, text *explain.Text) error {
	assumptions, err := flags.assume.literalsOf(f)
	if err != nil {
		return err
	}
	conflict, err := text.Explain(ctx, f, assumptions, slim.Options{Memory: memory.Limit(), OnWarning: func(message string) { warn(cmd, message) }})
	switch {
	case err != nil:
		return err
	case conflict.Status == wcnf.Unknown:
		return errors.New("stopped before finding either a solution or a conflict; allow more time")
	case conflict.Status == wcnf.Satisfiable:
		verdict := name + " has a solution"
		if len(assumptions) > 0 {
			verdict += " under the assumptions"
		}
		if verdict += ", so there is no conflict"; f.Dialect() == wcnf.CNF && !flags.sat {
			verdict += `; its clauses are all soft, unless you add --sat`
		}
		fmt.Fprintln(cmd.ErrOrStderr(), "slimsat:", verdict)
		return exitCodes[wcnf.Satisfiable]
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	for _, line := range conflict.Lines {
		fmt.Fprintf(out, "%s:%d: %s\n", name, line.Number, line.Text)
	}
	for _, l := range conflict.Assumptions {
		fmt.Fprintln(out, "--assume:", spell(f, l))
	}
	if err := out.Flush(); err != nil || conflict.Minimal {
		return err
	}
	return errors.New("stopped early: the constraints printed do conflict, but some may not be needed; allow more time")
}
