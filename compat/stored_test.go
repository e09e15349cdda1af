//go:build unix

package compat_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"html"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// instanceOf returns the arguments that name the instance of a stored file.
func instanceOf(t *testing.T, name string) string {
	instance := " " + stored(t, "instances/"+stem(name)+".*")[0]
	if strings.Contains(name, ".sat.") {
		return " --sat" + instance
	}
	return instance
}

// lastLine returns what follows the prefix on the last line that has it.
func lastLine(text, prefix string) (rest string) {
	for line := range strings.Lines(text) {
		if after, ok := strings.CutPrefix(line, prefix); ok {
			rest = strings.TrimSpace(after)
		}
	}
	return rest
}

// object decodes JSON without rounding its numbers.
func object(t *testing.T, text string) (o map[string]any) {
	t.Helper()
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if err := decoder.Decode(&o); err != nil {
		t.Fatalf("%v in %.200q", err, text)
	}
	return o
}

// startsFrom checks that a run that is given a file, and no work to improve on it, answers with its solution.
func (f folder) startsFrom(flag, name, cost string, model any) {
	f.Helper()
	if _, literals := model.([]any); literals {
		flag = "--literals " + flag
	}
	got := object(f.T, f.expect("slimsat --json --max-work 1 --set preprocess=false "+flag+" "+name+instanceOf(f.T, name)+"; true", 0))
	if fmt.Sprint(got["cost"]) != cost || !reflect.DeepEqual(got["model"], model) {
		f.Errorf("%s %s gave cost %v and model %.60s, want %s and %.60s", flag, name, got["cost"], fmt.Sprint(got["model"]), cost, fmt.Sprint(model))
	}
}

func TestStoredCheckpointsResume(t *testing.T) {
	f := newFolder(t)
	for _, name := range stored(t, "checkpoints/*") {
		text := read(t, "testdata", name)
		cost, model := lastLine(text, "o "), lastLine(text, "v ")
		f.expect("slimsat verify"+instanceOf(t, name)+" "+name, 0, "valid: cost "+cost+"\n")
		f.startsFrom("--checkpoint", name, cost, model)
		if after := read(t, f.path, name); lastLine(after, "v ") != model {
			t.Errorf("%s lost its model:\n%s", name, after)
		}
	}
}

func TestStoredAnswersOpenWhole(t *testing.T) {
	f := newFolder(t)
	for _, name := range stored(t, "results/*.txt") {
		if cost := lastLine(read(t, "testdata", name), "o "); cost != "" {
			bits := lastLine(read(t, "testdata/results", stem(name)+".txt"), "v ")
			f.expect("slimsat verify"+instanceOf(t, name)+" "+name, 0, "valid: cost "+cost+"\n")
			f.startsFrom("--initial", name, cost, bits)
		}
	}
}

func TestStoredResultsOpenWhole(t *testing.T) {
	f := newFolder(t)
	for _, name := range stored(t, "results/*.json") {
		if result := object(t, read(t, "testdata", name)); result["model"] != nil {
			cost := fmt.Sprint(result["cost"])
			f.expect("slimsat verify"+instanceOf(t, name)+" "+name, 0, "valid: cost "+cost+"\n")
			f.startsFrom("--initial", name, cost, result["model"])
		}
	}
}

// sameShape checks that got has every key of want, with a value of the same type.
func sameShape(t *testing.T, at string, got, want any) {
	t.Helper()
	if reflect.TypeOf(got) != reflect.TypeOf(want) {
		t.Errorf("%s is a %T, want a %T", at, got, want)
		return
	}
	switch want := want.(type) {
	case map[string]any:
		for key := range want {
			value, ok := got.(map[string]any)[key]
			if !ok {
				t.Errorf("%s has no %q", at, key)
			}
			sameShape(t, at+": "+key, value, want[key])
		}
	case []any:
		for _, item := range got.([]any) {
			sameShape(t, at, item, want[0])
		}
	}
}

