package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
	"github.com/slimsat/slimsat/internal/session/memory"
)

// minMemory leaves the runtime room, and catches a size that lacks its unit.
const minMemory = 32 << 20

// wholeFlag is a decimal number. The standard flag would read a zero-padded 010 as 8.
type wholeFlag uint64

func (w *wholeFlag) Type() string   { return "uint" }
func (w *wholeFlag) String() string { return strconv.FormatUint(uint64(*w), 10) }

func (w *wholeFlag) Set(text string) error {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("expected a whole number from 0 to 2^64-1")
	}
	*w = wholeFlag(n)
	return nil
}

// numberFlag is a decimal number of any size, or "" if the flag is not given.
type numberFlag string

func (n *numberFlag) Type() string   { return "number" }
func (n *numberFlag) String() string { return string(*n) }

func (n *numberFlag) Set(text string) error {
	if _, ok := decimal.Parse(text); !ok {
		return errors.New("expected a number, such as 100, -7 or 2.5")
	}
	*n = numberFlag(text)
	return nil
}

// memoryFlag is a size in bytes, or 0 for no limit.
type memoryFlag int64

func (m *memoryFlag) Type() string   { return "size" }
func (m *memoryFlag) String() string { return strconv.FormatInt(int64(*m), 10) }

func (m *memoryFlag) Set(text string) error {
	size, err := memory.ParseSize(text)
	if size > 0 && size < minMemory {
		err = fmt.Errorf("expected at least %s, as in 500M or 4G, or 0 for no limit", memory.FormatSize(minMemory))
	}
	*m = memoryFlag(size)
	return err
}

// timeFlag is a positive duration, in which a bare number means seconds.
type timeFlag time.Duration

func (t *timeFlag) Type() string { return "seconds" }

func (t *timeFlag) String() string {
	return strconv.FormatFloat(time.Duration(*t).Seconds(), 'f', -1, 64)
}

func (t *timeFlag) Set(text string) error {
	d, err := time.ParseDuration(text)
	if seconds, bare := strconv.ParseFloat(text, 64); bare == nil && seconds > 0 {
		d, err = time.Duration(math.Min(seconds*float64(time.Second), math.MaxInt64/2)), nil
	}
	if err != nil || d <= 0 {
		return errors.New("expected a positive time, such as 60, 2.5 or 5m")
	}
	*t = timeFlag(d)
	return nil
}
