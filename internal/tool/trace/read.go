package trace

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
	"github.com/slimsat/slimsat/internal/fileio/textfile"
	"github.com/slimsat/slimsat/wcnf"
)

const (
	maxLine = 1 << 20
	// maxTime is thirty years. It keeps a damaged time from overflowing the arithmetic of charts.
	maxTime = 1e9
)

var errNoTrace = errors.New("this is not a trace; make one with slimsat --trace FILE")

// Trace is a recorded run. Times are in seconds, and ascend in each series.
type Trace struct {
	Header
	Shape
	// Task is zero unless the process shared a folder.
	Task Task
	// Units says what the costs, bounds and gains stand for.
	Units         wcnf.Units
	Costs, Bounds []Point
	Totals        []Totals
	Sizes         []Sizes
	// Status is that of the answer's "s" line. It is empty if the run was killed or is still going.
	Status string
	// Duration is the time of the last record.
	Duration float64
}

// Point is a cost or a bound, and when it was reached.
type Point struct {
	Time  float64
	Value uint64
}

// Totals is how the searches stood at some time.
type Totals struct {
	Time     float64
	Searches []Search
}

// Sizes is how large one search's neighbourhoods were at some time.
type Sizes struct {
	Time   float64
	Search string
	Sizes  []Size
}

// ReadFile reads the trace in a file, as Read does.
func ReadFile(path string) (*Trace, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path)
}

// Read reads a trace, whose last line a kill may have cut short. The name is for errors.
func Read(r io.Reader, name string) (*Trace, error) {
	var t *Trace
	var cutShort error // which is an error only if another line follows
	lines, number := newScanner(r), 0
	for lines.Scan() {
		number++
		line := bytes.Trim(lines.Bytes(), " \t\x00") // a power cut can leave zeros
		var err error
		switch {
		case len(line) == 0:
		case cutShort != nil:
			return nil, cutShort
		case t == nil:
			t, err = readStart(line)
		default:
			err = t.readRecord(line)
		}
		if errors.Is(err, io.ErrUnexpectedEOF) {
			cutShort = fmt.Errorf("%s:%d: the line is cut short", name, number)
		} else if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, number, err)
		}
	}
	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s:%d: the line is too long for a trace", name, number+1)
	case err != nil:
		return nil, err
	case t == nil:
		return nil, fmt.Errorf("%s is empty", name)
	}
	return t, nil
}

// newScanner also reads UTF-16, into which PowerShell turns whatever it redirects.
func newScanner(r io.Reader) *bufio.Scanner {
	lines := bufio.NewScanner(textfile.NewReader(r))
	lines.Buffer(nil, maxLine)
	return lines
}

func isStart(line []byte) bool {
	var start struct{ Format string }
	return json.Unmarshal(line, &start) == nil && start.Format == formatName
}

func readStart(line []byte) (*Trace, error) {
	if !isStart(line) {
		return nil, errNoTrace
	}
	var start struct{ Version int }
	if err := decode(line, &start); err != nil {
		return nil, err
	}
	if start.Version < 1 || start.Version > version {
		return nil, fmt.Errorf("the trace has format version %d, and this slimsat reads version %d", start.Version, version)
	}
	t := new(Trace)
	return t, decode(line, &t.Header)
}

func (t *Trace) readRecord(line []byte) error {
	var kind struct{ Type string }
	if err := decode(line, &kind); err != nil {
		return err
	}
	// A retyped "Cost " must not be skipped as a later release's addition.
	kind.Type = strings.ToLower(strings.Trim(norm.NFKC.String(kind.Type), " \t."))
	switch kind.Type {
	case "":
		return errors.New(`the record has no "type"`)
	case typeStart:
		return errors.New("a second run starts here; keep each run in its own file")
	case typeInstance, typeTask, typeCost, typeBound, typeSearches, typeSizes, typeEnd:
		var r record
		line, err := fromUnits(line, t.Units)
		if err != nil {
			return err
		}
		if err := decode(line, &r); err != nil {
			return err
		}
		r.Type = kind.Type
		return t.add(r)
	}
	return nil // a later release's addition
}

func (t *Trace) add(r record) error {
	switch {
	case r.Time < 0 || r.Time > maxTime:
		return fmt.Errorf("the time %g is out of range", r.Time)
	case r.Task != nil && math.Abs(r.Start) > maxTime:
		return fmt.Errorf("the start %g is out of range", r.Start)
	case r.Type == typeCost && r.Cost == nil, r.Type == typeBound && r.Bound == nil:
		return fmt.Errorf("the record has no %q", r.Type)
	case slices.ContainsFunc(r.Sizes, func(s Size) bool { return s.Size < 0 }):
		return errors.New("a size is negative")
	}
	t.Duration = max(t.Duration, r.Time)
	if r.Cost != nil && (len(t.Costs) == 0 || *r.Cost < t.Costs[len(t.Costs)-1].Value) {
		t.Costs = appendPoint(t.Costs, r.Time, *r.Cost)
	}
	if r.Bound != nil && *r.Bound > t.Bound() {
		t.Bounds = appendPoint(t.Bounds, r.Time, *r.Bound)
	}
	switch {
	case r.Type == typeInstance && r.Shape != nil:
		t.Shape, t.Units = *r.Shape, r.Units
	case r.Type == typeTask && r.Task != nil:
		t.Task = *r.Task
	case r.Type == typeSearches:
		t.Totals = append(t.Totals, Totals{r.Time, r.Searches})
	case r.Type == typeSizes:
		t.Sizes = append(t.Sizes, Sizes{r.Time, r.Search, r.Sizes})
	case r.Type == typeEnd:
		t.Status = r.Status
	}
	return nil
}

func appendPoint(points []Point, time float64, value uint64) []Point {
	if len(points) > 0 {
		time = max(time, points[len(points)-1].Time)
	}
	return append(points, Point{time, value})
}

// decode returns io.ErrUnexpectedEOF for the beginning of a valid line.
func decode(line []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(line))
	err := decoder.Decode(into)
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &mismatch) && mismatch.Field == "":
		return errors.New("expected a JSON object")
	case errors.As(err, &mismatch):
		if plain := stringOrNumber.ReplaceAllFunc(line, asInteger); !bytes.Equal(plain, line) {
			return decode(plain, into)
		}
		return fmt.Errorf("unexpected %s in %q", mismatch.Value, mismatch.Field)
	case err == nil && int(decoder.InputOffset()) < len(line):
		return errors.New("text follows the record")
	}
	return err
}

var stringOrNumber = regexp.MustCompile(`"(\\.|[^"\\])*"|-?\d[\d.eE+-]*`)

// asInteger writes 1.0 as 1. It leaves a number that floating point may have rounded.
func asInteger(token []byte) []byte {
	const exactBits = 53
	if n, ok := decimal.Whole(string(token)); ok && n.BitLen() <= exactBits {
		return n.Append(nil, 10)
	}
	return token
}

// Best returns the last cost, and whether there is one.
func (t *Trace) Best() (Point, bool) {
	if len(t.Costs) == 0 {
		return Point{}, false
	}
	return t.Costs[len(t.Costs)-1], true
}

// Bound returns the last lower bound.
func (t *Trace) Bound() uint64 {
	if len(t.Bounds) == 0 {
		return 0
	}
	return t.Bounds[len(t.Bounds)-1].Value
}
