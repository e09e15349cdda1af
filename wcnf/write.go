package wcnf

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// WriteOptions chooses how an instance is written. The zero value gives plain, header-less WCNF.
type WriteOptions struct {
	Dialect     Dialect
	Compression Compression
	// HardCNF says that the clauses of a "p cnf" file stand for hard ones, as in ReadOptions.
	HardCNF bool
	// Comments may be nil.
	Comments *Comments
	// Units makes the objective of OPB give the values that the costs stand for. They must be whole, and minimized.
	Units Units
}

// Comments holds text for a file's readers.
type Comments struct {
	// Top goes at the start of the file.
	Top string
	// Sums holds what goes above each of the first sums.
	Sums []string
}

// Write writes the clauses of f in order, one per line. If the options cannot
// express f, it fails before writing anything.
//
// The Headerless dialect cannot declare variables, so it loses unused ones above
// the highest that occurs. OldWCNF takes the sum of the soft weights plus 1 as top.
//
// Only OPB holds sums. It is written in the strict linear form that every solver reads. Variable 3
// is x3, and further variables follow those of f, for what is soft, for parities and for a constant.
// The least objective that goes with an assignment of f is its cost. ReadSolution reads the answer.
func Write(w io.Writer, f *Formula, opts WriteOptions) error {
	if w == nil {
		return errors.New("the writer is nil")
	}
	if err := opts.check(f); err != nil {
		return err
	}
	packer, err := compress(w, opts.Compression)
	if err != nil {
		return err
	}
	opts.Comments = cmp.Or(opts.Comments, new(Comments))
	write := writeText
	if opts.Dialect == OPB {
		write = writeOPB
	}
	if err := write(packer, f, opts); err != nil {
		return err
	}
	return packer.Close()
}

func (opts WriteOptions) check(f *Formula) error {
	if f == nil {
		return errNilFormula
	}
	if opts.Dialect != OPB && len(f.sums) > 0 {
		return errors.New("the formula has linear constraints or parities, which only OPB holds")
	}
	if u := opts.Units; !u.IsZero() && (opts.Dialect != OPB || u.Maximizes() || !u.offset.IsInt() || !u.step.IsInt()) {
		return fmt.Errorf("the dialect cannot hold the objective %v", u)
	}
	switch opts.Dialect {
	case WBO, CNFPlus, WCNFPlus, KNF:
		return errors.New("WBO, CNF+, WCNF+ and KNF can be read but not written; write OPB instead")
	case Headerless, OldWCNF, OPB:
		return nil
	case CNF:
		for c, weight := range f.weights {
			switch {
			case opts.HardCNF && weight != Hard:
				return fmt.Errorf(`clause %d is soft, but this "p cnf" holds only hard clauses; write WCNF instead`, c+1)
			case !opts.HardCNF && weight == Hard:
				return fmt.Errorf(`clause %d is hard, but "p cnf" holds only soft clauses of weight 1; write WCNF instead`, c+1)
			case !opts.HardCNF && weight != 1:
				return fmt.Errorf(`clause %d has weight %d, but "p cnf" holds only soft clauses of weight 1; write WCNF instead`, c+1, weight)
			}
		}
		return nil
	}
	return fmt.Errorf("unknown dialect %d", opts.Dialect)
}

// compress returns a writer whose Close ends the archive and leaves w open.
func compress(w io.Writer, format Compression) (io.WriteCloser, error) {
	switch format {
	case "":
		return plainWriter{w}, nil
	case Gzip:
		return gzip.NewWriter(w), nil
	case XZ:
		return xz.NewWriter(w)
	case Zstd:
		return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1))
	case Bzip2:
		return nil, errors.New("bzip2 can be read but not written; choose gzip, xz or zstd, or pipe plain text through bzip2")
	}
	return nil, fmt.Errorf("unknown compression %q; choose gzip, xz or zstd", format)
}

type plainWriter struct{ io.Writer }

func (plainWriter) Close() error { return nil }

func writeComment(out *bufio.Writer, mark, comment string) {
	for line := range strings.Lines(comment) {
		out.WriteString(mark + strings.TrimSuffix(line, "\n") + "\n")
	}
}

func writeText(w io.Writer, f *Formula, opts WriteOptions) error {
	out, dialect := bufio.NewWriterSize(w, bufferSize), opts.Dialect
	writeComment(out, "c ", opts.Comments.Top)
	hard := "h "
	switch dialect {
	case OldWCNF:
		top := f.softWeight + 1
		hard = fmt.Sprintf("%d ", top)
		fmt.Fprintf(out, "p wcnf %d %d %d\n", f.numVars, f.NumClauses(), top)
	case CNF:
		fmt.Fprintf(out, "p cnf %d %d\n", f.numVars, f.NumClauses())
	}
	var line []byte
	for c, weight := range f.weights {
		switch {
		case dialect == CNF:
			line = line[:0]
		case weight == Hard:
			line = append(line[:0], hard...)
		default:
			line = append(strconv.AppendUint(line[:0], weight, 10), ' ')
		}
		for _, l := range f.Clause(c) {
			line = append(strconv.AppendInt(line, int64(l.Dimacs()), 10), ' ')
		}
		line = append(line, "0\n"...)
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}
