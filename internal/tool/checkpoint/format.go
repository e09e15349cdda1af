// Package checkpoint keeps a run's best solution in a file that survives a kill at any moment.
package checkpoint

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/textfile"
	"github.com/slimsat/slimsat/wcnf"
)

// version is the latest format. Every earlier one must stay readable.
// Format 2 has the instance's own units and names, and is written only where there are any.
const version = 2

// A checkpoint is five lines, which start like this.
const (
	versionLine  = "c slimsat checkpoint "
	instanceLine = "c instance sha256:"
	costLine     = "o "
	statusLine   = "s "
	modelLine    = "v"
)

// Solution is what a checkpoint holds.
type Solution struct {
	Model   wcnf.Assignment
	Cost    uint64
	Optimal bool
}

func (s Solution) beats(other Solution) bool {
	return s.Cost < other.Cost || s.Cost == other.Cost && s.Optimal && !other.Optimal
}

func (s Solution) check(f *wcnf.Formula) error {
	cost, err := f.Cost(s.Model)
	if err == nil && cost != s.Cost {
		err = fmt.Errorf("the model costs %s, not %s", f.Units().Format(cost), f.Units().Format(s.Cost))
	}
	return err
}

// Fingerprint hashes the formula and not the file, so that comments and compression do not count.
// It is part of the format.
func Fingerprint(f *wcnf.Formula) string {
	const chunk = 1 << 16
	hash, order := sha256.New(), binary.LittleEndian
	buf := order.AppendUint32(nil, uint32(f.NumVars()))
	for c := range f.NumClauses() {
		buf = order.AppendUint64(buf, f.Weight(c))
		for _, l := range f.Clause(c) {
			buf = order.AppendUint32(buf, uint32(int32(l.Dimacs())))
		}
		if buf = order.AppendUint32(buf, 0); len(buf) >= chunk {
			hash.Write(buf)
			buf = buf[:0]
		}
	}
	hash.Write(buf)
	for i := range f.NumSums() {
		s := f.Sum(i)
		buf = fmt.Appendf(buf[:0], "\nsum %d %t %d %d %d:", s.Weight, s.Parity, s.Min, s.Max, len(s.Terms))
		for _, t := range s.Terms {
			buf = order.AppendUint32(order.AppendUint64(buf, uint64(t.Coef)), uint32(int32(t.Lit.Dimacs())))
		}
		hash.Write(buf)
	}
	if !f.Units().IsZero() {
		fmt.Fprint(hash, "\nunits ", f.Units().Format(0), " ", f.Units().Format(1))
	}
	if f.IsNamed() {
		for v := range wcnf.Var(f.NumInputVars()) {
			io.WriteString(hash, "\n"+f.Name(v))
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (c *File) encode(w io.Writer, instance string, s Solution) error {
	f, written := c.formula, 1
	if f.IsNamed() || !f.Units().IsZero() {
		written = version
	}
	status := wcnf.Satisfiable
	if s.Optimal {
		status = wcnf.Optimal
	}
	out := bufio.NewWriter(w)
	fmt.Fprint(out, versionLine, written, "\n", instanceLine, instance, "\n", costLine, f.Units().Format(s.Cost), "\n", statusLine, status, "\n", modelLine)
	if f.IsNamed() {
		for v := range wcnf.Var(f.NumInputVars()) {
			if out.WriteString(" "); !s.Model[v] {
				out.WriteString("-")
			}
			out.WriteString(f.Name(v))
		}
	} else if len(s.Model) > 0 {
		out.WriteString(" ")
		out.WriteString(s.Model.String())
	}
	out.WriteString("\n")
	return out.Flush()
}

// decoder reads a checkpoint. Its errors concern the line that it has counted up to.
type decoder struct {
	lines *bufio.Scanner
	line  int
}

func newDecoder(r io.Reader, f *wcnf.Formula) *decoder {
	const longestName = 130
	lines := bufio.NewScanner(textfile.NewReader(r))
	lines.Buffer(nil, min(f.NumVars(), (math.MaxInt-bufio.MaxScanTokenSize)/longestName)*longestName+bufio.MaxScanTokenSize)
	return &decoder{lines: lines}
}

// next returns the rest of the next line that is not blank, if it has that start.
func (d *decoder) next(start string) (rest string, ok bool) {
	var words []string
	for more := true; more && len(words) == 0; d.line++ {
		more = d.lines.Scan()
		words = strings.Fields(d.lines.Text())
	}
	rest, ok = strings.CutPrefix(strings.Join(words, " "), start)
	return strings.TrimSpace(rest), ok
}

// head reads all but the model.
func (d *decoder) head(instance string, u wcnf.Units) (s Solution, err error) {
	text, ok := d.next(versionLine)
	written, err := strconv.Atoi(text)
	switch {
	case !ok || err != nil || written < 1:
		return s, errors.New("this is not a slimsat checkpoint; name another file, or start from this one with --initial")
	case written > version:
		return s, fmt.Errorf("this checkpoint has format %d, and this slimsat reads up to %d; upgrade, or start from it with --initial", written, version)
	}

	if text, ok = d.next(instanceLine); !ok || len(text) != len(instance) {
		return s, damaged("expected the instance's hash")
	} else if text != instance {
		return s, errors.New("this checkpoint belongs to another instance; name another file, or remove this one")
	}

	text, ok = d.next(costLine)
	var exact bool
	if s.Cost, exact, _ = u.Cost(text); !ok || !exact {
		return s, damaged(`expected "o" and a cost`)
	}

	text, ok = d.next(statusLine)
	if s.Optimal = text == wcnf.Optimal.String(); !ok || !s.Optimal && text != wcnf.Satisfiable.String() {
		return s, damaged(`expected "s SATISFIABLE" or "s OPTIMUM FOUND"`)
	}
	return s, nil
}

// model completes s, and checks it in full.
func (d *decoder) model(s *Solution, f *wcnf.Formula) error {
	text, ok := d.next(modelLine)
	if f.IsNamed() {
		read, err := wcnf.ReadSolutionOf(strings.NewReader("v "+text), f, wcnf.ReadOptions{})
		if !ok || err != nil || !read.Complete() {
			return damaged(fmt.Sprintf(`expected "v" and %d literals`, f.NumInputVars()))
		}
		s.Model = read.Values
	} else {
		if !ok || len(text) != f.NumVars() || strings.Trim(text, "01") != "" {
			return damaged(fmt.Sprintf(`expected "v" and %d digits 0 or 1`, f.NumVars()))
		}
		s.Model = make(wcnf.Assignment, len(text))
		for v := range s.Model {
			s.Model[v] = text[v] == '1'
		}
	}
	if err := s.check(f); err != nil {
		return damaged(err.Error())
	}
	return nil
}

func damaged(cause string) error {
	return fmt.Errorf("this checkpoint is damaged: %s; name another file, or remove this one", cause)
}
