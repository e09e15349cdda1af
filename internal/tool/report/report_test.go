package report

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

const storedTrace = "../trace/testdata/version1.jsonl"

func render(t *testing.T, page *Page) string {
	t.Helper()
	var html strings.Builder
	if err := page.Write(&html); err != nil {
		t.Fatal(err)
	}
	for _, bad := range []string{"NaN", "Inf", "ZgotmplZ", "<script", "http:", "https:", "url(", "src="} {
		if strings.Contains(html.String(), bad) {
			t.Errorf("the page holds %q", bad)
		}
	}
	return html.String()
}

func pageOf(traces ...*trace.Trace) *Page {
	var section Section
	for i, t := range traces {
		section.Runs = append(section.Runs, Run{Label: fmt.Sprint("run ", i), Trace: t})
	}
	return &Page{Sections: []Section{section}}
}

func TestAStoredTraceIsDrawn(t *testing.T) {
	page, err := Load([]string{storedTrace})
	if err != nil {
		t.Fatal(err)
	}
	html := render(t, page)
	for _, want := range []string{
		"may.wcnf.xz", "9,000 variables", ">8,355<", ">120<", "98.6%", "SATISFIABLE", "preprocess=false",
		"version1.jsonl: lower bound", "18,446,744,073,709,543,258", "slim: bfs, 300k ticks",
	} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	const name = `"'></title><script>x</script>{{.}}` + "\xff"
	page := pageOf(&trace.Trace{
		Header: trace.Header{Solver: name, Config: name}, Status: name, Duration: 1,
		Costs:  []trace.Point{{Time: 0.5, Value: 3}},
		Totals: []trace.Totals{{Searches: []trace.Search{{Name: name}}}},
		Sizes:  []trace.Sizes{{Search: name, Sizes: []trace.Size{{Rule: name, Size: 4}}}},
	})
	page.Title, page.Sections[0].Title, page.Sections[0].Runs[0].Label = name, name, name
	if html := render(t, page); !strings.Contains(html, "&lt;script&gt;x") || !utf8.ValidString(html) {
		t.Errorf("the name is lost, or the page is not UTF-8:\n%s", html)
	}
}

func TestOddRunsAreDrawn(t *testing.T) {
	costs := func(duration float64, values ...uint64) *trace.Trace {
		run := &trace.Trace{Duration: duration}
		for i, value := range values {
			run.Costs = append(run.Costs, trace.Point{Time: duration * float64(i) / float64(len(values)), Value: value})
		}
		return run
	}
	for name, test := range map[string]struct {
		page   *Page
		charts int
	}{
		"killed at once":  {pageOf(&trace.Trace{}), 0},
		"only a bound":    {pageOf(&trace.Trace{Bounds: []trace.Point{{Time: 1, Value: 5}}, Duration: 2}), 1},
		"cost 0, at once": {pageOf(costs(0, 0)), 2},
		"huge and close":  {pageOf(costs(1, math.MaxUint64-1, math.MaxUint64-2)), 2},
		"huge to nothing": {pageOf(costs(1e6, math.MaxUint64-1, 0), costs(1e-6, 7), &trace.Trace{}), 2},
		"size 0":          {pageOf(&trace.Trace{Totals: make([]trace.Totals, 1), Sizes: []trace.Sizes{{Sizes: make([]trace.Size, 1)}}}), 1},
	} {
		if got := strings.Count(render(t, test.page), "<svg"); got != test.charts {
			t.Errorf("%s: %d charts, want %d", name, got, test.charts)
		}
	}
}

