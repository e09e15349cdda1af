package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"
)

// rootCommand returns the main command, with the subcommands that these arguments may mean.
func rootCommand(args []string) *cobra.Command {
	root := solveCommand()
	root.SetVersionTemplate(versionLine)
	root.SuggestionsMinimumDistance = 2
	root.AddCommand(verifyCommand(), convertCommand(), inspectCommand(), configCommand(), backendsCommand(), reportCommand(), benchCommand(), serveCommand())
	if !solvesAFile(args) {
		root.AddCommand(solveSubcommand(), versionCommand(), explainCommand())
	}
	return root
}

// solvesAFile reports whether the arguments are an existing FILE [SECONDS], and flags.
// They keep that meaning even if the file is named "solve", "version" or "explain".
func solvesAFile(args []string) bool {
	cmd := solveCommand()
	if cmd.ParseFlags(args) != nil {
		return false
	}
	words := cmd.Flags().Args()
	if len(words) == 0 || len(words) > 2 || len(words) == 2 && new(timeFlag).Set(words[1]) != nil {
		return false
	}
	info, err := os.Stat(words[0])
	return err == nil && !info.IsDir()
}

func solveSubcommand() *cobra.Command {
	cmd := solveCommand()
	cmd.Use, cmd.Short = "solve [flags] FILE [SECONDS]", "Solve an instance, as slimsat does without a command"
	return cmd
}

const versionLine = "slimsat version " + version + "\n"

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  usage(cobra.NoArgs),
		Run:   func(cmd *cobra.Command, _ []string) { fmt.Fprint(cmd.OutOrStdout(), versionLine) },
	}
}

// misspelling explains a failure of the main command whose FILE is missing and resembles a subcommand.
func misspelling(cmd *cobra.Command) error {
	word := cmd.Flags().Arg(0)
	if cmd.HasParent() || word == "" {
		return nil
	}
	if info, err := os.Stat(word); !errors.Is(err, fs.ErrNotExist) && (err != nil || !info.IsDir()) {
		return nil
	}
	names := cmd.SuggestionsFor(word)
	if len(names) == 0 {
		return nil
	}
	return fmt.Errorf("%q is neither a file nor a command; did you mean 'slimsat %s'?", word, strings.Join(names, "' or 'slimsat "))
}
