package wcnf_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestValueNamesALiteralOutOfRange(t *testing.T) {
	for _, literal := range []int{0, 3, -3} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, fmt.Sprintf("literal %d is not in an assignment of 2", literal)) {
					t.Errorf("literal %d: got %s", literal, got)
				}
			}()
			wcnf.Assignment{true, false}.Value(literal)
		}()
	}
}

func TestNilIsAnError(t *testing.T) {
	wantError(t, wcnf.Write(io.Discard, nil, wcnf.WriteOptions{}), "the formula is nil")
	wantError(t, wcnf.Write(nil, mustRead(t, sample), wcnf.WriteOptions{}), "the writer is nil")
	_, err := wcnf.Read(nil, wcnf.ReadOptions{})
	wantError(t, err, "the reader is nil")
	s, err := wcnf.ReadBestSolution(strings.NewReader("v 1"), nil, wcnf.ReadOptions{})
	wantError(t, err, "the formula is nil")
	if s.Complete() {
		t.Error("no solution is a complete one")
	}
}
