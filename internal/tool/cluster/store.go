package cluster

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Store is a folder that all tasks see, though perhaps late. It is asked for no lock.
type Store interface {
	// Read returns a file's content, cut off at limit.
	Read(name string, limit int64) ([]byte, error)
	// Replace renames a draft into place, so that a reader gets the old content or the new.
	Replace(name string, data []byte) error
	// Create returns fs.ErrExist to all but the first that ask for the name.
	Create(name string, data []byte) error
	Remove(name string) error
	List() ([]string, error)
	// Path names a file for messages.
	Path(name string) string
}

const draftSuffix = ".draft"

// Dir is a Store on the file system. Create makes the folder if need be.
type Dir string

func (d Dir) Path(name string) string  { return filepath.Join(string(d), name) }
func (d Dir) Remove(name string) error { return os.Remove(d.Path(name)) }

func (d Dir) Read(name string, limit int64) ([]byte, error) {
	file, err := os.Open(d.Path(name))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	data := make([]byte, min(info.Size(), limit))
	if _, err := io.ReadFull(file, data); err != nil {
		return nil, fmt.Errorf("read %s: %w", d.Path(name), err)
	}
	return data, nil
}

// Replace takes fewer calls to the server than atomicfile, as only one task writes each file.
func (d Dir) Replace(name string, data []byte) error {
	draft, err := os.Create(d.Path(name + draftSuffix))
	if err != nil {
		return err
	}
	_, err = draft.Write(data)
	if err = cmp.Or(err, draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), d.Path(name))
	}
	if err != nil {
		os.Remove(draft.Name())
	}
	return err
}

// Create does not wait for the disk, since a power cut can take nothing from such a file that is needed.
func (d Dir) Create(name string, data []byte) error {
	if err := os.MkdirAll(string(d), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(d.Path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	file.Write(data) // on a full disk, the name still counts
	file.Close()
	return nil
}

func (d Dir) List() (names []string, err error) {
	entries, err := os.ReadDir(string(d))
	for _, entry := range entries {
		if entry.Type().IsRegular() {
			names = append(names, entry.Name())
		}
	}
	return names, err
}