func TestRunsAreGroupedByInstance(t *testing.T) {
	t.Chdir(t.TempDir())
	var paths []string
	for _, run := range []struct{ path, instance, variables string }{
		{"a/run", "x.wcnf", "5"}, {"b/run", `C:\\data\\x.wcnf`, "5"}, {"c/namesake", "x.wcnf", "6"}, {"d/piped", "-", "5"},
	} {
		text := `{"format":"slimsat-trace","version":1,"instance":"` + run.instance + "\"}\n" + `{"type":"instance","variables":` + run.variables + "}"
		os.Mkdir(filepath.Dir(run.path), 0o700)
		if err := os.WriteFile(run.path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		paths = append(paths, run.path)
	}
	page, err := Load(paths)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for i, s := range page.Sections {
		for _, run := range s.Runs {
			got = append(got, fmt.Sprint(i, " ", s.Title, " ", run.Label))
		}
	}
	if want := []string{"0 x.wcnf a/run", "0 x.wcnf b/run", "1 x.wcnf namesake", "2 standard input piped"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLateGains(t *testing.T) {
	table, _ := gains(&trace.Trace{Duration: 10, Totals: []trace.Totals{
		{Time: 4, Searches: []trace.Search{{Name: "spb", Gain: 900}}},
		{Time: 10, Searches: []trace.Search{{Name: "spb", Seconds: 4, Gain: 910}, {Name: "slim", Seconds: 6, Gain: 30}}},
	}})
	if slim, spb := table.Rows[0], table.Rows[1]; slim[1].Bar != 0.6 || slim[3].Bar != 0.75 || spb[2].Text != "910" || spb[3].Text != "10" {
		t.Errorf("got %+v", table.Rows)
	}
}

func TestIdleSearchesAreOnlyNamed(t *testing.T) {
	html := render(t, pageOf(&trace.Trace{Duration: 10, Totals: []trace.Totals{{Time: 10, Searches: []trace.Search{
		{Name: "cdcl", Improvements: 1}, {Name: "spb", Seconds: 6, Gain: 9}, {Name: "core", Seconds: 3.9}, {Name: "bmo"}, {Name: "hubs", Seconds: 0.1},
	}}}}))
	for _, want := range []string{"<td>cdcl<", "<td>spb<", "<td>core<", "Brief and without a gain: hubs (0.10 s), bmo (0.00 s)<"} {
		if !strings.Contains(html, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if strings.Contains(html, "<td>bmo<") {
		t.Error("an idle search has a row")
	}
}

func TestEachRunHasItsOwnColour(t *testing.T) {
	runs := make([]*trace.Trace, 40)
	for i := range runs {
		runs[i] = &trace.Trace{Costs: []trace.Point{{Value: 1}}}
	}
	html, seen := render(t, pageOf(runs...)), map[string]bool{}
	for i := range runs {
		rule := regexp.MustCompile(fmt.Sprintf(`\.c%d \{ --color: (.*?);`, i)).FindStringSubmatch(html)
		if rule == nil || seen[rule[1]] || !strings.Contains(html, fmt.Sprintf(`class="line c%d "><title>run %[1]d<`, i)) {
			t.Fatalf("run %d has no colour of its own: %q", i, rule)
		}
		seen[rule[1]] = true
	}
}

func TestEachNeighbourhoodHasItsOwnPanel(t *testing.T) {
	sizes := []trace.Size{{Rule: "bfs", Budget: 10, Size: 20}, {Rule: "cone", Budget: 10, Size: 900}, {Rule: "bfs", Budget: 60, Size: 50}}
	panels := sizePanels(&trace.Trace{Duration: 5, Sizes: []trace.Sizes{
		{Time: 1, Search: "slim", Sizes: sizes}, {Time: 2, Search: "windows", Sizes: sizes[:1]}, {Time: 3, Search: "slim", Sizes: sizes},
	}}, 0)
	var got []string
	for _, p := range panels {
		for _, l := range p.Lines {
			got = append(got, fmt.Sprint(p.Title, " ", p.Note, " ", l.Style))
		}
		if !slices.Equal(p.YTicks, panels[0].YTicks) {
			t.Errorf("%s has a scale of its own", p.Title)
		}
	}
	if want := []string{"bfs slim tier1", "bfs slim tier0", "cone slim tier0", "bfs windows tier0"}; len(panels) != 3 || !slices.Equal(got, want) {
		t.Errorf("got %q in %d panels", got, len(panels))
	}
}

func TestEveryUnreadableTraceIsNamed(t *testing.T) {
	folder := t.TempDir()
	paths := []string{"report.html", "page.go", folder, storedTrace}
	_, err := Load(paths)
	for _, path := range paths {
		if named := strings.Contains(fmt.Sprint(err), path); named == (path == storedTrace) {
			t.Errorf("%s is named: %v, in %v", path, named, err)
		}
	}
}

func TestStepsAreMergedToWhatShows(t *testing.T) {
	s := series{until: 9, samples: []Sample{{1, 8}, {2, 7}, {2.1, 6}, {2.2, 5}, {4, 4.9}, {6, 1}}}
	got := s.line(func(s Sample) position { return position{math.Round(s.Time), math.Round(s.Value)} })
	if got.Path != "M1 8H2V5H6V1H9" {
		t.Errorf("got %q", got.Path)
	}
}

func TestTicks(t *testing.T) {
	for want, a := range map[string]axis{
		"7.5k 8k 8.5k 9k 9.5k 10k 10.5k": linearAxis(7784, 10100, 1, compact),
		"3 4":                            linearAxis(3, 3, 1, compact),
		"452.46627M 452.466271M":         linearAxis(452466270, 452466271, 1, compact),
		"0 0.2 0.4 0.6 0.8 1":            linearAxis(0, 1, 0, decimal),
		"10 ms 0.1 s 1 s 10 s":           logAxis(0.007, 60, timeLabel),
		"20 50 100 200":                  logAxis(47, 200, compact),
		"0 1 10 100 1k":                  countAxis(2300),
	} {
		var labels []string
		for _, tick := range a.ticks {
			labels = append(labels, a.label(tick))
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
