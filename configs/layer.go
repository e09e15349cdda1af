package configs

import (
	"bytes"
	"errors"
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// layer is one file or setting. A pipeline is the result of merging layers in order.
type layer struct {
	name string
	dir  string // empty unless it is a user's file
	text string // empty for a setting
	tree map[string]any
}

func parseLayer(name string, data []byte) (*layer, error) {
	l := &layer{name: name, text: decodeText(data)}
	if offset, err := checkLimits(l.text); err != nil {
		return nil, fmt.Errorf("%s: %w", l.position(offset), err)
	}
	_, err := toml.Decode(l.text, &l.tree)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		offset := min(max(syntax.Position.Start, 0), len(l.text))
		return nil, fmt.Errorf("%s: %s%s", l.position(offset), syntax.Message, syntaxAdvice(syntax.Message, l.line(offset)))
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for key, value := range l.tree {
		if key != "description" && strings.ContainsRune(fmt.Sprint(value), utf8.RuneError) {
			return nil, l.blame(garbled(value, path{key}))
		}
	}
	return l, nil
}

const encodingAdvice = "the text is not UTF-8; save the file as UTF-8"

// garbled finds the key that holds a replacement character.
func garbled(value any, at path) *fault {
	table, _ := value.(map[string]any)
	for key, child := range table {
		if strings.ContainsRune(fmt.Sprint(child), utf8.RuneError) {
			return garbled(child, at.key(key))
		}
	}
	return faultAt(at, encodingAdvice)
}

func syntaxAdvice(message, line string) string {
	switch {
	case strings.ContainsRune(line, utf8.RuneError):
		return "; " + encodingAdvice
	case strings.ContainsRune(line, '\u00a0'):
		return "; the line has a no-break space, so type its spaces again"
	case strings.Contains(message, "escape") || strings.Contains(message, "hexadecimal digits after"):
		return "; " + backslashAdvice
	case strings.ContainsAny(line, "“”‘’"):
		return `; use straight quotes, as in "text"`
	case strings.HasPrefix(message, "expected value but found"):
		return `; text needs quotes, as in "text"`
	}
	return ""
}

// decodeText undoes what Windows editors do: byte-order marks, UTF-16 and CRLF.
// A code page cannot be told from its bytes, so those become replacement characters.
func decodeText(data []byte) string {
	unmarked := unicode.UTF8
	switch bytes.IndexByte(data, 0) {
	case 0:
		unmarked = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case 1:
		unmarked = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	text, _, _ := transform.Bytes(unicode.BOMOverride(unmarked.NewDecoder()), data) // these decoders never fail
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(text))
}

// blame prefixes a fault with its place in the layer.
func (l *layer) blame(f *fault) error {
	if l.text == "" {
		return fmt.Errorf("%s: %s", l.name, f.message)
	}
	from, to := l.statement(f.at)
	at := max(strings.Index(l.text[from:to], f.word), 0)
	return fmt.Errorf("%s: %w", l.position(from+at), f)
}

// statement returns the span of text that defines a path. The TOML library keeps
// its positions to itself, so this seeks the shortest prefix that contains the path.
func (l *layer) statement(at path) (from, to int) {
	var starts []int
	between := true
	for t := range tokens(l.text) {
		if between && t.text != "\n" {
			starts = append(starts, t.offset)
		}
		between = t.text == "\n" && t.depth == 0
	}
	starts = append(starts, len(l.text))
	i := sort.Search(len(starts)-1, func(i int) bool {
		var tree map[string]any
		_, err := toml.Decode(l.text[:starts[i]], &tree)
		return err == nil && at.find(tree)
	})
	return starts[max(i-1, 0)], starts[i]
}

func (l *layer) line(offset int) string {
	line, _, _ := strings.Cut(l.text[strings.LastIndexByte(l.text[:offset], '\n')+1:], "\n")
	return line
}

func (l *layer) position(offset int) string {
	before := l.text[:offset]
	column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
	return fmt.Sprintf("%s:%d:%d", l.name, 1+strings.Count(before, "\n"), column)
}
