// Package atomicfile replaces a file without risk to what it held.
package atomicfile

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
)

// A draft is the next file while it is being written. Each has a name
// of its own, so that runs that share a file cannot mix their bytes.
const draftFormat = "%s.draft-%08x"

var draftSuffix = regexp.MustCompile(`^\.draft-[0-9a-f]{8}$`)

// Write leaves either the old file or the whole new one, even after a power cut.
// It keeps links and permissions. A pipe or device must not be replaced, and is written in place.
func Write(path string, write func(io.Writer) error) error {
	if IsStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = cmp.Or(write(file), file.Close())
		}
		return failure(path, err)
	}
	target := Resolve(path)
	draft, err := createDraft(target)
	if err != nil {
		return failure(path, err)
	}
	// Without Sync, a power cut could keep the rename and lose the data.
	if err = cmp.Or(write(draft), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), target)
	}
	if err != nil {
		os.Remove(draft.Name())
	}
	return failure(path, err)
}

// Probe returns the error that Write would meet in the file's folder.
func Probe(path string) error {
	draft, err := createDraft(Resolve(path))
	if err == nil {
		err = draft.Close()
		os.Remove(draft.Name()) // another run may have cleared it already
	}
	return failure(path, err)
}

func createDraft(path string) (*os.File, error) {
	name, flags := fmt.Sprintf(draftFormat, path, rand.Uint32()), os.O_WRONLY|os.O_CREATE|os.O_EXCL
	old, err := os.Stat(path)
	if err != nil {
		return os.OpenFile(name, flags, 0o666)
	}
	draft, err := os.OpenFile(name, flags, old.Mode().Perm())
	if err == nil {
		draft.Chmod(old.Mode().Perm()) // past the umask; not every file system can
	}
	return draft, err
}

// failure names the file in place of its draft, whose name would puzzle.
func failure(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, cause.Err)
	}
	return err
}

// RemoveDrafts clears up after killed runs.
func RemoveDrafts(path string) {
	folder, base := filepath.Split(Resolve(path))
	entries, _ := os.ReadDir(folder + ".")
	for _, entry := range entries {
		if suffix, ok := strings.CutPrefix(entry.Name(), base); ok && draftSuffix.MatchString(suffix) {
			os.Remove(folder + entry.Name())
		}
	}
}

// Resolve follows symbolic links, even to a file that does not exist yet.
func Resolve(path string) string {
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

// IsStream reports whether path exists and is no regular file.
func IsStream(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

// CheckKind refuses a file with content that isKind does not recognise, lest a slip destroy it.
func CheckKind(path, kind string, isKind func(io.Reader) bool) error {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil
	}
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		if isKind(file) {
			return nil
		}
	}
	return fmt.Errorf("%s exists and is not %s; remove it or choose another name", path, kind)
}
