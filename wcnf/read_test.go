package wcnf_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/slimsat/slimsat/wcnf"
)

const (
	sample     = "h 1 -2 0\n5 2 0\n"
	sampleRead = "2: h 1 -2, 5 2"
)

var acceptTests = []struct{ name, text, want string }{
	{"header-less", sample, sampleRead},
	{"old header", "p wcnf 2 2 9\n9 1 -2 0\n5 2 0\n", sampleRead},
	{"no top", "p wcnf 1 1\n999 1 0\n", "1: 999 1"},
	{"top of 2^63", "p wcnf 1 2 9223372036854775808\n9223372036854775808 1 0\n9223372036854775807 1 0\n", "1: h 1, 9223372036854775807 1"},
	{"top above 2^64", "p wcnf 1 2 100000000000000000000000\n100000000000000000000000 1 0\n3 1 0\n", "1: h 1, 3 1"},
	{"cnf", "p cnf 2 2\n1 -2 0\n2 0\n", "2: 1 1 -2, 1 2"},
	{"h under a header", "p wcnf 2 2 9\n" + sample, sampleRead},
	{"h in cnf", "p cnf 2 2\nh 1 0\n2 0\n", "2: h 1, 1 2"},
	{"unused variables", "p cnf 5 1\n2 0\n", "5: 1 2"},
	{"highest variable", "h -100000000 0", "100000000: h -100000000"},
	{"largest sum", "9223372036854775807 0\n9223372036854775807 0\n0 0\n", "0: 9223372036854775807, 9223372036854775807, 0"},
	{"kept as written", "0 1 1 -1 0\nh 0\n3 0\n", "1: 0 1 1 -1, h, 3"},
	{"declared empty", "p wcnf 0 0 0\n", "0: "},
	{"weights as floats", "3.0 1 0\n1e3 1 0\n2.50E+01 1 0\n0.0 1 0\n9007199254740993.0 1 0\n", "1: 3 1, 1000 1, 25 1, 0 1, 9007199254740993 1"},
	{"top as a float", "p wcnf 1 3 1e+20\n1e+20 1 0\n100000000000000000000 1 0\n4. 1 0\n", "1: h 1, h 1, 4 1"},
	{"wrapped before a negative literal", "3 1\n-2 3 0\n", "3: 3 1 -2 3"},
	{"wrapped, as the header confirms", "p wcnf 3 1\n3 1\n2 3 0\n", "3: 3 1 2 3"},
	{"empty clauses that the header confirms", "p cnf 3 3\n0 3 0 0\n", "3: 1, 1 3, 1"},
	{"empty hard clauses on one line", "h 0 h 1 0 h 0 c none\n", "1: h, h 1, h"},
	{"no final newline", "h 1 -2 0\n5 2 0", sampleRead},
	{"CRLF", "c x\r\nh 1 -2 0\r\n5 2 0\r\n", sampleRead},
	{"CR", "c x\rh 1 -2 0\r5 2 0\r", sampleRead},
	{"tabs and indents", "  c x\n\th\t1  -2\t0 \n\n 5 2 0\n\x1a", sampleRead},
	{"no-break spaces", "h\u00a01\u00a0-2 0\n5\u20032 0\n", sampleRead},
	{"upper case", "C x\nP WCNF 2 2 9\nH 1 -2 0\n5 2 0\n", sampleRead},
	{"signs and zeros", "h +1 -02 0\n+0000000000000000000000005 2 00\n", sampleRead},
	{"wrapped", "h\n1\nc within\n-2\n0 5\n2 0\n", sampleRead},
	{"one line", "h 1 -2 0 5 2 0", sampleRead},
	{"comment after a clause", "p wcnf 2 2 c two\nh 1 -2 0 c h 3 0\n5 2 0\n", sampleRead},
	{"any bytes in comments", "c\x00\xff\xfe\r h 3 0\ncomment\n" + sample, sampleRead},
	{"comment that looks like UTF-16", "c\x00a\x00b\x00c\x00d\x00e\x00f\x00g\x00h\x00i\x00\n" + sample, sampleRead},
	{"SATLIB trailer", "p cnf 2 1\n 1 -2 0\n%\n0\n\nc end\n", "2: 1 1 -2"},
	{"byte-order marks", "\ufeffh 1 -2 0\n\ufeff5 2 0\n", sampleRead},
	{"UTF-16LE", string(utf16LE("\ufeffc \u4e0a\r\n" + sample)), sampleRead},
	{"UTF-16BE", string(utf16BE("\ufeff" + sample)), sampleRead},
	{"UTF-16LE unmarked", string(utf16LE(sample)), sampleRead},
	{"UTF-16BE unmarked", string(utf16BE(sample)), sampleRead},
	{"UTF-32", string(encode(binary.LittleEndian, []rune("\ufeff"+sample))), sampleRead},
}

