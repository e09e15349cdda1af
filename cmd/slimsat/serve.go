package main

import (
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/serve"
)

// serveCommand is the process behind the Python package. It lives until its input or its parent ends.
func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "__serve",
		Hidden: true,
		Args:   usage(cobra.NoArgs),
		Run: func(cmd *cobra.Command, _ []string) {
			const grace = time.Second // for ending backends and removing their files
			// Ctrl-C at a terminal reaches this process too, but Python decides what it means.
			signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGPIPE)
			go exitWithParent(os.Getppid())
			serve.Serve(cmd.InOrStdin(), cmd.OutOrStdout(), func() { time.AfterFunc(grace, func() { os.Exit(0) }) })
		},
	}
}

// exitWithParent covers an input that stays open, because a fork that Python did not see inherited it.
func exitWithParent(parent int) {
	for os.Getppid() == parent {
		time.Sleep(time.Second)
	}
	os.Exit(exitFailure)
}
