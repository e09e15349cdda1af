package main

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/report"
)

func reportCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "report [flags] TRACE...",
		Short: "Draw traces as one HTML page",
		Long: `report draws the cost and the bound over time, each search's gain and the sizes of
the neighbourhoods. Runs on the same instance are overlaid, and the tasks that shared a
folder are drawn as one run. The page needs no other file and no network.`,
		Example: `  slimsat --trace default.jsonl instance.wcnf 60
  slimsat --trace lns.jsonl --config lns instance.wcnf 60
  slimsat report default.jsonl lns.jsonl`,
		Args: expectArgs(1, math.MaxInt, "one or more files written by --trace"),
		RunE: func(cmd *cobra.Command, args []string) error { return runReport(cmd, args, output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "report.html", "write the page to this `file`; \"-\" is standard output")
	return cmd
}

func runReport(cmd *cobra.Command, traces []string, output string) error {
	if output == "" {
		return usageError{errors.New("--output needs the name of a file")}
	}
	page, err := report.Load(traces)
	if err != nil {
		return err
	}
	if output == "-" {
		return page.Write(cmd.OutOrStdout())
	}
	if err := page.WriteFile(output); err != nil {
		return err
	}
	_, err = fmt.Fprintln(cmd.ErrOrStderr(), "wrote", output)
	return err
}