func TestReadAccepts(t *testing.T) {
	for _, test := range acceptTests {
		t.Run(test.name, func(t *testing.T) {
			opts := wcnf.ReadOptions{Warn: func(message string) { t.Error("warning:", message) }}
			for _, r := range []io.Reader{
				iotest.OneByteReader(strings.NewReader(test.text)),
				bytes.NewReader(gzipped(t, []byte(test.text))),
			} {
				f, err := wcnf.Read(r, opts)
				if err != nil {
					t.Fatal(err)
				}
				if got := show(f); got != test.want {
					t.Errorf("got %q, want %q", got, test.want)
				}
			}
		})
	}
}

var refuseTests = []struct{ text, want string }{
	{"2 1 0\n-3 1 0\n", `in:2: the file has no header and no "h", so this line may start with a negative weight (WCNF) or with a literal (CNF)`},
	{"1,000 1 0\n", `in:1: weight "1,000" has separators`},
	{"2,5 1 0\n", `in:1: weight "2,5" has separators`},
	{"1e19 1 0\n", "in:1: weight 10000000000000000000 is not below 2^63"},
	{"h 1 0\n-9223372036854775808 1 0\n", "in:2: weight 9223372036854775808 is not below 2^63"},
	{"p wcnf 3 2 100\n100 0 3 0\n4 -3 0\n", "in:2: 0 is no literal"},
	{"p wcnf 3 2 100\n100 3 0 2 0\n100 0 3 0\n", "in:2: 0 is no literal"},
	{"h 1 0\nh 0 1 2 0\n", "in:2: 0 is no literal"},
	{"h 0 -1 0\n", "in:1: 0 is no literal"},
	{"h 1 0 -2 0\n", "in:1: -2 follows a 0"},
	{"p cnf 3 1\n0 3 0\n", "in:2: 0 is no literal"},
	{"p cnf 3 2\n1 0\n3 0 0\n", "in:3: 0 is no literal"},
	{"h -1 0 0\n7 1 0\n2 2 0\n", "in:1: a second 0 follows"},
	{"p wcnf 1 2 9\r\n9 -1 0 0\r\n7 1 0\r\n", "in:2: a second 0 follows"},
	{"h -1 0 0", "in:1: a second 0 follows"},
	{"p wcnf 2 3 0\n0 1 2 0\n3 -1 0\n5 -2 0\n", "in:1: a top of 0"},
	{"9223372036854775808 1 0\n", "in:1: weight 9223372036854775808 is not below 2^63"},
	{"18446744073709551621 1 0\n", "in:1: weight 18446744073709551621 is not below 2^63"},
	{"p wcnf 1 1 100000000000000000001\n100000000000000000000 1 0\n", "in:2: weight 100000000000000000000 is not below 2^63"},
	{"9223372036854775807 0\n9223372036854775807 0\n1 0\n", "in:3: the soft weights sum to 2^64-1 or more"},
	{"c\r\n\r\nhello\r\n", `in:3: unexpected "hello" where a clause should start`},
	{"c\r\rhello\r", `in:3: unexpected "hello"`},
	{"h 1 0 cat\n", `in:1: unexpected "cat"`},
	{"h 1 x2 0\n", `in:1: "x2" is not a literal`},
	{"h 1-2 0\n", `in:1: "1-2" is not a literal`},
	{"h 1 - 2 0\n", `in:1: "-" is not a literal`},
	{"h \u22121 0\n", `in:1: "\u22121" is not a literal`},
	{"h 1 -0\n", `in:1: "-0" is not a literal`},
	{"h " + strings.Repeat("0", 200) + "1 0", "is not a literal"},
	{"h 1 2\nh 3 0\n", `in:2: unexpected "h" inside the clause that starts on line 1; end that clause with 0`},
	{"h 1 0\n4 1\n2\n\n", "in:3: the input ends inside the clause that starts on line 2"},
	{"h 1 0\n4", "in:2: the input ends inside the clause"},
	{"h 100000001 0\n", "in:1: variable 100000001 is above the limit of 100000000"},
	{"h -18446744073709551617 0\n", "18446744073709551617 is above the limit"},
	{"p cnf 100000001 0\n", "in:1: the header declares 100000001 variables"},
	{"p\ncnf 1 1\n", "in:1: the header names no format"},
	{"p edge 1 1\n", `in:1: unknown format "edge"`},
	{"p wcnf 3\n1 1 0\n", "in:1: the header lacks a count"},
	{"p cnf 1 1 1 0\n", `in:1: unexpected "1" in the header`},
	{"p wcnf 1 1 -5\n", `in:1: unexpected "-5" in the header`},
	{"p cnf 1 0\np cnf 1 0\n", "in:2: a second header"},
	{"1 1 0\np cnf 1 1\n", "in:2: the header comes after a clause"},
	{"% a remark\nh 1 0\n", `in:1: "a" follows the "%"`},
	{"h 1 0\n%\n0\n3 1 0\n", `in:4: "3" follows the "%" that ends the instance on line 2`},
	{"PK\x03\x04", "in: found an archive (zip) in place of text; unpack it first"},
	{"c.wcnf" + strings.Repeat("\x00", 251) + "ustar\x0000", "in: found an archive (tar)"},
}

