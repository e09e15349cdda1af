package wcnf_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

// showModel writes a model as bits, with "?" for a variable that was not given.
func showModel(s *wcnf.Solution) string {
	if s.Values == nil {
		return "none"
	}
	digits := []byte(s.Values.String())
	for v, given := range s.Given {
		if !given {
			digits[v] = '?'
		}
	}
	return string(digits)
}

// result is the start of what --json prints.
const result = `{"format":"slimsat-result","version":1,"status":"OPTIMUM FOUND","cost":18446744073709551614,"searches":[{"name":"slim"}],`

var modelTests = []struct {
	name    string
	numVars int
	text    string
	want    string
	warning string
}{
	{"bits", 4, "v 0110\n", "0110", ""},
	{"bits without a newline", 4, "v 0110", "0110", ""},
	{"bits over lines", 5, "v 01\nc note\nv 10\nv 1\n", "01101", ""},
	{"spaced bits", 4, "v 1 1 0 0\n", "1100", ""},
	{"two spaced bits", 2, "v 1 0\n", "10", ""},
	{"grouped bits", 12, "v 1000 1011 1100\n", "100010111100", ""},
	{"one false bit", 1, "v 0\n", "0", ""},
	{"short bits", 4, "v 10\n", "10??", ""},
	{"long bits", 2, "v 0111\n", "01", "out:1: the instance has 2 variables; ignoring 2 more in the model"},
	{"literals", 3, "v -1 2 3 0\n", "011", ""},
	{"literals without 0", 3, "v 3 -1 2\n", "011", ""},
	{"literals over lines", 3, "v -1 2\nv 3\nv 0\n", "011", ""},
	{"a literal per line", 3, "v 1\nv -2\nv 3\n", "101", ""},
	{"a last line that looks like bits", 10, "v -1 -2 -3 -4 -5 -6 -7 -8 -9\nv 10\n", "0000000001", ""},
	{"literals that look like bits", 11, "v 1 10 11 0\n", "1????????11", ""},
	{"partial literals", 4, "v -2 4 0\n", "?0?1", ""},
	{"repeated literal", 2, "v 1 -2 1 0\n", "10", ""},
	{"auxiliary variables", 2, "v 1 -2 3 0\n", "10", "out:1: the instance has 2 variables; ignoring 1 more in the model"},
	{"successive bits", 2, "v 01\nv 11\nv 10\n", "10", ""},
	{"successive literals", 2, "v 1 2 0\no 5\nv -1\nv 2 0\no 3\n", "01", ""},
	{"successive literals without 0", 2, "v 1 2\nv -1 -2\n", "00", ""},
	{"successive short models", 4, "o 2\nv 01\no 1\nv 10\n", "10??", ""},
	{"killed between values", 3, "v 011\nv 1", "011", "out:2: the last model is incomplete; using the one on line 1"},
	{"killed inside a literal", 3, "v 1 2 3 0\nv 1 -", "111", "out:2: the last model is incomplete; using the one on line 1"},
	{"no variables", 0, "o 0\ns OPTIMUM FOUND\nv\n", "", ""},
	{"no model", 2, "s UNKNOWN\n", "none", ""},
	{"empty v line", 2, "v\nv 01\n", "01", ""},
	{"empty output", 2, "", "none", ""},
	{"chatter", 2, "solver 1.0\nverbose: on\n1 2\nv 01\n42\n\xff\x00\n", "01", ""},
	{"upper case and CRLF", 2, "S SATISFIABLE\r\nV\t01\r\n", "01", ""},
	{"timestamps", 2, "0.01/0.02\tc hello\n0.50/0.52\n1.20/1.31\tv 01\n", "01", ""},
	{"bare literals", 3, "SAT\n1 -2 3 0\n", "101", ""},
	{"bare bits", 3, "New solution: 4\n 1 1 1\nNew solution: 2\n 0 1 0\nOptimum: 2\n", "010", ""},
	{"bare numbers that are no model", 3, "2\n1 -1 0\n--\n", "none", ""},
	{"z3", 2, "sat\n(define-fun k!2 () Bool\n  true)\n(define-fun s () Int\n  4)\n(define-fun k!1 () Bool\n  false)\n   3\n", "01", ""},
	{"a figure below text", 2, "sat\n   10\n", "none", ""},
	{"figures below text", 2, "conflicts:\n1\n0\n", "none", ""},
	{"a longer figure", 2, "c ticks\n1000\n", "none", ""},
	{"a row of figures", 2, "1 2 700 35\n", "none", ""},
	{"an instance", 2, "p cnf 2 1\n1 -2 0\n", "none", ""},
	{"an instance without a header", 2, "2 -1 0\nh 1 2 0\n", "none", ""},
	{"only foreign variables", 2, "v 3 4 0\n", "none", "out:1: the instance has 2 variables; ignoring 2 more in the model"},
	{"bits alone", 2, "10\n", "10", ""},
	{"one bare bit", 1, "New solution: 4 (0 nodes)\n 1\nOptimum: 4\n", "1", ""},
	{"bare auxiliary variables", 2, "SAT\n1 -2 -3 0\n", "10", "out:2: the instance has 2 variables; ignoring 1 more in the model"},
	{"JSON bits", 3, result + `"model":"011"}`, "011", ""},
	{"JSON literals", 3, result + `"model":[-1,2,3]}` + "\n", "011", ""},
	{"JSON through floats and strings", 3, result + `"version":"1","cost":"3","model":[-1.0,2.0,"3"]}`, "011", ""},
	{"JSON without a model", 3, result + `"model":null}`, "none", ""},
	{"JSON without variables", 0, result + `"model":[]}`, "", ""},
	{"partial JSON", 3, result + `"model":"01"}`, "01?", ""},
	{"JSON behind a warning", 1, "slimsat: warning: x\n" + result + `"model":"1"}`, "1", ""},
	{"two JSON results", 1, result + `"model":"1"}` + "\n" + result + `"model":"0"}`, "0", ""},
	{"sorted and indented JSON", 2, "{\r\n \"format\": \"slimsat-result\",\r\n \"model\": [\r\n  -1,\r\n  2,\r\n  3\r\n ],\r\n" +
		" \"status\": \"SATISFIABLE\",\r\n \"version\": 1\r\n}\r\n", "01", "out:1: the instance has 2 variables; ignoring 1 more in the model"},
	{"foreign JSON", 2, "{\"model\":\"11\"}\n{\"a\" b\nv 01\n", "01", ""},
	{"strange status", 1, "s TIMEOUT\nv 1\n", "1", `out:1: status "TIMEOUT" is read as UNKNOWN`},
}

