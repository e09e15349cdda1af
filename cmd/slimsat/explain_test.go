package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func TestExplainQuotesEveryFormatAsItIsSaved(t *testing.T) {
	for name, test := range map[string]struct{ text, want string }{
		"wcnf":    {"c why\nh 1 2 0\n5 3 0\nh  -1\t0\nh 3 4 0\nh -2 0", "2: h 1 2 0|4: h -1 0|6: h -2 0"},
		"wrapped": {"p wcnf 3 4 9\n9 1\nc inside\n 2 0\n9 3 0 9 -1 0\n9 -2 0\n", "2: 9 1 2 0|5: 9 -1 0|6: 9 -2 0"},
		"empty":   {"h 1 0\n-2 1 2 0\nh 0\n", "3: h 0"},
		"wcnf+":   {"p wcnf+ 3 4 9\n9 1 2 3 <= 1\n2 1 2 <= 0\n9 1 0\n9 3 0\n", "2: 9 1 2 3 <= 1|4: 9 1 0|5: 9 3 0"},
		"cnf+":    {"p cnf+ 3 3\n1 2 0\n1 2 3 >= 3 c all\n\n-3 0\n", "3: 1 2 3 >= 3|5: -3 0"},
		"knf":     {"p knf 3 3\nk 2 1 2 3 0\n-1 0\n-3 0\n", "2: k 2 1 2 3 0|3: -1 0|4: -3 0"},
		"opb": {
			"* #variable= 3 #constraint= 4\nmin: +1 x1 x3 ;\n+1 x1 x2\n* inside\n >= 1 ; +1 x3 >= 1 ;\n+1 x1 +1 x2 +1 x3 != 1 ;\n+1 x1 +1 x2 <= 1 ;\n",
			"3: +1 x1 x2 >= 1 ;|7: +1 x1 +1 x2 <= 1 ;",
		},
		"unequal": {"+1 ann +1 bob != 1 ;\n+1 ann >= 1 ;\n+1 cy >= 1 ;\n+1 ~bob >= 1 ;\n", "1: +1 ann +1 bob != 1 ;|2: +1 ann >= 1 ;|4: +1 ~bob >= 1 ;"},
		"wbo":     {"soft: 9 ;\n[9] +1 x1 >= 1 ;\n[2] +1 x2 >= 1 ;\n+1 ~x1 >= 1 ;\n", "2: [9] +1 x1 >= 1 ;|4: +1 ~x1 >= 1 ;"},
		"wbo top": {"soft: 5 ;\n[3] +1 x1 +1 x2 >= 1 ;\n[3] +1 x2 >= 1 ;\n+1 x3 >= 1 ;\n+1 x1 +1 x2 <= 0 ;\n", "1: soft: 5 ;|5: +1 x1 +1 x2 <= 0 ;"},
	} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		w.Write([]byte(test.text))
		w.Close()
		wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(test.text)
		for i, saved := range []string{test.text, "\ufeff" + strings.ReplaceAll(test.text, "\n", "\r\n"), strings.ReplaceAll(test.text, "\n", "\r"), packed.String(), wide} {
			for path, shown := range map[string]string{"-": "standard input", saveText(t, saved): ""} {
				if shown == "" {
					shown = path
				}
				var stdout, stderr strings.Builder
				code := execute([]string{"explain", path}, strings.NewReader(saved), &stdout, &stderr)
				if want := shown + ":" + strings.ReplaceAll(test.want, "|", "\n"+shown+":") + "\n"; code != 0 || stdout.String() != want {
					t.Errorf("%s, saved in way %d: exit code %d, output\n%sand errors %s", name, i, code, &stdout, &stderr)
				}
			}
		}
	}
}

func TestExplainCommand(t *testing.T) {
	const cnf = "p cnf 2 3\n1 0\n2 0\n-1 0\n"
	runToolCases(t, []toolCase{
		{"explain in.wcnf", "", 10, "", "slimsat: in.wcnf has a solution, so there is no conflict\n"},
		{"explain --assume 1 in.wcnf 1h", "", 10, "", "has a solution under the assumptions…"},
		{"explain --assume -1,-2 in.wcnf", "", 0, "in.wcnf:2: h 1 2 0\n--assume: -1\n--assume: -2\n", ""},
		{"explain --assume 2,1,-1 in.wcnf", "", 0, "--assume: 1\n--assume: -1\n", ""},
		{"explain --assume ~ann --assume -bob -", namedPick, 0, "standard input:2: +1 ann +1 bob >= 1 ;\n--assume: -ann\n--assume: -bob\n", ""},
		{"explain -", cnf, 10, "", "unless you add --sat…"},
		{"explain --sat -", cnf, 0, "standard input:2: 1 0\nstandard input:4: -1 0\n", ""},
		{"explain --assume 7 in.wcnf", "", 2, "", "there is no variable 7…"},
		{"explain -", "h 1 x 0\n", 1, "", "standard input:1:…"},
		{"explain in.wcnf soon", "", 2, "", `SECONDS is "soon"…`},
		{"explain", "", 2, "", "expected an instance file…"},
	})
	if err := os.Rename("in.wcnf", "explain"); err != nil {
		t.Fatal(err)
	}
	if e := runProcess(t, "", "-q", "explain", "60"); e.stdout != pickOneAnswer {
		t.Errorf("a file named explain gave %v", e)
	}
}

// A long conflict lies past the reader's first buffer, and would take a SAT call for each link without rotation.
func TestExplainALongChain(t *testing.T) {
	const links = 20_000
	var text strings.Builder
	for v := 1; v <= links; v++ {
		fmt.Fprintf(&text, "h %d %d 0\nh %d %d 0\n", -v, v+1, v, links+1+v)
	}
	fmt.Fprintf(&text, "h 1 0\nh %d 0\n", -links-1)
	e := runProcess(t, text.String(), "explain", "-")
	if e.code != 0 || strings.Count(e.stdout, "\n") != links+2 || !strings.HasSuffix(e.stdout, "input:39999: h -20000 20001 0\nstandard input:40001: h 1 0\nstandard input:40002: h -20001 0\n") {
		t.Errorf("got %v", e)
	}
}

func TestExplainSaysWhenItWasStopped(t *testing.T) {
	const holes = 40
	var text strings.Builder
	for pigeon := range holes + 1 {
		for hole := range holes {
			fmt.Fprintf(&text, "+1 p%d_%d ", pigeon, hole)
		}
		text.WriteString(">= 1 ;\n")
	}
	for hole := range holes {
		for pigeon := range holes + 1 {
			fmt.Fprintf(&text, "+1 p%d_%d ", pigeon, hole)
		}
		text.WriteString("<= 1 ;\n")
	}
	if e := runProcess(t, text.String(), "explain", "-", "0.5"); e.code != 1 || !strings.Contains(e.stderr, "stopped") {
		t.Errorf("got %v", e)
	}
}
