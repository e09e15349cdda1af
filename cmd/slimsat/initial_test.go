package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func TestInitialTakesTheCheapestValidModel(t *testing.T) {
	for _, models := range []string{"v 1 -2\nv -1 2\nv 1 2\n", "v 11\nv 10\nv 01\nv 00\n"} {
		e := runProcess(t, toolInstance, "--initial", saveText(t, "s OPTIMUM FOUND\no 3\n"+models), "-")
		if !strings.Contains(e.stdout, "c initial gave cost 3;") || e.stderr != "" {
			t.Errorf("%q: got %v", models, e)
		}
	}
}

func TestJSONResultIsReadBack(t *testing.T) {
	for _, form := range []string{"--literals=false", "--literals"} {
		result := runProcess(t, toolInstance, "--json", form, "-").stdout
		var indented bytes.Buffer
		if err := json.Indent(&indented, []byte(result), "", "  "); err != nil {
			t.Fatal(err)
		}
		for _, text := range []string{result, indented.String()} {
			path := saveText(t, text)
			if e := runProcess(t, toolInstance, "verify", "-", path); e.code != 0 || !strings.HasPrefix(e.stdout, "valid: cost 3\n") {
				t.Errorf("verify of %s: got %v", text, e)
			}
			if e := runProcess(t, toolInstance, "--initial", path, "-"); !strings.Contains(e.stdout, "c initial gave cost 3;") {
				t.Errorf("--initial of %s: got %v", text, e)
			}
		}
		forged := saveText(t, strings.Replace(result, `"cost":3`, `"cost":2`, 1))
		if e := runProcess(t, toolInstance, "verify", "-", forged); e.code != 1 || !strings.Contains(e.stdout, "claims cost 2") {
			t.Errorf("a false cost: got %v", e)
		}
	}
}

func TestJSONListsFalsifiedClauses(t *testing.T) {
	for input, want := range map[string]string{
		toolInstance:                          "[2]",
		"4 -1 0\nh 1 0\n2 1 0\n0 -1 0\n7 0\n": "[1,4,5]",
		"3 1 0\n":                             "[]",
		"h 0\n3 1 0\n":                        "null",
	} {
		if e := runProcess(t, input, "--json", "-"); !strings.Contains(e.stdout, `"falsified":`+want) {
			t.Errorf("%q: got %v, want %s", input, e, want)
		}
	}
}
