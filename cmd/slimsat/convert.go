package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/internal/tool/convert"
	"github.com/slimsat/slimsat/wcnf"
)

func convertCommand() *cobra.Command {
	var dialect, compression string
	var sat, recovered bool
	cmd := &cobra.Command{
		Use:   "convert [flags] INPUT OUTPUT",
		Short: "Translate an instance between dialects and compressions",
		Long: `convert writes the constraints of INPUT to OUTPUT, without the comments.
Either may be "-", for standard input or output.

Unless flags say otherwise, the name of OUTPUT decides: .gz, .xz and .zst compress,
.cnf gives "p cnf", .opb gives OPB, and any other name gives header-less WCNF.
In WCNF and CNF, linear constraints are encoded as clauses.`,
		Example: `  slimsat convert old.wcnf.bz2 new.wcnf.xz
  slimsat convert --to old instance.wcnf -     print it with a "p wcnf" header
  slimsat convert --sat problem.cnf hard.wcnf  make every clause hard
  slimsat convert --recover in.wcnf model.opb  write the sums behind the clauses`,
		Args: expectArgs(2, 2, `an input file and an output file, which may be "-"`),
		RunE: func(cmd *cobra.Command, args []string) error {
			if recovered && dialect == "" && args[1] == "-" {
				dialect = "opb"
			}
			opts, err := convert.Format(args[1], dialect, compression)
			if err == nil && recovered && opts.Dialect != wcnf.OPB {
				err = errors.New("--recover writes OPB; end the output's name in .opb, or add --to opb")
			}
			if err != nil {
				return usageError{err}
			}
			opts.HardCNF = sat
			return runConvert(cmd, args[0], args[1], opts, recovered)
		},
	}
	cmd.Flags().StringVar(&dialect, "to", "", "the `dialect` to write: wcnf (no header), old (\"p wcnf\"), cnf or opb")
	cmd.Flags().StringVar(&compression, "compress", "", "the `compression` to write: none, gzip, xz or zstd")
	cmd.Flags().BoolVar(&sat, "sat", false, satUsage+", in both files")
	cmd.Flags().BoolVar(&recovered, "recover", false, "write the model behind the clauses, marking each sum as proved or as an estimate")
	return cmd
}

func runConvert(cmd *cobra.Command, input, output string, opts wcnf.WriteOptions, recovered bool) error {
	f, err := readInstance(cmd, input, wcnf.ReadOptions{HardCNF: opts.HardCNF})
	if err != nil {
		return err
	}
	prepare := convert.Translate
	if recovered {
		prepare = convert.Recover
	}
	plan, err := prepare(f, opts)
	if err != nil {
		return err
	}
	if output == "-" {
		err = plan.Write(cmd.OutOrStdout())
	} else {
		err = plan.Save(output)
	}
	if err == nil {
		for _, warning := range plan.Warnings {
			warn(cmd, warning)
		}
	}
	return err
}
