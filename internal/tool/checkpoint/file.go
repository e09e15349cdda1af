package checkpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/slimsat/slimsat/wcnf"
)

// A draft is the next checkpoint while it is being written. Each has a name
// of its own, so that runs that share a checkpoint cannot mix their bytes.
const draftFormat = "%s.draft-%08x"

var draftSuffix = regexp.MustCompile(`^\.draft-[0-9a-f]{8}$`)

// File is the checkpoint of one formula.
type File struct {
	name     string // as the user gave it
	path     string // behind any symbolic links
	formula  *wcnf.Formula
	instance string

	write func(w io.Writer, instance string, s Solution) error // tests fill the disk here
}

// Open returns the checkpoint at path and the solution in it, which is nil if there is none yet.
// It refuses, and leaves alone, any file that is neither empty nor a sound checkpoint of f.
func Open(path string, f *wcnf.Formula) (*File, *Solution, error) {
	c := &File{name: path, path: resolve(path), formula: f, instance: fingerprint(f), write: encode}
	saved, err := c.read(true)
	if err != nil {
		return nil, nil, err
	}
	// A wrong folder should show now and not after hours. A full disk may yet clear.
	if draft, err := c.createDraft(); err == nil {
		draft.Close()
	} else if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil, nil, c.failure("write", err)
	}
	c.removeDrafts()
	return c, saved, nil
}

// resolve follows symbolic links, even to a file that does not exist yet.
func resolve(path string) string {
	const maxLinks = 40
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return path
}

func (c *File) read(withModel bool) (*Solution, error) {
	info, err := os.Stat(c.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, c.failure("read", err)
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("the checkpoint %s is not a regular file", c.name)
	case info.Size() == 0: // as mktemp leaves it
		return nil, nil
	}
	file, err := os.Open(c.path)
	if err != nil {
		return nil, c.failure("read", err)
	}
	defer file.Close()
	d := newDecoder(file, c.formula.NumVars())
	s, err := d.head(c.instance)
	if err == nil && withModel {
		err = d.model(&s, c.formula)
	}
	if failure, ok := errors.AsType[*fs.PathError](d.lines.Err()); ok {
		return nil, c.failure("read", failure)
	}
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", c.name, d.line, err)
	}
	return &s, nil
}

// save replaces the file if s beats what is in it by now, which another run may have written.
func (c *File) save(s Solution) error {
	if saved, err := c.read(false); err != nil || saved != nil && !s.beats(*saved) {
		return err
	}
	if err := s.check(c.formula); err != nil {
		return fmt.Errorf("internal error: a solution for the checkpoint fails its check: %w", err)
	}
	draft, err := c.createDraft()
	if err != nil {
		return c.failure("write", err)
	}
	if old, err := os.Stat(c.path); err == nil {
		draft.Chmod(old.Mode().Perm()) // not every file system can
	}
	// Without Sync, a power cut could keep the rename and lose the data.
	err = cmp.Or(c.write(draft, c.instance, s), draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), c.path)
	}
	if err != nil {
		os.Remove(draft.Name())
		return c.failure("write", err)
	}
	return nil
}

func (c *File) createDraft() (*os.File, error) {
	return os.OpenFile(fmt.Sprintf(draftFormat, c.path, rand.Uint32()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// removeDrafts clears up after killed runs.
func (c *File) removeDrafts() {
	folder, base := filepath.Split(c.path)
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range entries {
		if suffix, ok := strings.CutPrefix(entry.Name(), base); ok && draftSuffix.MatchString(suffix) {
			os.Remove(c.path + suffix)
		}
	}
}

// failure names the checkpoint in place of its draft, whose name would puzzle.
func (c *File) failure(action string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot %s the checkpoint %s: %w", action, c.name, err)
}
