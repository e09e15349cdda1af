package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/report"
)

func reportCommand() *cobra.Command {
	var output string
	cmd := &cobra.Command{
		Use:   "report [flags] TRACE...",
		Short: "Draw traces as one HTML page",
		Long: `report draws the cost and the bound over time, each search's gain and the sizes of
the neighbourhoods. Runs on the same instance are overlaid. The page needs no other
file and no network.`,
		Example: `  slimsat --trace default.jsonl instance.wcnf 60
  slimsat --trace lns.jsonl --config lns instance.wcnf 60
  slimsat report default.jsonl lns.jsonl`,
		Args: usage(func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("expected one or more files written by --trace")
			}
			if output == "" {
				return errors.New("--output needs the name of a file")
			}
			return nil
		}),
		RunE: func(cmd *cobra.Command, args []string) error { return runReport(cmd, args, output) },
	}
	cmd.Flags().StringVarP(&output, "output", "o", "report.html", "write the page to this `file`; \"-\" is standard output")
	return cmd
}

func runReport(cmd *cobra.Command, traces []string, output string) error {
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
