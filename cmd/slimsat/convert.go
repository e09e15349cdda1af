package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/convert"
	"github.com/slimsat/slimsat/wcnf"
)

func convertCommand() *cobra.Command {
	var dialect, compression string
	var sat bool
	cmd := &cobra.Command{
		Use:   "convert [flags] INPUT OUTPUT",
		Short: "Translate an instance between dialects and compressions",
		Long: `convert writes the clauses of INPUT to OUTPUT, in order and without the comments.
Either may be "-", for standard input or output.

Unless flags say otherwise, the name of OUTPUT decides: .gz, .xz and .zst compress,
.cnf gives "p cnf", and any other name gives header-less WCNF.`,
		Example: `  slimsat convert old.wcnf.bz2 new.wcnf.xz
  slimsat convert --to old instance.wcnf -     print it with a "p wcnf" header
  slimsat convert --sat problem.cnf hard.wcnf  make every clause hard`,
		Args: expectArgs(2, 2, `an input file and an output file, which may be "-"`),
		RunE: func(cmd *cobra.Command, args []string) error {
			opts, err := convert.Format(args[1], dialect, compression)
			if err != nil {
				return usageError{err}
			}
			opts.HardCNF = sat
			return runConvert(cmd, args[0], args[1], opts)
		},
	}
	cmd.Flags().StringVar(&dialect, "to", "", "the `dialect` to write: wcnf (no header), old (\"p wcnf\") or cnf")
	cmd.Flags().StringVar(&compression, "compress", "", "the `compression` to write: none, gzip, xz or zstd")
	cmd.Flags().BoolVar(&sat, "sat", false, satUsage+", in both files")
	return cmd
}

func runConvert(cmd *cobra.Command, input, output string, opts wcnf.WriteOptions) error {
	f, err := readInstance(cmd, input, wcnf.ReadOptions{HardCNF: opts.HardCNF})
	if err != nil {
		return err
	}
	if output == "-" {
		err = wcnf.Write(cmd.OutOrStdout(), f, opts)
	} else {
		err = convert.Save(output, f, opts)
	}
	if lost := convert.LostVars(f, opts.Dialect); err == nil && lost > 0 {
		warn(cmd, fmt.Sprintf("the unused variables above %d are lost without a header; --to old keeps them", f.NumVars()-lost))
	}
	return err
}