func TestReadRefuses(t *testing.T) {
	for _, test := range refuseTests {
		_, err := wcnf.Read(strings.NewReader(test.text), wcnf.ReadOptions{Name: "in"})
		wantError(t, err, test.want)
	}
}

func TestReadWarnsOfWrongCounts(t *testing.T) {
	var got []string
	opts := wcnf.ReadOptions{Name: "in", Warn: func(message string) { got = append(got, message) }}
	f, err := wcnf.Read(strings.NewReader("c\np cnf 1 7\n1 -3 0\n"), opts)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"in:2: the header declares 1 variables, but variable 3 occurs",
		"in:2: the header declares 7 clauses, but the file has 1",
	}
	if !slices.Equal(got, want) || show(f) != "3: 1 1 -3" {
		t.Errorf("got %s with warnings %q", show(f), got)
	}
}

func TestReadHardCNF(t *testing.T) {
	for text, want := range map[string]string{"p cnf 2 2\n1 -2 0\n2 0\n": "2: h 1 -2, h 2", sample: sampleRead} {
		f, err := wcnf.Read(strings.NewReader(text), wcnf.ReadOptions{HardCNF: true})
		if err != nil || show(f) != want {
			t.Errorf("%q was not read as %q (error: %v)", text, want, err)
		}
	}
}

func TestReadReportsLines(t *testing.T) {
	var got []int
	opts := wcnf.ReadOptions{OnClause: func(line int) { got = append(got, line) }}
	_, err := wcnf.Read(strings.NewReader("c\nh 1 0 2\n1\n0\n\nh\n0\n"), opts)
	if want := []int{2, 2, 6}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got lines %v and error %v, want %v", got, err, want)
	}
}

func TestReadAcrossBufferEnds(t *testing.T) {
	const tail = "\nh 12345 -678 0\u00a09223372036854775807 9 0"
	for padding := 64<<10 - 320; padding < 64<<10+8; padding++ {
		for _, lead := range []string{strings.Repeat("c", padding), strings.Repeat(" ", padding)} {
			if got := show(mustRead(t, lead+tail)); got != "12345: h 12345 -678, 9223372036854775807 9" {
				t.Fatalf("after %d bytes: got %q", padding, got)
			}
		}
	}
}

