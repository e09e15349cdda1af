package wcnf

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
)

// The format and the latest version of what "slimsat --json" prints.
const (
	resultFormat  = `"slimsat-result"`
	resultVersion = 2
)

var objectStart = regexp.MustCompile(`^\{\s*"`)

// parseResult reads a JSON object. One that is not a result of slimsat is skipped like any other line.
func (p *outputParser) parseResult() error {
	line := p.line
	p.items += int64(p.tagged.numVars)
	fields, err := readObject(json.NewDecoder(lineReader{p.scanner}))
	p.wordLine = p.line
	if string(fields["format"]) != resultFormat {
		return nil
	}
	if err != nil {
		return p.errorf("the JSON result is damaged or cut short (%v); copy it again", err)
	}
	p.wordLine = line
	defer func() { p.wordLine = p.line }()
	if version, ok := jsonNumber(fields["version"]); !ok {
		return p.errorf(`the JSON result has no whole number as its "version"; copy it again`)
	} else if version > resultVersion {
		return p.errorf("the JSON result has version %d, and this slimsat reads up to %d; upgrade", version, resultVersion)
	}
	status, _, _ := strings.Cut(strings.Trim(string(fields["status"]), `"`), " ")
	p.setStatus([]byte(status))
	if cost := fields["cost"]; !isNull(cost) {
		if err := p.setCost(bytes.Trim(cost, `"`), `"cost"`); err != nil {
			return err
		}
	}
	if model := fields["model"]; !isNull(model) {
		return p.tagged.parseJSON(model, line)
	}
	return nil
}

// jsonNumber also takes a string, in which JavaScript keeps a number above 2^53 exact.
func jsonNumber(value json.RawMessage) (uint64, bool) {
	return decimal.Uint64(strings.Trim(string(value), `"`))
}

// jsonLiteral is a literal that may have passed through floating point, as -2.0 has.
type jsonLiteral int32

func (l *jsonLiteral) UnmarshalJSON(text []byte) error {
	digits, _ := bytes.CutSuffix(bytes.Trim(text, `"`), []byte(".0"))
	n, err := strconv.ParseInt(string(digits), 10, 32)
	*l = jsonLiteral(n)
	return err
}

func isNull(value json.RawMessage) bool { return value == nil || string(value) == "null" }

// readObject returns the fields before a fault too, which tell whose object it is.
func readObject(d *json.Decoder) (map[string]json.RawMessage, error) {
	fields := map[string]json.RawMessage{}
	_, err := d.Token()
	for err == nil && d.More() {
		var key json.Token
		var value json.RawMessage
		if key, err = d.Token(); err == nil {
			err = d.Decode(&value)
		}
		if name, ok := key.(string); ok {
			fields[name] = value
		}
	}
	if err == nil {
		_, err = d.Token()
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fields, err
}

// parseJSON reads a model that is a string of bits or a list of literals.
func (m *models) parseJSON(value json.RawMessage, line int) error {
	m.close()
	m.open.line = line
	var literals []jsonLiteral
	var names []string
	switch bits := bytes.Trim(value, `"`); {
	case value[0] == '"' && len(bytes.Trim(bits, "01")) == 0:
		m.addBits(bits)
	case json.Unmarshal(value, &literals) == nil:
	case json.Unmarshal(value, &names) == nil:
		literals = nil
		for _, name := range names {
			if err := m.addNamed([]byte(name), false); err != nil {
				return err
			}
		}
	default:
		return m.errorf(`model %s is neither bits nor literals; write it as "011" or as [-1,2,3]`, quote(value))
	}
	for _, n := range literals {
		if n == 0 {
			return m.errorf("the model holds 0, which is no literal; number the variables from 1")
		}
		if err := m.addDimacs(int(n), false); err != nil {
			return err
		}
	}
	m.close()
	return nil
}

// lineReader lends a scanner's text to a decoder, which can then read ahead only to the end of a line.
type lineReader struct{ *scanner }

func (r lineReader) Read(p []byte) (int, error) {
	if r.pos == len(r.buf) {
		if r.fill(); r.pos == len(r.buf) {
			return 0, r.err
		}
	}
	rest := r.buf[r.pos:min(r.pos+len(p), len(r.buf))]
	if len(rest) > 0 && rest[0] == r.newline {
		r.line++
		rest = rest[:1]
	} else if end := bytes.IndexByte(rest, r.newline); end >= 0 {
		rest = rest[:end]
	}
	r.pos += len(rest)
	return copy(p, rest), nil
}
