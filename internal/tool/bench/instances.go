package bench

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/wcnf"
)

// Instance is a file to run the solvers on.
type Instance struct {
	// Name is the path from the folder that was searched, with forward slashes.
	Name, Path string
	// Known is the best cost known beforehand, in the file's units, or "".
	Known string
}

var ending = regexp.MustCompile(`(?i)\.(w?cnf[p+]?|knf|opb|pb|wbo)(\.(gz|xz|bz2|zst))?$`)

// stem drops the endings that name the format and the compression.
func stem(name string) string { return ending.ReplaceAllString(name, "") }

// Find returns the instances in a folder and below it, in order of name. It also accepts a single file.
func Find(folder string) ([]Instance, error) {
	info, err := os.Stat(folder)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return []Instance{{Name: filepath.Base(folder), Path: folder}}, nil
	}
	instances, err := findBelow(folder, "", []os.FileInfo{info})
	if err == nil && len(instances) == 0 {
		err = fmt.Errorf("%s holds no .wcnf, .cnf, .opb, .wbo, .knf or .cnfp file, plain or compressed", folder)
	}
	return instances, err
}

// findBelow follows links, of which suites are often made, unless they lead back to a folder above.
func findBelow(folder, prefix string, above []os.FileInfo) (instances []Instance, err error) {
	files, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, file := range files {
		if strings.HasPrefix(file.Name(), ".") {
			continue
		}
		found := Instance{Name: path.Join(prefix, file.Name()), Path: filepath.Join(folder, file.Name())}
		info, err := os.Stat(found.Path)
		switch {
		case err != nil || info.Mode().IsRegular(): // a broken link is reported when it is read
			if ending.MatchString(found.Name) {
				instances = append(instances, found)
			}
		case info.IsDir() && !slices.ContainsFunc(above, func(other os.FileInfo) bool { return os.SameFile(info, other) }):
			below, err := findBelow(found.Path, found.Name, append(above, info))
			if err != nil {
				return nil, err
			}
			instances = append(instances, below...)
		}
	}
	return instances, nil
}

// problem is an instance that has been read.
type problem struct {
	Instance
	formula *wcnf.Formula
	lines   []int // on which each constraint starts
	err     error
}

func readProblem(instance Instance, warn func(string)) problem {
	p := problem{Instance: instance}
	opts := wcnf.ReadOptions{Warn: warn}
	lines := verify.TrackLines(&opts)
	p.formula, p.err = wcnf.ReadFile(instance.Path, opts)
	p.lines = lines()
	return p
}
