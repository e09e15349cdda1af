package configs

import (
	"fmt"
	"iter"
	"strings"
)

// Limits on what is read, far above what a config needs. The TOML library's
// time and memory grow with the square of the nesting and of a key's length.
const (
	maxFileSize = 64 << 10 // an instance that is given as a config by mistake is refused unread
	maxExtends  = 32       // files above a config
	maxNesting  = 8        // brackets and braces within each other, and parts of a dotted key
	maxKeySize  = 256
)

// A token is a string in quotes, or any other single byte.
type token struct {
	text   string
	offset int
	depth  int // the brackets and braces that are open after it
}

// tokens splits TOML, without its comments and blanks, just well enough to follow its nesting.
func tokens(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		for offset, size, depth := 0, 0, 0; offset < len(text); offset += size {
			rest := text[offset:]
			switch size = 1; rest[0] {
			case ' ', '\t':
				continue
			case '#':
				comment, _, _ := strings.Cut(rest, "\n")
				size = len(comment)
				continue
			case '"', '\'':
				size = quotedSize(rest)
			case '[', '{':
				depth++
			case ']', '}':
				depth = max(depth-1, 0)
			}
			if !yield(token{rest[:size], offset, depth}) {
				return
			}
		}
	}
}

// quotedSize returns the size of the string that text starts with, quotes included.
func quotedSize(text string) int {
	quote := text[:1]
	if triple := strings.Repeat(quote, 3); strings.HasPrefix(text, triple) {
		quote = triple
	}
	for i := len(quote); i < len(text); i++ {
		switch {
		case text[i] == '\\' && quote[0] == '"':
			i++
		case len(quote) == 1 && (text[i] == quote[0] || text[i] == '\n'):
			return i + 1
		case strings.HasPrefix(text[i:], quote): // the string's own last characters may be quotes too
			return len(text) - len(strings.TrimLeft(text[i:], quote))
		}
	}
	return len(text)
}

// checkLimits returns the first breach of a limit in TOML text, and its offset.
func checkLimits(text string) (offset int, err error) {
	var start, size, dots int // of the tokens since the last punctuation, which may be a key
	inValue := false
	for t := range tokens(text) {
		switch {
		case t.depth > maxNesting:
			return t.offset, fmt.Errorf("brackets are nested more than %d deep", maxNesting)
		case t.text == "=" || t.text == "]" && !inValue:
			if err := checkKey(size, dots+1); err != nil {
				return start, err
			}
			inValue = inValue || t.text == "="
		case t.text == "\n":
			inValue = inValue && t.depth > 0
		case !strings.Contains("[]{},", t.text):
			if size == 0 {
				start = t.offset
			}
			if size += len(t.text); t.text == "." {
				dots++
			}
			continue
		}
		size, dots = 0, 0
	}
	return 0, nil
}

func checkKey(size, parts int) error {
	switch {
	case parts > maxNesting:
		return fmt.Errorf("the key has more than %d parts", maxNesting)
	case size > maxKeySize:
		return fmt.Errorf("the key is longer than %d bytes", maxKeySize)
	}
	return nil
}
