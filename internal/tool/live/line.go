// Package live shows a run's state on one line of a terminal, below its other output.
package live

import (
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	refreshInterval = 100 * time.Millisecond
	defaultWidth    = 80
)

// Line is the live line. It needs no escape codes, only the carriage return.
type Line struct {
	terminal io.Writer
	width    func() int

	mu    sync.Mutex
	text  func() string // nil unless started
	shown int           // columns
}

// IsPipe reports whether another program reads what is written to w. That program may
// print to the terminal at any moment, and would then mix its text with the line's.
func IsPipe(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&(os.ModeNamedPipe|os.ModeSocket) != 0 // ksh joins programs by sockets
}

// On returns a line on w, or nil if w is no terminal.
func On(w io.Writer) *Line {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return &Line{terminal: w, width: func() int {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
		return defaultWidth
	}}
}

// Start keeps the line showing text, until stop erases it.
func (l *Line) Start(text func() string) (stop func()) {
	l.around(func() { l.text = text })
	done := make(chan struct{})
	go func() {
		for ticks := time.Tick(refreshInterval); ; {
			select {
			case <-ticks:
				l.mu.Lock()
				l.draw()
				l.mu.Unlock()
			case <-done:
				return
			}
		}
	}()
	return func() {
		close(done)
		l.around(func() { l.text = nil })
	}
}

// Above returns a writer to w that moves the line out of its way. Each write must end with a newline.
func (l *Line) Above(w io.Writer) io.Writer { return above{l, w} }

type above struct {
	line *Line
	w    io.Writer
}

func (a above) Write(p []byte) (n int, err error) {
	a.line.around(func() { n, err = a.w.Write(p) })
	return n, err
}

// around erases the line, acts, and draws it again.
func (l *Line) around(act func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.show("")
	act()
	l.draw()
}

func (l *Line) draw() {
	if l.text != nil {
		text := l.text()
		l.show(text[:min(len(text), l.width()-1)]) // a line that wraps could not be erased
	}
}

// show leaves the cursor at the start of the line.
func (l *Line) show(text string) {
	if l.shown > 0 || text != "" {
		blanks := max(min(l.shown, l.width()-1)-len(text), 0)
		io.WriteString(l.terminal, "\r"+text+strings.Repeat(" ", blanks)+"\r")
		l.shown = len(text)
	}
}
