package textfile

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestNewReader(t *testing.T) {
	for _, text := range []string{"a\n\nb", "a\r\n\r\nb", "a\r\rb", "\ufeffa\n\rb", "\xff\xfea\x00\r\x00\n\x00\n\x00b\x00"} {
		got, err := io.ReadAll(iotest.OneByteReader(NewReader(strings.NewReader(text))))
		if err != nil || string(got) != "a\n\nb" {
			t.Errorf("%q: got %q and error %v", text, got, err)
		}
	}
}
