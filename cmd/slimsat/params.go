package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/search/params"
)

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
