package process

import "bytes"

const tailSize = 200

// tail keeps the end of what is written to it.
type tail []byte

func (t *tail) Write(data []byte) (int, error) {
	*t = append(*t, data[max(0, len(data)-tailSize):]...)
	*t = (*t)[max(0, len(*t)-tailSize):]
	return len(data), nil
}

// String returns the last line that is not blank.
func (t tail) String() string {
	text := bytes.TrimSpace(t)
	return string(text[bytes.LastIndexByte(text, '\n')+1:])
}
