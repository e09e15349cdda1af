// Package convert chooses an instance's output format, and saves it without risk to the old file.
package convert

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

var (
	dialects     = map[string]wcnf.Dialect{"wcnf": wcnf.Headerless, "old": wcnf.OldWCNF, "cnf": wcnf.CNF}
	compressions = map[string]wcnf.Compression{"none": "", "gzip": wcnf.Gzip, "xz": wcnf.XZ, "zstd": wcnf.Zstd, "bzip2": wcnf.Bzip2}
	extensions   = map[string]wcnf.Compression{".gz": wcnf.Gzip, ".xz": wcnf.XZ, ".zst": wcnf.Zstd, ".zstd": wcnf.Zstd, ".bz2": wcnf.Bzip2}
)

// Format returns the named dialect and compression. An empty name leaves the choice to the path's ending.
func Format(path, dialect, compression string) (wcnf.WriteOptions, error) {
	var opts wcnf.WriteOptions
	path = strings.ToLower(path)
	if ext := filepath.Ext(path); extensions[ext] != "" {
		opts.Compression, path = extensions[ext], strings.TrimSuffix(path, ext)
	}
	if filepath.Ext(path) == ".cnf" {
		opts.Dialect = wcnf.CNF
	}
	var known bool
	if dialect != "" {
		if opts.Dialect, known = dialects[dialect]; !known {
			return opts, fmt.Errorf("unknown dialect %q; choose wcnf, old or cnf", dialect)
		}
	}
	if compression != "" {
		if opts.Compression, known = compressions[compression]; !known {
			return opts, fmt.Errorf("unknown compression %q; choose none, gzip, xz or zstd", compression)
		}
	}
	return opts, nil
}

// LostVars returns how many of f's variables a dialect cannot express:
// without a header, those above the highest that occurs.
func LostVars(f *wcnf.Formula, dialect wcnf.Dialect) int {
	if dialect != wcnf.Headerless {
		return 0
	}
	kept := 0
	for c := range f.NumClauses() {
		for _, l := range f.Clause(c) {
			kept = max(kept, int(l.Var())+1)
		}
	}
	return f.NumVars() - kept
}

// Save writes f beside path and then renames it. So a failure leaves any old
// file as it was, and no half instance that a solver could take for a whole one.
func Save(path string, f *wcnf.Formula, opts wcnf.WriteOptions) error {
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a pipe or device must not be replaced
		return write(path, 0, 0, f, opts)
	}
	mode := fs.FileMode(0o666)
	if err == nil {
		mode = old.Mode().Perm()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	draft := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	if err = write(draft, os.O_CREATE|os.O_EXCL, mode, f, opts); err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil && !errors.Is(err, fs.ErrExist) {
		os.Remove(draft)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok { // the draft's name would puzzle
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	}
	return err
}

func write(path string, flag int, mode fs.FileMode, f *wcnf.Formula, opts wcnf.WriteOptions) error {
	file, err := os.OpenFile(path, os.O_WRONLY|flag, mode)
	if err != nil {
		return err
	}
	return errors.Join(wcnf.Write(file, f, opts), file.Close())
}