func TestReadPassesOnFailures(t *testing.T) {
	errCable := errors.New("cable unplugged")
	text := mustWrite(t, randomFormula(1000), wcnf.WriteOptions{})
	for _, data := range [][]byte{nil, text, text[:len(text)-3], gzipped(t, text)[:1000]} {
		_, err := wcnf.Read(io.MultiReader(bytes.NewReader(data), iotest.ErrReader(errCable)), wcnf.ReadOptions{})
		if !errors.Is(err, errCable) || strings.Contains(err.Error(), "broken") {
			t.Errorf("after %d bytes: got error %v", len(data), err)
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "misnamed.xz")
	if _, err := wcnf.ReadFile(path, wcnf.ReadOptions{}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got error %v for a missing file", err)
	}
	want := randomFormula(2000)
	text := string(mustWrite(t, want, wcnf.WriteOptions{}))
	// These layouts make the guess of the formula's size right, too low and too high.
	for _, layout := range []string{text, strings.Join(strings.Fields(text), "\t"), strings.ReplaceAll(text, " ", "    \n")} {
		writeFile(t, path, []byte(layout))
		if f, err := wcnf.ReadFile(path, wcnf.ReadOptions{}); err != nil || showClauses(f) != showClauses(want) {
			t.Errorf("the formula was misread (error: %v)", err)
		}
	}
	writeFile(t, path, []byte("oops"))
	_, err := wcnf.ReadFile(path, wcnf.ReadOptions{})
	wantError(t, err, path+":1: ")
}

func TestReadLeavesLittleGarbage(t *testing.T) {
	f := randomFormula(1_000_000)
	text, path := mustWrite(t, f, wcnf.WriteOptions{}), filepath.Join(t.TempDir(), "big.wcnf")
	writeFile(t, path, text)
	allocatedPerKept := func(read func() (*wcnf.Formula, error)) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if _, err := read(); err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(4*f.NumLits()+12*f.NumClauses())
	}
	file := allocatedPerKept(func() (*wcnf.Formula, error) { return wcnf.ReadFile(path, wcnf.ReadOptions{}) })
	stream := allocatedPerKept(func() (*wcnf.Formula, error) { return wcnf.Read(bytes.NewReader(text), wcnf.ReadOptions{}) })
	if file > 1.1 || stream > 2.2 {
		t.Errorf("allocated %.2f times the formula's size for a file, and %.2f times for a stream", file, stream)
	}
}

func writeFile(t testing.TB, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o644); err != nil {
		t.Fatal(err)
	}
}

// randomFormula has clauses of 1 to 5 literals, a quarter of them soft.
func randomFormula(numClauses int) *wcnf.Formula {
	rng := rand.New(rand.NewPCG(1, 0))
	var b wcnf.Builder
	lits := make([]wcnf.Lit, 5)
	for range numClauses {
		weight := wcnf.Hard
		if rng.IntN(4) == 0 {
			weight = 1 + rng.Uint64N(1000)
		}
		for i := range lits {
			lits[i] = wcnf.Lit(rng.IntN(numClauses / 2))
		}
		b.Add(weight, lits[:1+rng.IntN(5)]...)
	}
	f, err := b.Build()
	if err != nil {
		panic(err)
	}
	return f
}

func BenchmarkReadFile(b *testing.B) {
	run := func(name string, numClauses int, compression wcnf.Compression) {
		b.Run(name, func(b *testing.B) {
			f, path := randomFormula(numClauses), filepath.Join(b.TempDir(), "random.wcnf")
			writeFile(b, path, mustWrite(b, f, wcnf.WriteOptions{Compression: compression}))
			b.SetBytes(int64(len(mustWrite(b, f, wcnf.WriteOptions{}))))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := wcnf.ReadFile(path, wcnf.ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("plain", 2_000_000, "")
	for _, compression := range []wcnf.Compression{wcnf.Zstd, wcnf.Gzip, wcnf.XZ} {
		run(string(compression), 200_000, compression) // compressing more would take long
	}
}

// FuzzRead checks that whatever is read is sound, and survives being written.
func FuzzRead(f *testing.F) {
	for _, test := range acceptTests {
		f.Add([]byte(test.text))
	}
	for _, test := range refuseTests {
		f.Add([]byte(test.text))
	}
	for _, data := range archives(f) {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		read, err := wcnf.Read(bytes.NewReader(data), wcnf.ReadOptions{MaxClauses: 1000, MaxLits: 10_000})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "input:") {
				t.Fatalf("the error does not name the input: %v", err)
			}
			return
		}
		var b wcnf.Builder
		for c := range read.NumClauses() {
			b.Add(read.Weight(c), read.Clause(c)...)
		}
		built, err := b.Build()
		if err != nil || built.NumVars() > read.NumVars() || built.NumHard() != read.NumHard() || built.SoftWeight() != read.SoftWeight() {
			t.Fatalf("a Builder disagrees about %s (error: %v)", show(read), err)
		}
		if again := mustRead(t, string(mustWrite(t, read, wcnf.WriteOptions{Dialect: wcnf.OldWCNF}))); show(again) != show(read) {
			t.Fatalf("%s came back as %s", show(read), show(again))
		}
	})
}
