package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

func TestTraceAndReportCommands(t *testing.T) {
	runToolCases(t, []toolCase{
		{"-q --trace a.jsonl in.wcnf", "", 30, "o 3\ns OPTIMUM FOUND\nv 10\n", ""},
		{"-q --trace b.jsonl -", "h 1 0\nh -1 0\n", 20, "s UNSATISFIABLE\n", ""},
		{"--trace in.wcnf a.jsonl", "", 1, "", "in.wcnf exists and is not a trace…"},
		{"--trace nowhere/a.jsonl in.wcnf", "", 1, "", "--trace: open nowhere…"},
		{"--trace - in.wcnf", "", 2, "", "--trace needs the name of a file…"},
		{"report a.jsonl", "", 0, "", "wrote report.html\n"},
		{"report a.jsonl b.jsonl", "", 0, "", "wrote report.html\n"},
		{"report -o - a.jsonl", "", 0, "OPTIMUM FOUND…", ""},
		{"report -o a.jsonl b.jsonl", "", 1, "", "a.jsonl exists and is not a report…"},
		{"report a.jsonl in.wcnf", "", 1, "", "in.wcnf:1: this is not a trace…"},
		{"report", "", 2, "", "expected one or more files…"},
	})
	if loadText("in.wcnf") != toolInstance || !strings.Contains(loadText("report.html"), "UNSATISFIABLE") {
		t.Error("the instance has changed, or the report lacks a run")
	}
}

func TestAKilledRunLeavesItsTrace(t *testing.T) {
	path := filepath.Join(t.TempDir(), "run.jsonl")
	p := newProcess(t, "--quiet", "--trace", path, endlessInstance(t, 500).path).start()
	for deadline := time.Now().Add(patience); !strings.Contains(loadText(path), `"sizes":`) && time.Now().Before(deadline); {
		time.Sleep(10 * time.Millisecond)
	}
	p.Process.Kill()
	p.wait()
	got, err := trace.ReadFile(path)
	if err != nil || got.Status != "" || got.Variables != 500 || len(got.Costs) == 0 || len(got.Totals) == 0 || len(got.Sizes) == 0 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAFullDiskCostsOnlyTheTrace(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	runToolCases(t, []toolCase{{"-q --trace /dev/full in.wcnf", "", 30, "v 10\n…", "warning: the trace is incomplete…"}})
}
