// Package memory tells how much memory the process uses and may use.
package memory

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"runtime/metrics"
	"strconv"
	"strings"
)

// Used returns the bytes that the Go runtime holds and could not hand out again.
// Garbage counts until it has been collected.
func Used() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64() - samples[2].Value.Uint64())
}

var sizePattern = regexp.MustCompile(`^(\d+\.?\d*) ?(?:([KMGT])(?:I?B)?)?$`)

// ParseSize reads a size such as 500M or 1.5GiB. Units are powers of 1024.
// A bare number means MiB, as it does to cluster schedulers.
func ParseSize(text string) (int64, error) {
	match := sizePattern.FindStringSubmatch(strings.ToUpper(text))
	if match == nil {
		return 0, errors.New("expected a size, such as 500M or 4G")
	}
	number, _ := strconv.ParseFloat(match[1], 64) // the pattern lets nothing else through
	shift := map[string]int{"K": 10, "M": 20, "": 20, "G": 30, "T": 40}[match[2]]
	return int64(min(math.Ceil(math.Ldexp(number, shift)), 1<<62)), nil
}

// FormatSize writes a size for people.
func FormatSize(bytes int64) string { return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20)) }
