package main

import (
	"errors"
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search/params"
)

func configCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "config",
		Short: "List, show and check pipelines",
		Example: `  slimsat config list
  slimsat config show maxslim --set backend=rc2 > mine.toml
  slimsat config check mine.toml`,
		Args: usage(cobra.NoArgs),
		RunE: func(*cobra.Command, []string) error {
			return usageError{errors.New("expected list, show, check or params")}
		},
	}
	cmd.AddCommand(configListCommand(), configShowCommand(), configCheckCommand(), configParamsCommand())
	return cmd
}

func configListCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "list",
		Short: "List the presets",
		Args:  usage(cobra.NoArgs),
		RunE: func(cmd *cobra.Command, _ []string) error {
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, name := range configs.Presets() {
				p, err := configs.Load(name)
				if err != nil {
					return err
				}
				fmt.Fprintf(table, "%s\t%s\n", name, p.Description)
			}
			return table.Flush()
		},
	}
}

func configShowCommand() *cobra.Command {
	var flags configFlags
	cmd := &cobra.Command{
		Use:   "show [NAME|PATH]",
		Short: "Print a pipeline as TOML, with all that it inherits",
		Args:  usage(cobra.MaximumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			p, err := configs.Load(append(args, "default")[0], flags.settings...)
			if err != nil {
				return err
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), p)
			return err
		},
	}
	flags.registerSet(cmd)
	return cmd
}

func configCheckCommand() *cobra.Command {
	var flags configFlags
	cmd := &cobra.Command{
		Use:   "check NAME|PATH...",
		Short: "Check pipelines without running anything",
		Args:  usage(cobra.MinimumNArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) (failure error) {
			for _, name := range args {
				if _, err := configs.Load(name, flags.settings...); err != nil {
					fmt.Fprintln(cmd.ErrOrStderr(), "slimsat:", err)
					failure = exitCode(exitFailure)
				} else {
					fmt.Fprintf(cmd.OutOrStdout(), "%s: ok\n", name)
				}
			}
			return failure
		},
	}
	flags.registerSet(cmd)
	return cmd
}

func configParamsCommand() *cobra.Command {
	var all bool
	cmd := &cobra.Command{
		Use:   "params",
		Short: "List the tuning parameters with their defaults, as TOML",
		Args:  usage(cobra.NoArgs),
		Run: func(cmd *cobra.Command, _ []string) {
			for entry, value := range (params.All{}).Resolved().Entries() {
				if _, common := entry.Lookup("common"); common || all {
					fmt.Fprintf(cmd.OutOrStdout(), "%-42s # %s\n", fmt.Sprintf("params.%s = %v", entry.Key, value), entry.Get("help"))
				}
			}
		},
	}
	cmd.Flags().BoolVar(&all, "all", false, "also list those that only a developer needs")
	return cmd
}
