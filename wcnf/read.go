package wcnf

import (
	"bytes"
	"cmp"
	"io"
	"math"
	"os"
)

const (
	defaultMaxClauses = 100_000_000
	defaultMaxLits    = 500_000_000
)

// ReadOptions adjusts how an instance is read. The zero value is ready to use.
type ReadOptions struct {
	// Name stands for the input in errors and warnings. ReadFile defaults it to the path.
	Name string
	// Warn, if set, hears of what is legal but may be a slip, such as a wrong count in the header.
	Warn func(message string)
	// HardCNF makes the clauses of a "p cnf" file hard, instead of soft with weight 1.
	HardCNF bool
	// OnClause, if set, is called for each clause in order, with the line on which it starts.
	OnClause func(line int)
	// OnSum is to sums what OnClause is to clauses.
	OnSum func(line int)
	// OnStatement, if set, is called for each of the file's constraints in order, and for an objective or "soft:".
	OnStatement func(Statement)
	// OnHeader, if set, is called with the dialect that a "p" line declares.
	OnHeader func(Dialect)
	// Copy, if set, receives the text as it is read: unpacked, and in UTF-8 if it was in UTF-16 or UTF-32.
	Copy io.Writer
	// MaxClauses limits the number of clauses and sums. Zero means 100 million.
	MaxClauses int
	// MaxLits limits the summed length of all clauses and sums. Zero means 500 million.
	MaxLits int
}

// Statement says where a part of an instance is written.
type Statement struct {
	// Position is a constraint's, as Formula.Position counts them, or 0 for an objective or "soft:".
	Position int
	// Line is the one on which it starts.
	Line int
	// Start and End are offsets into the text that ReadOptions.Copy receives. Comment lines may lie between them.
	Start, End int64
}

// ReadFile reads the instance in a file, as Read does.
func ReadFile(path string, opts ReadOptions) (*Formula, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	opts.Name = cmp.Or(opts.Name, path)
	return Read(file, opts)
}

// Read reads an instance in any Dialect, either plain or
// compressed with gzip, xz, bzip2 or zstd. It detects all of that from the content.
// Clauses are kept as written, in input order. An error names the line and the fix.
//
// Where a file's objective is negative, not whole or maximized, Formula.Units says what the
// costs stand for. Formula.Name and Formula.NumInputVars relate the variables to an OPB file's.
func Read(r io.Reader, opts ReadOptions) (*Formula, error) {
	opts.MaxClauses = min(cmp.Or(opts.MaxClauses, defaultMaxClauses), math.MaxInt32-1)
	opts.MaxLits = min(cmp.Or(opts.MaxLits, defaultMaxLits), math.MaxInt32)
	lines, spaces := survey(r)
	s, err := newScanner(r, opts)
	if err != nil {
		return nil, err
	}
	if s.more() && s.startsOPB() {
		return readOPB(s, opts)
	}
	p := &parser{scanner: s, opts: opts, lines: lines, spaces: spaces}
	if err := p.parse(); err != nil {
		return nil, err
	}
	return p.formula(), nil
}

// survey counts the lines and spaces of a plain file on disk, which costs little
// and foretells the formula's size. For any other input it returns zeros.
func survey(r io.Reader) (lines, spaces int) {
	const largest = math.MaxInt32 // a refusal must not wait for a longer survey
	file, ok := r.(*os.File)
	if !ok {
		return 0, 0
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() || info.Size() > largest {
		return 0, 0
	}
	buf := make([]byte, bufferSize)
	for at := int64(0); at < info.Size(); at += bufferSize {
		n, _ := file.ReadAt(buf, at) // the parser will meet any error again
		if at == 0 && compressionOf(buf[:n]) != "" {
			return 0, 0
		}
		lines += bytes.Count(buf[:n], []byte{'\n'})
		spaces += bytes.Count(buf[:n], []byte{' '})
	}
	return lines, spaces
}
