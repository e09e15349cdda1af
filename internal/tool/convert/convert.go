// Package convert chooses an instance's output format, and saves it without risk to the old file.
package convert

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

var (
	dialects     = map[string]wcnf.Dialect{"wcnf": wcnf.Headerless, "old": wcnf.OldWCNF, "cnf": wcnf.CNF, "opb": wcnf.OPB}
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
	switch filepath.Ext(path) {
	case ".cnf":
		opts.Dialect = wcnf.CNF
	case ".opb":
		opts.Dialect = wcnf.OPB
	}
	var known bool
	if dialect != "" {
		if opts.Dialect, known = dialects[dialect]; !known {
			return opts, fmt.Errorf("unknown dialect %q; choose wcnf, old, cnf or opb", dialect)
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
