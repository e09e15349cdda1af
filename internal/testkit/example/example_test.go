package example

import (
	"bytes"
	"flag"
	"os"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

var update = flag.Bool("update", false, "rewrite testdata/exams.wcnf")

func TestTheShippedExampleIsCurrent(t *testing.T) {
	const path = "../../../testdata/exams.wcnf"
	want := bytes.NewBufferString("c 120 exams on 6 days; a clash costs its students. Made by internal/testkit/example.\n")
	if err := wcnf.Write(want, Exams(120, 1), wcnf.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	if *update {
		if err := os.WriteFile(path, want.Bytes(), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(path)
	if err != nil || !bytes.Equal(bytes.ReplaceAll(got, []byte("\r"), nil), want.Bytes()) {
		t.Errorf("%s is out of date (%v); run this test with -update", path, err)
	}
}
