// Package terminal stands in for a terminal in tests.
package terminal

import "strings"

// Screen returns what a terminal shows after this output.
func Screen(output string) string {
	var rows []string
	for line := range strings.SplitSeq(output, "\n") {
		row := ""
		for part := range strings.SplitSeq(line, "\r") {
			row = part + row[min(len(part), len(row)):]
		}
		rows = append(rows, strings.TrimRight(row, " "))
	}
	return strings.Join(rows, "\n")
}
