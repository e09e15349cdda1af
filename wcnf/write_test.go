package wcnf_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/slimsat/slimsat/internal/testkit/brute"
	"github.com/slimsat/slimsat/wcnf"
)

func TestWriteDialects(t *testing.T) {
	for _, test := range []struct {
		in   string
		opts wcnf.WriteOptions
		want string
	}{
		{"h 1 -2 0 5 2 0 0 0", wcnf.WriteOptions{}, "h 1 -2 0\n5 2 0\n0 0\n"},
		{"h 1 -2 0 5 2 0", wcnf.WriteOptions{Dialect: wcnf.OldWCNF}, "p wcnf 2 2 6\n6 1 -2 0\n5 2 0\n"},
		{"1 1 -2 0 1 0", wcnf.WriteOptions{Dialect: wcnf.CNF}, "p cnf 2 2\n1 -2 0\n0\n"},
		{"h 1 -2 0", wcnf.WriteOptions{Dialect: wcnf.CNF, HardCNF: true}, "p cnf 2 1\n1 -2 0\n"},
		{"", wcnf.WriteOptions{Dialect: wcnf.OldWCNF}, "p wcnf 0 0 1\n"},
	} {
		if got := string(mustWrite(t, mustRead(t, test.in), test.opts)); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestWriteRefusesBeforeWriting(t *testing.T) {
	f := mustRead(t, "1 1 0 2 2 0 h 1 2 0")
	for want, opts := range map[string]wcnf.WriteOptions{
		"clause 2 has weight 2":             {Dialect: wcnf.CNF, Compression: wcnf.XZ},
		"clause 1 is soft":                  {Dialect: wcnf.CNF, HardCNF: true},
		"bzip2 can be read but not written": {Compression: wcnf.Bzip2},
		`unknown compression "rar"`:         {Compression: "rar"},
		"unknown dialect":                   {Dialect: 9},
	} {
		var out bytes.Buffer
		wantError(t, wcnf.Write(&out, f, opts), want)
		if out.Len() > 0 {
			t.Errorf("%s: wrote %q", want, out.Bytes())
		}
	}
}

func TestWriteThenRead(t *testing.T) {
	compressions := []wcnf.Compression{"", wcnf.Gzip, wcnf.XZ, wcnf.Zstd}
	formulas := []*wcnf.Formula{
		mustRead(t, ""),
		mustRead(t, "9223372036854775807 1 0 9223372036854775807 -1 0 h 2 0"), // top is 2^64-1
	}
	for seed := range uint64(20) {
		formulas = append(formulas, brute.Formula(seed, 30))
	}
	for i, f := range formulas {
		for _, compression := range compressions {
			old := mustRead(t, string(mustWrite(t, f, wcnf.WriteOptions{Dialect: wcnf.OldWCNF, Compression: compression})))
			headerless := mustRead(t, string(mustWrite(t, f, wcnf.WriteOptions{Compression: compression})))
			if show(old) != show(f) || showClauses(headerless) != showClauses(f) || old.SoftWeight() != f.SoftWeight() || old.NumHard() != f.NumHard() {
				t.Fatalf("formula %d changed on its way through %q", i, compression)
			}
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("no space left")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteReportsFailure(t *testing.T) {
	for _, compression := range []wcnf.Compression{"", wcnf.Gzip, wcnf.XZ, wcnf.Zstd} {
		if err := wcnf.Write(fullDisk{}, mustRead(t, "h 1 0"), wcnf.WriteOptions{Compression: compression}); !errors.Is(err, errFull) {
			t.Errorf("%q: got error %v", compression, err)
		}
	}
}
