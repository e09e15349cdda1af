package trace

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// version1 is what testdata/version1.jsonl says. That file stands for users' stored traces: never change it.
var version1 = &Trace{
	Header: Header{"slimsat 0.1.0", "rosters/may.wcnf.xz", "default", []string{"preprocess=false"}, 7, 2, 3},
	Shape:  Shape{9000, 24000, 51678, 157356, 18446744073709551614, 0},
	Costs:  []Point{{0.25, 18446744073709551613}, {1.5, 8355}},
	Bounds: []Point{{0.5, 120}},
	Totals: []Totals{
		{0.3, []Search{{"cdcl", 0.2, 2655024, 0, 1}}},
		{2.9, []Search{{"cdcl", 0.2, 2655024, 0, 1}, {"slim", 2.5, 7207686, 18446744073709543258, 23}}},
	},
	Sizes:  []Sizes{{1.6, "slim", []Size{{"primal", 50000, 80}, {"bfs", 300000, 210}}}},
	Status: "SATISFIABLE", Duration: 2.92,
}

func fixture(t *testing.T) string {
	data, err := os.ReadFile("testdata/version1.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func TestVersion1Opens(t *testing.T) {
	text := fixture(t)
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	for name, saved := range map[string]string{
		"as written":       text,
		"CRLF and BOM":     "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(text, "\n", "\r"),
		"floats":           strings.NewReplacer(`"version":1`, `"version":1.0`, `:7,`, `:7.0,`, `:8355`, `:8.355e3`, `:50000`, `:5E+4`).Replace(text),
		"retyped types":    strings.NewReplacer(`:"cost"`, `:"Cost "`, `:"bound"`, `:"bound."`, `:"end"`, `:"ｅｎｄ"`).Replace(text),
		"UTF-16":           wide,
		"blank lines":      strings.ReplaceAll(text, "\n", "\n\n"),
		"zeros at the end": text + "\x00\x00\x00",
		"later additions":  strings.ReplaceAll(text, `"time"`, `"new":[1],"time"`) + `{"type":"memory","time":9,"cost":"high"}`,
	} {
		if got, err := Read(strings.NewReader(saved), name); err != nil || !reflect.DeepEqual(got, version1) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestNumbersInTextStayAsWritten(t *testing.T) {
	got, err := Read(strings.NewReader(`{"format":"slimsat-trace","version":1,"solver":"a\" 2.0","seed":3.0}`), "t")
	if err != nil || got.Solver != `a" 2.0` || got.Seed != 3 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestEveryCutOpens(t *testing.T) {
	text := fixture(t)
	for cut := strings.Index(text, "\n"); cut < len(text)-1; cut++ {
		got, err := Read(strings.NewReader(text[:cut]), "cut")
		if err != nil || got.Status != "" {
			t.Fatalf("cut at %d: got %+v, %v", cut, got, err)
		}
		for i, p := range got.Costs {
			if p != version1.Costs[i] {
				t.Fatalf("cut at %d: cost %d is %v", cut, i, p)
			}
		}
	}
}

func TestErrorsNameTheLine(t *testing.T) {
	const start = `{"format":"slimsat-trace","version":1,"type":"start"}` + "\n"
	for text, want := range map[string]string{
		"":                                       "t is empty",
		"h 1 2 0\n":                              "t:1: this is not a trace",
		`{"format":"slimsat-trace","version":2}`: "t:1: the trace has format version 2",
		start + start:                            "t:2: a second run",
		start + "{\"type\":\n{}":                 "t:2: the line is cut short",
		start + "\noops":                         "t:3: invalid character",
		start + "[]":                             "t:2: expected a JSON object",
		start + "{}":                             `t:2: the record has no "type"`,
		start + `{"type":"end"} x`:               "t:2: text follows",
		start + `{"type":"cost"}`:                `t:2: the record has no "cost"`,
		start + `{"type":"cost","cost":-1}`:      `t:2: unexpected number -1 in "cost"`,
		start + `{"type":"cost","cost":1.5}`:     `t:2: unexpected number 1.5 in "cost"`,
		start + `{"type":"cost","cost":1.0} x`:   "t:2: text follows",
		start + `{"type":"cost","cost":9007199254740992.0}`: `t:2: unexpected number 9007199254740992.0 in "cost"`,
		start + `{"type":"end","time":1e300}`:               "t:2: the time 1e+300 is out of range",
		start + strings.Repeat("x", maxLine+1):              "t:2: the line is too long",
	} {
		if _, err := Read(strings.NewReader(text), "t"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80q: got %v, want %q", text, err, want)
		}
	}
}
