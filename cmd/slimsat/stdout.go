package main

import (
	"fmt"
	"io"
	"sync/atomic"
)

// checkedWriter remembers its first error, so that no command can succeed with its output lost.
type checkedWriter struct {
	w   io.Writer
	err atomic.Pointer[error]
}

func (c *checkedWriter) Write(p []byte) (int, error) {
	n, err := c.w.Write(p)
	if err != nil {
		c.err.CompareAndSwap(nil, new(err))
	}
	return n, err
}

func (c *checkedWriter) failure() error {
	if err := c.err.Load(); err != nil {
		return fmt.Errorf("printing the output: %w", *err)
	}
	return nil
}

// unchecked returns the writer behind w, to tell what kind of file it is.
func unchecked(w io.Writer) io.Writer {
	if c, ok := w.(*checkedWriter); ok {
		return c.w
	}
	return w
}
