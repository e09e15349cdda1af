//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"testing"
)

func TestWriteIsWholeOrNothingBehindALink(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.WriteFile("file", []byte("old"), 0o600), os.Chmod("file", 0o660), os.Symlink("file", "link")); err != nil {
		t.Fatal(err)
	}
	for _, step := range []struct {
		err  error
		want string
	}{{io.ErrShortWrite, "old"}, {nil, "new"}} {
		err := Write("link", func(w io.Writer) error {
			io.WriteString(w, "new")
			return step.err
		})
		text, _ := os.ReadFile("file")
		files, _ := os.ReadDir(".")
		info, _ := os.Stat("file")
		if err != step.err || string(text) != step.want || len(files) != 2 || info.Mode() != 0o660 {
			t.Errorf("got %v and %q with mode %v, among %v", err, text, info.Mode(), files)
		}
	}
}
