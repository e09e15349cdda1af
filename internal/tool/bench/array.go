package bench

import (
	"crypto/rand"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/internal/fileio/textfile"
)

const (
	// slurmFolder has a folder for each job array, and the copies of slimsat that their tasks run.
	slurmFolder                = "slurm"
	arrayPrefix, programPrefix = "slimsat-", "program-"
	arrayFile, ordersFile      = "array.json", "orders.gob"
	arrayVersion               = 1
)

// array records a job array. It is saved before the submission, so that no job is ever without a record.
type array struct {
	// name is that of its folder, and of its job.
	name, folder string

	Version int    `json:"version"`
	Cluster string `json:"cluster"`
	// Job is 0 until Slurm is known to have accepted it.
	Job       int       `json:"job"`
	Submitted time.Time `json:"submitted"`
	Program   string    `json:"program"`
	// Runs names the run of each task.
	Runs []string `json:"runs"`
}

func (s store) slurmPath(name string) string { return filepath.Join(string(s), slurmFolder, name) }

// createArray fills in the name and the version, and saves the array with its orders.
func (s store) createArray(a *array, o orders) error {
	a.name, a.Version = arrayPrefix+strings.ToLower(rand.Text()[:12]), arrayVersion
	a.folder = s.slurmPath(a.name)
	if err := os.Mkdir(a.folder, 0o777); err != nil {
		return err
	}
	if err := atomicfile.Write(filepath.Join(a.folder, ordersFile), func(w io.Writer) error { return gob.NewEncoder(w).Encode(o) }); err != nil {
		return err
	}
	return a.save()
}

func (a *array) save() error { return saveJSON(filepath.Join(a.folder, arrayFile), a) }

// readArrays returns the arrays by name. It does not read a known one again once that has a job.
// One that cannot be read is an error, since its runs may be in the queue.
func (s store) readArrays(known map[string]*array) (map[string]*array, error) {
	files, err := os.ReadDir(s.slurmPath(""))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	arrays := map[string]*array{}
	for _, file := range files {
		a := known[file.Name()]
		if !file.IsDir() || !strings.HasPrefix(file.Name(), arrayPrefix) {
			continue
		} else if a == nil || a.Job == 0 {
			a = &array{name: file.Name(), folder: s.slurmPath(file.Name())}
			if err := a.read(); errors.Is(err, fs.ErrNotExist) {
				continue
			} else if err != nil {
				return nil, fmt.Errorf("%w; once no job named %s is in the queue, remove that folder", err, a.name)
			}
		}
		arrays[a.name] = a
	}
	return arrays, nil
}

func (a *array) read() error {
	path := filepath.Join(a.folder, arrayFile)
	data, err := textfile.ReadFile(path)
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, a); err != nil {
		return fmt.Errorf("%s is damaged: %w", path, err)
	}
	if a.Version != arrayVersion {
		return fmt.Errorf("%s has format version %d, and this slimsat reads up to %d", path, a.Version, arrayVersion)
	}
	return nil
}

// copyProgram puts this slimsat where the nodes can see it, and where a new build does not replace it.
func (s store) copyProgram(name string) (string, error) {
	if _, err := os.Stat(s.slurmPath(name)); name != "" && err == nil {
		return name, nil
	}
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	hash, err := hashFile(self)
	if err != nil {
		return "", err
	}
	name = programPrefix + hash[:2*keyBytes]
	if _, err = os.Stat(s.slurmPath(name)); err != nil {
		if err = os.MkdirAll(s.slurmPath(""), 0o777); err == nil {
			err = copyFile(s.slurmPath(name), self)
		}
	}
	if info, statErr := os.Stat(s.slurmPath(name)); statErr == nil && info.Mode()&0o100 == 0 {
		err = os.Chmod(s.slurmPath(name), info.Mode()|info.Mode()&0o444>>2) // whoever may read it may run it
	}
	return name, err
}

func copyFile(to, from string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	return atomicfile.Write(to, func(w io.Writer) error {
		_, err := io.Copy(w, source)
		return err
	})
}

// tidy removes each array whose runs are all saved or left to a later one, and the programs that none needs.
// So the logs of a failure stay until it has been tried again.
func (s store) tidy() {
	arrays, err := s.readArrays(nil)
	if err != nil {
		return
	}
	latest, needed := map[string]int{}, map[string]bool{}
	for _, a := range arrays {
		for _, name := range a.Runs {
			latest[name] = max(latest[name], a.Job)
		}
	}
	for _, a := range arrays {
		job := a.Job
		if job == 0 && time.Since(a.Submitted) < defaultLag { // another session may be submitting it
			job = math.MaxInt
		}
		if slices.ContainsFunc(a.Runs, func(name string) bool { return latest[name] <= job && !s.has(name) }) {
			needed[a.Program] = true
		} else {
			os.RemoveAll(a.folder)
		}
	}
	files, _ := os.ReadDir(s.slurmPath(""))
	for _, file := range files {
		if strings.HasPrefix(file.Name(), programPrefix) && !needed[file.Name()] {
			os.Remove(s.slurmPath(file.Name()))
		}
	}
	os.Remove(s.slurmPath("")) // if it is empty
}

func (s store) has(name string) bool {
	r, _ := s.load(name)
	return r.Status.final()
}
