package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/slimsat/slimsat/wcnf"
)

// source is the instance to solve. It can tell how far reading has come.
type source struct {
	path  string // "-" for stdin
	stdin io.Reader
	file  atomic.Pointer[os.File] // once open, if it is on disk
}

// readProblem reads the instance to solve. Under --sat it must have no cost, as the answer would hide it.
func (j *job) readProblem(s *source) (*wcnf.Formula, error) {
	opts := j.pipeline.readOptions()
	opts.HardCNF, opts.Warn = j.sat, j.opts.OnWarning
	f, err := s.read(opts, j.budget)
	if err == nil && j.sat && (f.NumSoft() > 0 || f.SoftWeight() > 0) {
		return nil, fmt.Errorf(`%s has soft clauses; --sat needs a "p cnf" file, or only hard clauses`, s.path)
	}
	return f, err
}

func (s *source) read(opts wcnf.ReadOptions, b budget) (*wcnf.Formula, error) {
	r := s.stdin
	if opts.Name = "standard input"; s.path != "-" {
		file, err := os.Open(s.path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		r, opts.Name = file, s.path
	}
	if file, ok := r.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			// The reader makes room for a plain file at one stroke, too fast for any guard.
			if b.size > 0 && info.Size() > b.size/clauseBytes {
				if size := formulaBytes(survey(file)); size > b.readable() {
					return nil, b.refusal(size)
				}
			}
			s.file.Store(file)
		}
	}
	return wcnf.Read(r, opts)
}

// survey guesses a plain file's clauses and literals from its lines and spaces.
func survey(file *os.File) (clauses, lits int) {
	buffer, spaces := make([]byte, 1<<16), 0
	for at, err := int64(0), error(nil); err == nil; at += int64(len(buffer)) {
		var n int
		n, err = file.ReadAt(buffer, at)
		clauses += bytes.Count(buffer[:n], []byte{'\n'})
		spaces += bytes.Count(buffer[:n], []byte{' '})
	}
	return clauses, max(spaces-clauses, 0)
}

// partRead returns how much of the file has been read, or 0 if that is unknown, as for a pipe.
func (s *source) partRead() float64 {
	file := s.file.Load()
	if file == nil {
		return 0
	}
	at, seekErr := file.Seek(0, io.SeekCurrent)
	info, statErr := file.Stat()
	if seekErr != nil || statErr != nil || at >= info.Size() { // it is closed once read
		return 1
	}
	return float64(at) / float64(info.Size())
}
