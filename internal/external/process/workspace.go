package process

import (
	"crypto/rand"
	"os"
	"path/filepath"
)

// Workspace runs one program at a time and holds its temporary files.
// The zero value is ready to use, and costs nothing until it is used.
type Workspace struct {
	dir     string
	created bool
	janitor *janitor
}

// ensureJanitor starts the janitor on first use. It learns the directory's name before
// the directory exists, so that there is no moment at which a kill would leak it.
func (w *Workspace) ensureJanitor() *janitor {
	if w.janitor == nil {
		w.dir = filepath.Join(os.TempDir(), "slimsat-"+rand.Text())
		w.janitor = startJanitor(w.dir)
	}
	return w.janitor
}

// Create creates or empties a temporary file that only this user can read.
func (w *Workspace) Create(name string) (*os.File, error) {
	w.ensureJanitor()
	if !w.created {
		if err := os.Mkdir(w.dir, 0o700); err != nil {
			return nil, err
		}
		w.created = true
	}
	// A new file, because ext4 flushes a truncated one to disk when it is closed.
	path := filepath.Join(w.dir, name)
	os.Remove(path)
	return os.Create(path)
}

// Close removes the temporary files.
func (w *Workspace) Close() error {
	if w.janitor == nil {
		return nil
	}
	err := os.RemoveAll(w.dir)
	w.janitor.dismiss()
	*w = Workspace{}
	return err
}
