package bench

import (
	"strings"
	"testing"
)

func TestKnownCostsAsSpreadsheetsSaveThem(t *testing.T) {
	inFolder(t, map[string]string{"all/x.wcnf": "", "all/é.wcnf": ""})
	const want = "x.wcnf=1200 é.wcnf"
	for table, want := range map[string]string{
		"instance,best_known\nx,1200\né,\n":                                want,
		"Instance;Best Known\r\nx;1200,00\r\n\xe9;#N/A\r\n":                want,
		"INSTANCE\tBEST_KNOWN\rx\t1200.0\re\u0301\tNaN\r":                  want,
		"Costs,,\n,,\nnote,instance,best-known\n\"a,\nb\",x,\"1,200\"\n,é": want,
		"sep=;\ninstance;best_known\n# ours\nx;1.200,0\né\n":               want,
		"instance, best_known\n\"x\", 1.2e3\ninstance, best_known\né, -":   want,
		"instance;best_known\nx;1\u00a0200\né\n":                           want,
		"instance,best_known\nX.WCNF,1200\nÉ\n":                            want,
		"instance,best_known\nx,\"1,000\"\n":                               "x.wcnf=1000",
		"instance;best_known\nx;1.000.000\n":                               "x.wcnf=1000000",
		"instance,best_known\nx,18446744073709551614.0\n":                  "x.wcnf=18446744073709551614",
		"instance,best_known\rx,1200.5\r":                                  "x.wcnf=1200.5",
		"instance;best_known\nx;\u22121 200\n":                             "x.wcnf=-1200",
		"instance;best_known\nx;-0,125\n":                                  "x.wcnf=-0.125",
		"instance,best_known\rx,--1\r":                                     `t:2: best_known is "--1"; expected a number`,
		"instance;best_known\nx;12.000\n":                                  `t:2: best_known is "12.000", which may have decimals or thousands`,
		"instance,best_known\nx,1.23457E+11\n":                             `t:2: best_known is "1.23457E+11", which a spreadsheet may have rounded`,
		"instance,best_known\nx,1,200\n":                                   "t:2: the row has more cells than the header",
		"instance,best_known,note\nx,1200,\"open\né,,\n":                   want,
		"instance\tnote\tbest_known\nx\t\"best\" run\t1200\né\n":           want,
		"```\ninstance,best_known\nx,1200\né,\n```\n":                      want,
		"PK\x03\x04": "t is a workbook",
	} {
		put(t, "t", table)
		if got := applyTable("all", (*Known).Select); !strings.HasPrefix(got, want) {
			t.Errorf("%q selects %s, want %s", table, got, want)
		}
	}
}

func TestKnownNamesThatDifferOnlyInCase(t *testing.T) {
	known := &Known{rows: map[string]*knownRow{}, folded: map[string][]*knownRow{}}
	for _, name := range []string{"ab", "AB"} {
		if err := known.add(&knownRow{name: name}); err != nil {
			t.Fatal(err)
		}
	}
	_, matches, err := known.match([]Instance{{Name: "AB", Path: "AB"}, {Name: "Ab", Path: "Ab"}, {Name: "ab", Path: "ab"}})
	if err != nil || matches[known.rows["AB"]] != 0 || matches[known.rows["ab"]] != 2 {
		t.Errorf("got %v and error %v", matches, err)
	}
}
