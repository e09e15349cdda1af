package wcnf

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"unicode"
	"unicode/utf8"
)

const (
	bufferSize = 64 << 10
	// maxWord is the length at which words are cut. No number comes near it.
	maxWord = 128
	// A text may be freeText bytes long, plus textPerItem for each item of data
	// in it. That bounds the time spent on comments and blanks.
	freeText    = 256 << 20
	textPerItem = 64

	byteOrderMark = '\ufeff'
)

var errPadding = fmt.Errorf("more than %d MiB of the input is comments or blanks; remove them", freeText>>20)

// scanner splits a stream into words, in constant memory however long its lines are.
type scanner struct {
	name     string
	warn     func(string) // may be nil
	r        io.Reader
	buf      []byte
	pos      int   // buf[pos:] is unread
	size     int64 // bytes read so far
	items    int64 // numbers or digits of a model found so far
	newline  byte
	line     int   // the line at pos
	wordLine int   // the line of the last word taken
	err      error // why r has no more to give; io.EOF at its proper end
}

func newScanner(r io.Reader, opts ReadOptions) (*scanner, error) {
	name := cmp.Or(opts.Name, "input")
	if r == nil {
		return nil, fmt.Errorf("%s: the reader is nil", name)
	}
	text, err := openText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if opts.Copy != nil {
		text = io.TeeReader(text, opts.Copy)
	}
	s := &scanner{name: name, warn: opts.Warn, r: text, buf: make([]byte, 0, bufferSize), newline: '\n', line: 1}
	s.fill()
	// Classic Mac OS ends lines with a lone CR, which elsewhere may be part of a comment.
	if first := bytes.TrimRight(s.buf, "\n"); !bytes.ContainsRune(first, '\n') && bytes.ContainsRune(first, '\r') {
		s.newline = '\r'
	}
	return s, nil
}

// fill moves the unread bytes to the front of the buffer and reads more behind them.
func (s *scanner) fill() {
	if s.err != nil {
		return
	}
	end := copy(s.buf, s.buf[s.pos:])
	for s.err == nil && end < bufferSize {
		var n int
		n, s.err = s.r.Read(s.buf[end:bufferSize])
		end += n
		s.size += int64(n)
	}
	s.buf, s.pos = s.buf[:end], 0
	if s.err == nil && s.size > freeText+textPerItem*s.items {
		s.err = errPadding
	}
}

// more skips blanks and reports whether a word follows. If so, the buffer holds
// all of that word, or at least maxWord bytes of it.
func (s *scanner) more() bool {
	for {
		if len(s.buf)-s.pos < 2*maxWord {
			if s.fill(); s.pos == len(s.buf) {
				return false
			}
		}
		c := s.buf[s.pos]
		switch {
		case c == s.newline:
			s.line++
			s.pos++
		case isBlank[c]:
			s.pos++
		case c >= utf8.RuneSelf && wideBlank(s.buf[s.pos:]) > 0:
			s.pos += wideBlank(s.buf[s.pos:])
		default:
			return true
		}
	}
}

// skipSpace does the work of more in the usual case, a single space before the next word.
// It is small enough to be inlined. In any other case it reports false, and takes nothing.
func (s *scanner) skipSpace() bool {
	rest := s.buf[s.pos:]
	if len(rest) <= 2*maxWord || rest[0] != ' ' || rest[1] <= ' ' || rest[1] >= utf8.RuneSelf {
		return false
	}
	s.pos++
	return true
}

// moreOnLine reports whether another word follows the last on the same line.
func (s *scanner) moreOnLine() bool { return s.more() && !s.startsLine() }

// offset returns the number of bytes before the unread ones.
func (s *scanner) offset() int64 { return s.size - int64(len(s.buf)-s.pos) }

// startsLine reports whether the next word is the first on its line.
func (s *scanner) startsLine() bool { return s.line != s.wordLine }

// number takes the next word if it is a decimal integer of up to 19 digits, which
// cannot overflow. Nearly all of an instance goes through here. Call more first.
func (s *scanner) number() (magnitude uint64, negative, ok bool) {
	const maxDigits = 19
	buf, first := s.buf, s.pos
	if negative = buf[first] == '-'; negative {
		first++
	}
	end := first
	for ; end < len(buf) && buf[end]-'0' <= 9; end++ {
		magnitude = 10*magnitude + uint64(buf[end]-'0')
	}
	if end == first || end-first > maxDigits || end == len(buf) || !isBlank[buf[end]] {
		return 0, false, false
	}
	s.pos, s.wordLine = end, s.line
	s.items++
	return magnitude, negative, true
}

// word takes the next word, or its first maxWord bytes. The result is valid until
// the scanner is used again. Call more first.
func (s *scanner) word() []byte {
	rest, n := s.buf[s.pos:], 0
	for n < min(len(rest), maxWord) && !isBlank[rest[n]] && (rest[n] < utf8.RuneSelf || wideBlank(rest[n:]) == 0) {
		n++
	}
	s.pos, s.wordLine = s.pos+n, s.line
	return rest[:n]
}

// peekLine returns the start of the rest of the line without taking it. Call more first.
func (s *scanner) peekLine() []byte {
	line, _, _ := bytes.Cut(s.buf[s.pos:min(s.pos+2*maxWord, len(s.buf))], []byte{s.newline})
	return line
}

// skipLine drops the rest of the line, whatever bytes it holds.
func (s *scanner) skipLine() {
	for {
		if n := bytes.IndexByte(s.buf[s.pos:], s.newline); n >= 0 {
			s.pos += n
			return
		}
		if s.pos = len(s.buf); s.err != nil {
			return
		}
		s.fill()
	}
}

// failure returns the error that ended the input early, if one did.
func (s *scanner) failure() error {
	if s.err == nil || s.err == io.EOF {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", s.name, s.line, s.err)
}

// errorf reports a fault at the last word. A broken archive yields nonsense
// before it fails, so a known failure to read is reported instead.
func (s *scanner) errorf(format string, args ...any) error {
	if err := s.failure(); err != nil {
		return err
	}
	return fmt.Errorf("%s:%d: %s", s.name, s.wordLine, fmt.Sprintf(format, args...))
}

func (s *scanner) warnf(line int, format string, args ...any) {
	if s.warn != nil {
		s.warn(fmt.Sprintf("%s:%d: %s", s.name, line, fmt.Sprintf(format, args...)))
	}
}

// isBlank includes Ctrl-Z, with which DOS ends a file.
var isBlank = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, '\v': true, '\f': true, '\x1a': true}

// wideBlank returns the length of the Unicode space or byte-order mark that b starts with, or 0.
func wideBlank(b []byte) int {
	if r, n := utf8.DecodeRune(b); unicode.IsSpace(r) || r == byteOrderMark {
		return n
	}
	return 0
}

// quote shows a word in a message: briefly, and with look-alikes of ASCII exposed.
func quote(word []byte) string {
	const longest = 40
	if len(word) > longest {
		return fmt.Sprintf("%+q...", word[:longest])
	}
	return fmt.Sprintf("%+q", word)
}
