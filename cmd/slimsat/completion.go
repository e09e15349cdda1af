package main

import (
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/configs"
)

// completeSolve tells the shell what the main command's arguments and flags take.
func completeSolve(cmd *cobra.Command) {
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	backends := func() []string { return slices.Sorted(maps.Keys(configs.Default().Backends)) }
	cmd.RegisterFlagCompletionFunc("config", namesOrFiles(configs.Presets))
	cmd.RegisterFlagCompletionFunc("boost", namesOrFiles(backends))
	for _, flag := range []string{"time", "seed", "target", "gap", "max-work", "threads", "memory", "boost-time", "set"} {
		cmd.RegisterFlagCompletionFunc(flag, cobra.NoFileCompletions)
	}
}

// namesOrFiles offers the names that match, so that the shell offers files if none does.
func namesOrFiles(names func() []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		other := func(name string) bool { return !strings.HasPrefix(name, typed) }
		return slices.DeleteFunc(names(), other), cobra.ShellCompDirectiveDefault
	}
}