func TestResultsKeepTheirKeys(t *testing.T) {
	f := newFolder(t)
	for _, name := range stored(t, "results/*.json") {
		want := object(t, read(t, "testdata", name))
		line, same := "slimsat --json", []string{"format", "version", "status"}
		switch {
		case want["status"] == "UNKNOWN":
			line += " --max-work 1"
		case stem(name) == "exams":
			line += " --target 1000000"
		default: // the instance has one right answer
			same = append(same, "cost", "bound", "model")
		}
		if strings.Contains(name, ".literals.") {
			line += " --literals"
		}
		got := object(t, f.expect(line+instanceOf(t, name)+"; true", 0))
		sameShape(t, name, got, want)
		for _, key := range same {
			if !reflect.DeepEqual(got[key], want[key]) {
				t.Errorf("%s: %s is now %v, want %v", name, key, got[key], want[key])
			}
		}
	}
}

// traceFacts returns the words and numbers of a trace that its report must show.
func traceFacts(t *testing.T, text string) (facts []string) {
	latest := map[string]any{}
	for line := range strings.Lines(text) {
		record := object(t, line)
		for _, key := range []string{"config", "seed", "variables", "hard", "soft", "cost", "bound", "status", "searches"} {
			if value, ok := record[key]; ok {
				latest[key] = value
			}
		}
		sizes, _ := record["sizes"].([]any)
		for _, size := range sizes {
			facts = append(facts, fmt.Sprint(size.(map[string]any)["rule"]))
		}
	}
	searches, _ := latest["searches"].([]any)
	delete(latest, "searches")
	for _, search := range searches {
		search := search.(map[string]any)
		if facts = append(facts, fmt.Sprint(search["name"])); search["gain"] != json.Number("0") {
			facts = append(facts, fmt.Sprint(search["gain"]))
		}
	}
	for _, value := range latest {
		facts = append(facts, strings.Fields(fmt.Sprint(value))...)
	}
	slices.Sort(facts)
	return slices.Compact(facts)
}

var (
	markup = regexp.MustCompile(`(?s)<style>.*?</style>|<[^>]*title="([^"]*)"[^>]*>|<[^>]*>`) // $1 is a hint for the pointer
	word   = regexp.MustCompile(`[\w.-]*\w`)
)

func TestStoredTracesOpenWhole(t *testing.T) {
	f := newFolder(t)
	for _, name := range append(stored(t, "traces/*"), stored(t, "bench/runs/*.jsonl")...) {
		page := f.expect("slimsat report -o - "+name+" 2>warnings && ! grep . warnings", 0, stem(name))
		text := html.UnescapeString(markup.ReplaceAllString(page, " $1 "))
		words := word.FindAllString(strings.ReplaceAll(text, ",", ""), -1)
		for _, fact := range traceFacts(t, read(t, "testdata", name)) {
			if !slices.Contains(words, fact) {
				t.Errorf("the report on %s lacks %q", name, fact)
			}
		}
	}
}

// The store also holds runs of the default pipeline. Those are of another build, so they are kept but not reused.
func TestAStoredBenchmarkResumes(t *testing.T) {
	f := newFolder(t)
	f.expect("rm bench/results.csv bench/report.html", 0)
	const bench = "slimsat bench --time 1 --seed 3 --out bench --solver 'other=./solver {file} {time}' instances"
	f.expect(bench, 0, "0 of 5 runs to do")
	table := func(folder string) [][]string {
		rows, err := csv.NewReader(strings.NewReader(read(t, folder, "bench/results.csv"))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		return rows
	}
	// New columns may follow the old ones.
	startsWith := func(got, want []string) bool { return slices.Equal(got[:min(len(got), len(want))], want) }
	if got, want := table(f.path), table("testdata"); !slices.EqualFunc(got, want, startsWith) {
		t.Errorf("results.csv is\n%q\nwant\n%q", got, want)
	}
	for _, name := range stored(t, "bench/runs/*") {
		if read(t, f.path, name) != read(t, "testdata", name) {
			t.Errorf("%s has changed", name)
		}
	}
	// The page of that build is still known as ours, and so replaced.
	newFolder(t).expect(bench, 0, "0 of 5 runs to do")
}
