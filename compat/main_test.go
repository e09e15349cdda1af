//go:build unix

// These tests hold slimsat to the release of commit e9345da: its flags, names and keys are still
// accepted, and the files that it wrote, which are in testdata, open whole. They see only what a
// user sees, the built command and the public packages, so no change inside should touch them.
// .ci/run checks the Go API against testdata/api.zip.
package compat_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// bin is the folder of the built command.
var bin string

func TestMain(m *testing.M) {
	var err error
	if bin, err = os.MkdirTemp("", "slimsat-compat"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(bin)
	m.Run()
}

var build = sync.OnceValue(func() error {
	if output, err := exec.Command("go", "build", "-pgo=off", "-o", bin, "../cmd/slimsat").CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	// go test repeats a cached result until a file or folder that the test has read changes.
	return filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && entry.Name() == ".git" {
			return fs.SkipDir
		}
		return nil
	})
})

// folder is a user's folder: a copy of testdata, with slimsat on PATH.
type folder struct {
	*testing.T
	path string
}

func newFolder(t *testing.T) folder {
	t.Helper()
	f := folder{t, t.TempDir()}
	if err := errors.Join(build(), os.CopyFS(f.path, os.DirFS("testdata")), os.Chmod(filepath.Join(f.path, "solver"), 0o755)); err != nil {
		t.Fatal(err)
	}
	return f
}

// expect runs a line of shell, checks its exit code and that it printed each text, and returns its standard output.
func (f folder) expect(line string, code int, texts ...string) string {
	f.Helper()
	var stdout, stderr strings.Builder
	shell := exec.Command("sh", "-c", line)
	shell.Dir, shell.Stdout, shell.Stderr = f.path, &stdout, &stderr
	shell.Env = append(os.Environ(), "PATH="+bin+":"+os.Getenv("PATH"))
	shell.Run()
	output := stdout.String() + stderr.String()
	if got := shell.ProcessState.ExitCode(); got != code {
		f.Errorf("%s\nexited with %d, want %d:\n%.1000s", line, got, code, output)
		return stdout.String()
	}
	for _, text := range texts {
		if !strings.Contains(output, text) {
			f.Errorf("%s\ndid not print %.100q:\n%.1000s", line, text, output)
		}
	}
	return stdout.String()
}

// stored returns the names of the matching files in testdata, of which there must be some.
func stored(t *testing.T, pattern string) []string {
	t.Helper()
	names, _ := fs.Glob(os.DirFS("testdata"), pattern)
	if len(names) == 0 {
		t.Fatalf("testdata has no %s", pattern)
	}
	return names
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// stem is a file's name up to its first dot.
func stem(path string) string {
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	return name
}
