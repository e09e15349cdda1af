package wcnf

import (
	"bytes"
	"regexp"
	"unicode"
	"unicode/utf8"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// OPB needs no blanks between its words, so it is split by the kind of each character.

// blanks is for patterns what the scanner skips within a line.
const blanks = `[\t\pZ]*`

var (
	keyword = regexp.MustCompile(`^(?i)(min|max|soft)(?:imi[sz]e)?` + blanks + `:`)
	// firstTerm captures the name in a first term. Without a sign or a number before them, c, h and p start DIMACS.
	firstTerm = regexp.MustCompile(`^(?:(?:[-+~*\[\].\d]|\d[eE][-+]?\d|[\t\pZ])+([\pL_]\w*)|([^\PLchpCHP]\w*))`)
)

// startsOPB reports whether the text from the next word on is OPB or WBO. Call more first.
func (s *scanner) startsOPB() bool {
	s.fill()
	text := s.buf[s.pos:]
	if text[0] == '*' || keyword.Match(text) {
		return true
	}
	match := firstTerm.FindSubmatch(s.peekLine())
	if match == nil || beforeLiteral.Match(text) {
		return false
	}
	isStatement := bytes.ContainsAny(text, "<>=≥≤≠") && bytes.ContainsRune(text, ';')
	return isStatement || numberInName(match[1])+numberInName(match[2]) > 0 || s.err == nil && !bytes.ContainsRune(text, rune(s.newline))
}

// beforeLiteral matches two numbers in a row, as a weight and a literal are.
var beforeLiteral = regexp.MustCompile(`^[-+.\deE]+[\t\pZ]+[-+]?\d`)

// take passes over n bytes of a word.
func (s *scanner) take(n int) []byte {
	s.pos, s.wordLine = s.pos+n, s.line
	return s.buf[s.pos-n : s.pos]
}

// next skips blanks and comment lines, and returns the first byte of the next word, or 0 at the end.
func (s *scanner) next() byte {
	for s.skipSpace() || s.more() {
		if s.buf[s.pos] != '*' || !s.startsLine() {
			return max(s.buf[s.pos], 1)
		}
		s.skipLine()
	}
	return 0
}

// takeAmount takes an unsigned number, if the next word starts with one.
func (s *scanner) takeAmount() (amount, bool) {
	const safeDigits = 18
	rest, n, value := s.buf[s.pos:], 0, int64(0)
	for ; n < len(rest) && rest[n]-'0' <= 9; n++ {
		value = 10*value + int64(rest[n]-'0')
	}
	s.items++
	if n > 0 && n <= safeDigits && (n == len(rest) || rest[n] != '.' && lower(rest[n]) != 'e') {
		s.take(n)
		return amount{small: value}, true
	}
	text := unsignedNumber.Find(rest[:min(len(rest), maxWord)])
	r, ok := decimal.Parse(string(text))
	if !ok || len(text) == maxWord {
		return amount{}, false
	}
	s.take(len(text))
	return amountOf(r), true
}

var unsignedNumber = regexp.MustCompile(`^[\d.]+([eE][-+]?\d+)?`)

var inName = func() (table [256]bool) {
	for c := range byte(utf8.RuneSelf) {
		table[c] = startsName(c) || c-'0' <= 9 || bytes.IndexByte([]byte("[](){}.,#$@'"), c) >= 0
	}
	return table
}()

func startsName(c byte) bool { return lower(c)-'a' < 26 || c == '_' }

// nameLength returns the length of the variable's name that text starts with, up to maxWord, or 0.
func nameLength(text []byte) (n int) {
	for n < min(len(text), maxWord) {
		if c := text[n]; inName[c] && (n > 0 || startsName(c)) {
			n++
		} else if c < utf8.RuneSelf {
			break
		} else if r, size := utf8.DecodeRune(text[n:]); unicode.IsLetter(r) {
			n += size
		} else {
			break
		}
	}
	return n
}

// takeRelation takes a relation, if the next word starts with one.
func (s *scanner) takeRelation() (relation, bool) {
	for n := min(len("≥"), len(s.buf)-s.pos); n > 0; n-- {
		if rel, ok := relations[string(s.buf[s.pos:s.pos+n])]; ok {
			s.take(n)
			return rel, true
		}
	}
	return 0, false
}

// numberInName returns 7 for "x7", and 0 for a name of any other form.
func numberInName[T string | []byte](name T) (n int) {
	if len(name) < 2 || len(name) > len("x100000000") || name[0] != 'x' || name[1] == '0' {
		return 0
	}
	for i := 1; i < len(name); i++ {
		if name[i]-'0' > 9 {
			return 0
		}
		n = 10*n + int(name[i]-'0')
	}
	return n
}
