package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"github.com/slimsat/slimsat/internal/fileio/atomicfile"
	"github.com/slimsat/slimsat/slim"
)

// probeOutput makes sure, before the search, that --output can be saved and would destroy nothing.
func (j *job) probeOutput() error {
	info, err := os.Stat(j.output)
	switch {
	case j.output == "":
		return nil
	case err == nil && info.Mode()&fs.ModeNamedPipe != 0:
		return nil // opening it would wait for its reader, and closing it would end that reader's input
	case atomicfile.IsStream(j.output):
		return j.outputFailure(checkWritable(j.output))
	}
	if role := j.otherRole(j.output); role != "" {
		return fmt.Errorf("--output: %s is also %s; choose another name", j.output, role)
	}
	// A rename would get past a file's write protection.
	if err := checkWritable(j.output); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return j.outputFailure(err)
	}
	if err := atomicfile.CheckKind(j.output, "an answer", isAnswer); err != nil {
		return fmt.Errorf("--output: %w", err)
	}
	return j.outputFailure(atomicfile.Probe(j.output))
}

func checkWritable(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// otherRole says what else the run uses the file for, if anything.
func (j *job) otherRole(path string) string {
	switch {
	case j.instance != "-" && samePath(path, j.instance), j.instance == "-" && isOpenAs(path, j.cmd.InOrStdin()):
		return "the instance"
	case samePath(path, j.pipeline.initial):
		return "the file of --initial, which a run without a solution would wipe out"
	case samePath(path, j.checkpoint.path):
		return "the checkpoint"
	case samePath(path, j.trace):
		return "the trace"
	case isOpenAs(path, unchecked(j.cmd.OutOrStdout())):
		return "standard output"
	case isOpenAs(path, j.cmd.ErrOrStderr()):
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
	folderA, nameA := filepath.Split(atomicfile.Resolve(a))
	folderB, nameB := filepath.Split(atomicfile.Resolve(b))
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

var answerStart = regexp.MustCompile(`^(o -?[\d.]+\s*$|s [A-Z]{7}|\{"format":"slimsat-result")`)

// isAnswer reports whether the text, after any comments, starts as a solver's output does.
func isAnswer(r io.Reader) bool {
	for lines := bufio.NewReader(r); ; {
		line, _, err := lines.ReadLine()
		if err != nil || len(line) > 0 && line[0] != 'c' {
			return answerStart.Match(line)
		}
	}
}

// saveOutput writes what --quiet would print.
func (j *job) saveOutput(ctx context.Context, result slim.Result) error {
	if j.output == "" {
		return nil
	}
	write := func(w io.Writer) error { return j.out.bare(w).answer(result) }
	return j.outputFailure(finishWriting(ctx, j.output, func() error { return atomicfile.Write(j.output, write) }))
}

func (j *job) outputFailure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("--output: cannot write %s: %w", j.output, cmp.Or(errors.Unwrap(err), err))
}
