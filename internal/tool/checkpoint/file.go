package checkpoint

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/wcnf"
)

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
	c := &File{name: path, path: atomicfile.Resolve(path), formula: f, instance: Fingerprint(f)}
	c.write = c.encode
	saved, err := c.read(true)
	if err != nil {
		return nil, nil, err
	}
	// A wrong folder should show now and not after hours. A full disk may yet clear.
	if err := atomicfile.Probe(c.path); errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) {
		return nil, nil, c.failure("write", err)
	}
	atomicfile.RemoveDrafts(c.path)
	return c, saved, nil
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
	d := newDecoder(file, c.formula)
	s, err := d.head(c.instance, c.formula.Units())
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
	if err := atomicfile.Write(c.path, func(w io.Writer) error { return c.write(w, c.instance, s) }); err != nil {
		return c.failure("write", err)
	}
	return nil
}

// failure names the checkpoint as the user did.
func (c *File) failure(action string, err error) error {
	return fmt.Errorf("cannot %s the checkpoint %s: %w", action, c.name, cmp.Or(errors.Unwrap(err), err))
}
