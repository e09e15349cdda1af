package report

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

// Load reads traces, and returns a page that overlays the runs on each instance.
// Its error names every trace that cannot be read.
func Load(paths []string) (*Page, error) {
	page := &Page{Title: "slimsat report"}
	var unreadable []error
	var runs []Run
	for _, path := range paths {
		t, err := trace.ReadFile(path)
		if err != nil {
			unreadable = append(unreadable, err)
			continue
		}
		runs = append(runs, Run{Label: label(path, paths), Trace: t})
	}
	if unreadable != nil {
		return nil, errors.Join(unreadable...)
	}
	for _, run := range joinTasks(runs) {
		name := instanceName(run.Trace.Instance)
		i := slices.IndexFunc(page.Sections, func(s Section) bool { return s.Title == name && s.admits(run.Trace) })
		if i < 0 {
			i, page.Sections = len(page.Sections), append(page.Sections, Section{Title: name})
		}
		page.Sections[i].Runs = append(page.Sections[i].Runs, run)
	}
	return page, nil
}

// joinTasks makes one run of the tasks that shared a folder, under the shortest of their labels.
func joinTasks(all []Run) (runs []Run) {
	teams := map[string][]*trace.Trace{}
	for _, run := range all {
		team := run.Trace.Task.Run
		if teams[team] = append(teams[team], run.Trace); team == "" || len(teams[team]) == 1 {
			runs = append(runs, run)
		} else if first := &runs[slices.IndexFunc(runs, func(r Run) bool { return r.Trace.Task.Run == team })]; len(run.Label) < len(first.Label) {
			first.Label = run.Label
		}
	}
	for i, run := range runs {
		if team := run.Trace.Task.Run; team != "" && len(teams[team]) > 1 {
			runs[i] = Run{Label: fmt.Sprintf("%s (%d tasks)", run.Label, len(teams[team])), Trace: trace.Joint(teams[team])}
		}
	}
	return runs
}

// instanceName drops the folder, which may be written in another system's way.
func instanceName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path[strings.LastIndexAny(path, `/\`)+1:]
}

// label is the file's name, with its folder if another trace has the same name.
func label(path string, all []string) string {
	name := filepath.Base(path)
	if slices.ContainsFunc(all, func(other string) bool { return other != path && filepath.Base(other) == name }) {
		return path
	}
	return name
}

// shape is zero if every run ended before it had read the instance.
func (s Section) shape() trace.Shape {
	for _, run := range s.Runs {
		if run.Trace.Shape != (trace.Shape{}) {
			return run.Trace.Shape
		}
	}
	return trace.Shape{}
}

// admits tells apart instances that share a name.
func (s Section) admits(t *trace.Trace) bool {
	return t.Shape == trace.Shape{} || !slices.ContainsFunc(s.Runs, func(r Run) bool {
		return r.Trace.Shape != trace.Shape{} && (r.Trace.Shape != t.Shape || r.Trace.Units.String() != t.Units.String())
	})
}

func (s Section) about() string {
	shape := s.shape()
	if shape == (trace.Shape{}) {
		return ""
	}
	count := func(n int) string { return Count(uint64(n)) }
	text := fmt.Sprintf("%s variables · %s hard and %s soft clauses", count(shape.Variables), count(shape.Hard), count(shape.Soft))
	if shape.Sums > 0 {
		text += " · " + count(shape.Sums) + " sums"
	}
	return text
}
