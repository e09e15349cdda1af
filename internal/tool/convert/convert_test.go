package convert_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/internal/tool/convert"
	"github.com/slimsat/slimsat/wcnf"
)

func TestFormat(t *testing.T) {
	for args, want := range map[[3]string]wcnf.WriteOptions{
		{"-", "", ""}:                {},
		{"a.wcnf.xz", "", ""}:        {Compression: wcnf.XZ},
		{"A.CNF.GZ", "", ""}:         {Dialect: wcnf.CNF, Compression: wcnf.Gzip},
		{"a.cnf.zst", "old", "none"}: {Dialect: wcnf.OldWCNF},
		{"a.cnf", "wcnf", "zstd"}:    {Compression: wcnf.Zstd},
	} {
		if got, err := convert.Format(args[0], args[1], args[2]); got != want || err != nil {
			t.Errorf("%q: got %+v and error %v, want %+v", args, got, err, want)
		}
	}
}

func TestSaveKeepsTheOldFileOnFailure(t *testing.T) {
	f, err := wcnf.Read(strings.NewReader("5 1 0"), wcnf.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, "out")
	if err := (&convert.Plan{Formula: f, Options: wcnf.WriteOptions{}}).Save(path); err != nil {
		t.Fatal(err)
	}
	if err := (&convert.Plan{Formula: f, Options: wcnf.WriteOptions{Dialect: wcnf.CNF}}).Save(path); err == nil {
		t.Error("a weight was written as CNF")
	}
	text, _ := os.ReadFile(path)
	if files, _ := os.ReadDir(dir); string(text) != "5 1 0\n" || len(files) != 1 {
		t.Errorf("the file holds %q, and its folder %v", text, files)
	}

	nowhere := filepath.Join(dir, "missing", "out")
	if err := (&convert.Plan{Formula: f, Options: wcnf.WriteOptions{}}).Save(nowhere); err == nil || !strings.Contains(err.Error(), nowhere+":") {
		t.Errorf("got error %v for a missing folder", err)
	}
}