func TestReadSolutionModels(t *testing.T) {
	for _, test := range modelTests {
		t.Run(test.name, func(t *testing.T) {
			var warning string
			opts := wcnf.ReadOptions{Name: "out", Warn: func(message string) { warning += message }}
			s, err := wcnf.ReadSolution(strings.NewReader(test.text), test.numVars, opts)
			if err != nil {
				t.Fatal(err)
			}
			if got := showModel(s); got != test.want || warning != test.warning {
				t.Errorf("got %q with warning %q, want %q with %q", got, warning, test.want, test.warning)
			}
			if want := test.want != "none" && !strings.Contains(test.want, "?"); s.Complete() != want {
				t.Errorf("Complete() = %v, want %v", s.Complete(), want)
			}
		})
	}
}

func TestReadSolutionClaims(t *testing.T) {
	for text, want := range map[string]string{
		"o 9\no 4\ns OPTIMUM FOUND\nv 1\n": "OPTIMUM FOUND 4 true",
		"v 1\ns SATISFIABLE\no 7.00\n":     "SATISFIABLE 7 true",
		"o 1e3":                            "UNKNOWN 1000 true",
		result + `"model":"1"}`:            "OPTIMUM FOUND 18446744073709551614 true",
		"s UNSATISFIABLE":                  "UNSATISFIABLE 0 false",
		"o 18446744073709551614 (2 s)":     "UNKNOWN 18446744073709551614 true",
		"solving\noptions\nc o 3\n":        "UNKNOWN 0 false",
	} {
		s, err := wcnf.ReadSolution(strings.NewReader(text), 1, wcnf.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(s.Status, s.Cost, s.HasCost); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestReadSolutionRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"c\nv 1 2 -1 0\n":             "out:2: the model has both 1 and -1",
		"v 1 two 0\n":                 `out:1: "two" is not a literal`,
		"v 0120\n":                    `out:1: "0120" is not a literal`,
		"v 01\nv -3\n":                `out:2: "-3" is not bits`,
		"\n" + result + `"model":"01`: "out:2: the JSON result is damaged or cut short",
		result + `"model":"011"`:      "out:1: the JSON result is damaged or cut short",
		result + `"model":"012"}`:     "is neither bits nor literals",
		result + `"model":[0,1,1]}`:   "the model holds 0",
		result + `"model":[1,-1]}`:    "the model has both",
		result + `"cost":2.5}`:        `cost "2.5" is not a whole number`,
		result + `"version":3}`:       `has version 3,`,
		"o -1\n":                      `out:1: cost "-1" is not a whole number`,
		"o 2.5\n":                     `out:1: cost "2.5" is not a whole number`,
		"o 18446744073709551616\n":    "is not a whole number",
		"o\nv 011\n":                  `out:1: the "o" line gives no cost`,
		"\x1f\x8b\x08":                "out: the gzip archive is broken",
	} {
		_, err := wcnf.ReadSolution(strings.NewReader(text), 3, wcnf.ReadOptions{Name: "out"})
		wantError(t, err, want)
	}
}

func TestReadSolutionLongLines(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	want := randomAssignment(rng, 300_000)
	literals := []byte("v")
	for v := range want {
		literals = fmt.Append(literals, " ", want.Lit(wcnf.Var(v)))
	}
	for name, data := range map[string][]byte{
		"bits":             []byte("v " + want.String()),
		"literals":         literals,
		"JSON bits":        []byte(result + `"model":"` + want.String() + `"}`),
		"JSON literals":    []byte(result + `"model":` + strings.ReplaceAll(fmt.Sprint(want.Dimacs()), " ", ",\n") + "}"),
		"UTF-16, and gzip": gzipped(t, utf16LE("\ufeffv "+want.String()+"\r\n")),
	} {
		s, err := wcnf.ReadSolution(bytes.NewReader(data), len(want), wcnf.ReadOptions{})
		if err != nil || !s.Complete() || !slices.Equal(s.Values, want) {
			t.Errorf("%s: the model was misread (error: %v)", name, err)
		}
	}
}

// FuzzReadSolution checks that whatever is read survives being written as literals.
func FuzzReadSolution(f *testing.F) {
	for _, test := range modelTests {
		f.Add([]byte(test.text), uint8(test.numVars))
	}
	f.Fuzz(func(t *testing.T, data []byte, numVars uint8) {
		s, err := wcnf.ReadSolution(bytes.NewReader(data), int(numVars), wcnf.ReadOptions{})
		if err != nil || s.Values == nil {
			return
		}
		if len(s.Values) != int(numVars) || len(s.Given) != int(numVars) {
			t.Fatalf("%d values and %d marks for %d variables", len(s.Values), len(s.Given), numVars)
		}
		text := "v"
		for v, given := range s.Given {
			if given {
				text += fmt.Sprintf(" %+d", s.Values.Lit(wcnf.Var(v)).Dimacs())
			}
		}
		again, err := wcnf.ReadSolution(strings.NewReader(text+" +999 0\n"), int(numVars), wcnf.ReadOptions{})
		if err != nil || showModel(again) != showModel(s) {
			t.Fatalf("%q was not read back as %s (error: %v)", text, showModel(s), err)
		}
	})
}
