package bench

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/internal/fileio/textfile"
)

const (
	runsFolder = "runs"
	// resultVersion is raised only by a change that an older reader would misread.
	// Version 2 has units, and is written only where there are any.
	resultVersion = 2

	maxNameLength = 100
	keyBytes      = 8
)

// store is a folder with two files for each run: its result and its trace.
type store string

// savedResult names its instance and solver for people; the file's name is what identifies it.
type savedResult struct {
	Version  int    `json:"version"`
	Instance string `json:"instance"`
	Solver   string `json:"solver"`
	result
}

// openStore refuses a folder that is in use for something else, whose files the outputs could replace.
func openStore(folder string) (store, error) {
	files, _ := os.ReadDir(folder)
	files = slices.DeleteFunc(files, func(file fs.DirEntry) bool { return file.Name() != csvName && file.Name() != pageName })
	if _, err := os.Stat(filepath.Join(folder, runsFolder)); err != nil && len(files) > 0 {
		return "", fmt.Errorf("%s holds a %s that is not from bench; choose another folder with --out", folder, files[0].Name())
	}
	return store(folder), os.MkdirAll(filepath.Join(folder, runsFolder), 0o777)
}

func (s store) resultPath(name string) string {
	return filepath.Join(string(s), runsFolder, name+".json")
}

func (s store) tracePath(name string) string {
	return filepath.Join(string(s), runsFolder, name+".jsonl")
}

// traceName returns the path of a trace within the folder, or "" if the run has none.
func (s store) traceName(name string) string {
	if _, err := os.Stat(s.tracePath(name)); err != nil {
		return ""
	}
	return path.Join(runsFolder, filepath.Base(s.tracePath(name)))
}

// load returns a result without a status if the run has not been made.
func (s store) load(name string) (result, error) {
	data, err := textfile.ReadFile(s.resultPath(name))
	if errors.Is(err, fs.ErrNotExist) {
		return result{}, nil
	} else if err != nil {
		return result{}, err
	}
	var saved savedResult
	if err := json.Unmarshal(data, &saved); err != nil {
		return result{}, fmt.Errorf("%s is damaged: %w", s.resultPath(name), err)
	}
	if saved.Version < 1 || saved.Version > resultVersion {
		return result{}, fmt.Errorf("%s has format version %d, and this slimsat reads up to %d", s.resultPath(name), saved.Version, resultVersion)
	}
	return saved.result, nil
}

// save is atomic, since another machine may be reading or writing the same result.
func (s store) save(j job) error {
	version := resultVersion
	if j.Units.IsZero() {
		version = 1
	}
	return saveJSON(s.resultPath(j.name), savedResult{version, j.Name, j.solver.Name, j.result})
}

func saveJSON(path string, value any) error {
	return atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(value) })
}

// runName hashes all that a result depends on, so that a stale one is never found.
func runName(instance Instance, instanceHash string, solver *Solver, limit time.Duration, seed uint64) string {
	key := sha256.Sum256(fmt.Appendf(nil, "%q %s %q %q %d %d", instance.Name, instanceHash, solver.Name, solver.identity, limit, seed))
	return fmt.Sprintf("%s.%s.%x", safeName(instance.Name), safeName(solver.Name), key[:keyBytes])
}

var unsafeCharacters = regexp.MustCompile(`^[^A-Za-z0-9]|[^A-Za-z0-9._-]`)

// safeName makes a file name that every system and every wrapper script can handle.
func safeName(name string) string {
	name = unsafeCharacters.ReplaceAllString(stem(path.Base(name)), "_")
	return name[:min(len(name), maxNameLength)]
}

func hashFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}
