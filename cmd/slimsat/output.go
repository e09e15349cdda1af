package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/slim"
)

// outputFile is the --output flag. Without the flag, its methods do nothing.
type outputFile struct{ path string }

func (o *outputFile) register(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "also write the answer to this `file`, whole, however the run ends")
}

func (o *outputFile) check(cmd *cobra.Command) error {
	if cmd.Flags().Changed("output") && (o.path == "" || o.path == "-") {
		return errors.New("--output needs the name of a file")
	}
	return nil
}

// probe makes sure, before the search, that the answer can be saved and would destroy nothing.
func (o *outputFile) probe(cmd *cobra.Command, instance string, flags *solveFlags) error {
	if o.path == "" {
		return nil
	}
	info, err := os.Stat(o.path)
	if err == nil && info.Mode()&fs.ModeNamedPipe != 0 {
		return nil // opening it would wait for its reader, and closing it would end that reader's input
	}
	if !isStream(o.path) {
		if role := o.otherRole(cmd, instance, flags); role != "" {
			return fmt.Errorf("--output: %s is also %s; choose another name", o.path, role)
		}
	}
	if err == nil { // a rename would get past a file's write protection
		if err := o.writeInPlace(func(io.Writer) error { return nil }); err != nil || isStream(o.path) {
			return o.failure(err)
		}
		if !holdsAnAnswer(o.path) {
			return fmt.Errorf("--output: %s exists and is not an answer; remove it or choose another name", o.path)
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return o.failure(err)
	}
	draft, err := createDraft(followLinks(o.path))
	if err != nil {
		return o.failure(err)
	}
	return o.failure(cmp.Or(draft.Close(), os.Remove(draft.Name())))
}

// otherRole says what else the run uses the file for, if anything.
func (o *outputFile) otherRole(cmd *cobra.Command, instance string, flags *solveFlags) string {
	switch {
	case instance != "-" && samePath(o.path, instance), instance == "-" && isOpenAs(o.path, cmd.InOrStdin()):
		return "the instance"
	case samePath(o.path, flags.pipeline.initial):
		return "the file of --initial, which a run without a solution would wipe out"
	case samePath(o.path, flags.checkpoint.path):
		return "the checkpoint"
	case samePath(o.path, flags.trace.path):
		return "the trace"
	case isOpenAs(o.path, unchecked(cmd.OutOrStdout())):
		return "standard output"
	case isOpenAs(o.path, cmd.ErrOrStderr()):
		return "standard error"
	}
	return ""
}

// samePath also knows two names of a file that does not exist yet.
func samePath(a, b string) bool {
	same := func(a, b string) bool {
		infoA, errA := os.Stat(a)
		infoB, errB := os.Stat(b)
		return errA == nil && errB == nil && os.SameFile(infoA, infoB)
	}
	folderA, nameA := filepath.Split(followLinks(a))
	folderB, nameB := filepath.Split(followLinks(b))
	return same(a, b) || nameA == nameB && same(folderA+".", folderB+".")
}

func isOpenAs(path string, stream any) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	named, nameErr := os.Stat(path)
	open, openErr := file.Stat()
	return nameErr == nil && openErr == nil && os.SameFile(named, open)
}

var answerStart = regexp.MustCompile(`^(o \d+\s*$|s [A-Z]{7}|\{"format":"slimsat-result")`)

// holdsAnAnswer reports whether the file is empty or, after any comments, starts as a solver's output does.
func holdsAnAnswer(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	for lines, empty := bufio.NewReader(file), true; ; empty = false {
		line, _, err := lines.ReadLine()
		if err != nil {
			return empty && err == io.EOF
		}
		if len(line) > 0 && !bytes.HasPrefix(line, []byte("c")) {
			return answerStart.Match(line)
		}
	}
}

// save writes what out would print under --quiet.
func (o *outputFile) save(ctx context.Context, out *printer, result slim.Result) error {
	if o.path == "" {
		return nil
	}
	write := func(w io.Writer) error { return out.bare(w).answer(result) }
	if isStream(o.path) { // a pipe or device must not be replaced
		return o.failure(finishWriting(ctx, o.path, func() error { return o.writeInPlace(write) }))
	}
	return o.failure(replace(followLinks(o.path), write))
}

func (o *outputFile) writeInPlace(write func(io.Writer) error) error {
	file, err := os.OpenFile(o.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(write(file), file.Close())
}

// failure names the file in place of its draft, whose name would puzzle.
func (o *outputFile) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("--output: cannot write %s: %w", o.path, cmp.Or(errors.Unwrap(err), err))
}

// replace leaves either the old file or the whole new one, even after a power cut.
func replace(path string, write func(io.Writer) error) error {
	draft, err := createDraft(path)
	if err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		draft.Chmod(old.Mode().Perm()) // not every file system can
	}
	if err = cmp.Or(write(draft), draft.Sync(), draft.Close()); err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		os.Remove(draft.Name())
	}
	return err
}

func createDraft(path string) (*os.File, error) {
	return os.OpenFile(fmt.Sprintf("%s.draft-%08x", path, rand.Uint32()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// followLinks follows symbolic links, even to a file that does not exist yet.
func followLinks(path string) string {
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
