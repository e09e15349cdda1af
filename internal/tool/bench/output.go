package bench

import (
	"bytes"
	"io"

	"github.com/slimsat/slimsat/internal/external"
	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/wcnf"
)

// headLength is as much of a line as an announcement can take.
const headLength = 64

// output follows what a solver prints, without keeping it.
type output struct {
	*problem
	style string
	trace *trace.Writer // nil if the solver writes its own

	source    io.Reader
	head      []byte // of the current line
	concluded bool   // the solver gave a status, if only "unknown"

	// An answer in the Evaluation's style is read as "slimsat verify" reads it; any other has a verdict.
	solution *wcnf.Solution
	parseErr error
	verdict  func(interrupted bool) (external.Report, error)
}

func (o *output) read(source io.Reader) {
	o.source = source
	if o.style == "" || o.style == "mse" {
		o.solution, o.parseErr = wcnf.ReadSolutionOf(o, o.formula, wcnf.ReadOptions{Name: "its output"})
	} else {
		o.verdict, o.concluded = external.Digest(o.formula, external.Styles[o.style], o)
	}
}

// Read passes the output on, and notes each line at the moment it arrives.
func (o *output) Read(buffer []byte) (int, error) {
	n, err := o.source.Read(buffer)
	for part := range bytes.Lines(buffer[:n]) {
		o.head = append(o.head, part[:min(len(part), headLength-len(o.head))]...)
		if part[len(part)-1] == '\n' {
			o.note(o.head)
			o.head = o.head[:0]
		}
	}
	if err != nil { // the pipe fails only when it is closed on a solver that has had its time
		o.note(o.head)
		return n, io.EOF
	}
	return n, nil
}

func (o *output) note(line []byte) {
	o.concluded = o.concluded || bytes.HasPrefix(line, []byte("s "))
	if o.trace == nil {
		return
	}
	boundPrefix := "c LB "
	if o.formula.Units().Maximizes() {
		boundPrefix = "c UB "
	}
	if cost, ok := o.costAfter(line, "o ", "New solution: "); ok {
		o.trace.Cost(cost, "")
	} else if bound, ok := o.costAfter(line, boundPrefix); ok {
		o.trace.Bound(bound, "")
	}
}

func (o *output) costAfter(line []byte, prefixes ...string) (uint64, bool) {
	for _, prefix := range prefixes {
		if rest, ok := bytes.CutPrefix(line, []byte(prefix)); ok {
			word, _, _ := bytes.Cut(bytes.TrimSpace(rest), []byte(" "))
			cost, exact, _ := o.formula.Units().Cost(string(word))
			return cost, exact
		}
	}
	return 0, false
}

// close ends the trace with the checked answer. Without one, it leaves the trace as a killed run would.
func (o *output) close(r result) error {
	if o.trace == nil {
		return nil
	}
	if r.Status == optimal {
		o.trace.End(wcnf.Optimal, r.Cost, r.Cost)
	} else if r.Status != "" {
		o.trace.End(r.Status.claim(), r.Cost, 0)
	}
	return o.trace.Close()
}
