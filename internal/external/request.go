package external

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/slimsat/slimsat/wcnf"
)

// writeRequest writes a task as python/protocol.py reads it.
func writeRequest(w io.Writer, task Task) error {
	f, out := task.Formula, bufio.NewWriter(w)
	number := func(n int64) { out.Write(strconv.AppendInt(append(out.AvailableBuffer(), ' '), n, 10)) }
	weight := func(weight uint64) {
		if weight == wcnf.Hard {
			out.WriteByte('h')
		} else {
			out.Write(strconv.AppendUint(out.AvailableBuffer(), weight, 10))
		}
	}
	for c := range f.NumClauses() {
		weight(f.Weight(c))
		for _, l := range f.Clause(c) {
			number(int64(l.Dimacs()))
		}
		if _, err := out.WriteString(" 0\n"); err != nil {
			return err
		}
	}
	for i := range f.NumSums() {
		sum := f.Sum(i)
		if sum.Parity {
			out.WriteString("xor ")
		} else {
			out.WriteString("sum ")
		}
		weight(sum.Weight)
		if number(sum.Min); !sum.Parity {
			number(sum.Max)
		}
		for _, t := range sum.Terms {
			if !sum.Parity {
				number(t.Coef)
			}
			number(int64(t.Lit.Dimacs()))
		}
		out.WriteByte('\n')
	}
	if len(task.Hint) > 0 {
		fmt.Fprintln(out, "hint", task.Hint)
	}
	fmt.Fprintln(out, "solve", task.Limit.Seconds(), task.smallSeed(), f.NumVars())
	return out.Flush()
}
