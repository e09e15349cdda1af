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
	for _, path := range paths {
		t, err := trace.ReadFile(path)
		if err != nil {
			unreadable = append(unreadable, err)
			continue
		}
		name := instanceName(t.Instance)
		i := slices.IndexFunc(page.Sections, func(s Section) bool { return s.Title == name && s.admits(t) })
		if i < 0 {
			i, page.Sections = len(page.Sections), append(page.Sections, Section{Title: name})
		}
		page.Sections[i].Runs = append(page.Sections[i].Runs, Run{Label: label(path, paths), Trace: t})
	}
	if unreadable != nil {
		return nil, errors.Join(unreadable...)
	}
	return page, nil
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
