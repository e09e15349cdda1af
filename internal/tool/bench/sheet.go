package bench

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"github.com/slimsat/slimsat/internal/fileio/decimal"
	"github.com/slimsat/slimsat/internal/fileio/textfile"
)

const instanceColumn, costColumn = "instance", "best_known"

// sheet is a table of costs as a spreadsheet or a person saves it.
type sheet struct {
	separator rune
	header    sheetRow
	rows      []sheetRow
}

type sheetRow struct {
	line  int
	cells []string
}

// readSheet takes the separator that yields the header. Rows above that are a title.
func readSheet(path string) (*sheet, error) {
	data, err := textfile.ReadFile(path)
	if err == nil && !utf8.Valid(data) {
		data, err = charmap.Windows1252.NewDecoder().Bytes(data)
	}
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(string(data), "PK\x03\x04") {
		return nil, fmt.Errorf("%s is a workbook or an archive; save the table as CSV", path)
	}
	for _, separator := range "\t,;|" {
		rows := splitRows(string(data), separator)
		for i, row := range rows {
			if row.isHeader() {
				return &sheet{separator, row, rows[i+1:]}, nil
			}
		}
	}
	return nil, fmt.Errorf("%s:1: expected a header with the columns %s and %s, separated by tabs, commas or semicolons", path, instanceColumn, costColumn)
}

// splitRows leaves out empty rows, comments and Markdown's fences.
func splitRows(text string, separator rune) (rows []sheetRow) {
	for line := 1; text != ""; {
		cells, length := splitRow(text, separator)
		if strings.Join(cells, "") != "" && !strings.HasPrefix(cells[0], "# ") && !strings.HasPrefix(cells[0], "```") {
			rows = append(rows, sheetRow{line, cells})
		}
		line, text = line+strings.Count(text[:length], "\n"), text[length:]
	}
	return rows
}

// splitRow reads the first row. One that breaks CSV's rules for quotes was typed, and is a single line.
func splitRow(text string, separator rune) (cells []string, length int) {
	if text[0] == '\n' {
		return nil, 1
	}
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.TrimLeadingSpace = separator, separator != '\t'
	cells, err := r.Read()
	if length = int(r.InputOffset()); err != nil {
		line, _, _ := strings.Cut(text, "\n")
		cells, length = strings.Split(line, string(separator)), len(line)
	}
	for i, cell := range cells {
		cell = strings.TrimSpace(cell)
		if err != nil && len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = strings.ReplaceAll(cell[1:len(cell)-1], `""`, `"`)
		}
		cells[i] = cell
	}
	return cells, length
}

var wordGaps = strings.NewReplacer(" ", "", "\u00a0", "", "_", "", "-", "")

// column returns the place of that heading, in any letter case and with any gap between its words, or -1.
func (r sheetRow) column(heading string) int {
	return slices.IndexFunc(r.cells, func(cell string) bool { return strings.EqualFold(wordGaps.Replace(cell), wordGaps.Replace(heading)) })
}

func (r sheetRow) isHeader() bool { return r.column(instanceColumn) >= 0 && r.column(costColumn) >= 0 }

// cell is empty beyond the row's end, since editors strip the tabs before empty last cells.
func (r sheetRow) cell(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column]
}

// nameKey is the same for an accent that macOS stores apart from its letter.
func nameKey(name string) string { return norm.NFC.String(stem(name)) }

var (
	blankCost    = regexp.MustCompile(`^(?i:|[-–—?]|#?n/?a|nan|null|none)$`)
	groupedCost  = regexp.MustCompile(`^[1-9]\d{0,2}(([,'’ \x{a0}\x{202f}]\d{3})+(\.0+)?|([ \x{a0}\x{202f}]\d{3})+,0+|(\.\d{3}){2,}|(\.\d{3})+,0+)$`)
	doubtfulCost = regexp.MustCompile(`^[1-9]\d{0,2}[.,]000$`)
	// A spreadsheet shows, and saves, only six digits of a number that has more than eleven.
	roundedCost = regexp.MustCompile(`^\d[.,]\d{1,5}E\+1[1-9]$`)
	nonDigits   = regexp.MustCompile(`\D`)
)

// parseCost returns plain digits, or "" for a cell that says that no cost is known.
func (s *sheet) parseCost(cell string) (string, error) {
	digits, negative := strings.CutPrefix(strings.Replace(cell, "\u2212", "-", 1), "-")
	text := strings.Replace(digits, ",", ".", 1)
	switch {
	case blankCost.MatchString(cell):
		return "", nil
	case roundedCost.MatchString(digits):
		return "", fmt.Errorf("%s is %q, which a spreadsheet may have rounded; write all its digits", costColumn, cell)
	case doubtfulCost.MatchString(digits) && !(s.separator == ',' && strings.Contains(cell, ",")):
		return "", fmt.Errorf("%s is %q, which may have decimals or thousands; write it in plain digits", costColumn, cell)
	case groupedCost.MatchString(digits):
		text = nonDigits.ReplaceAllString(withoutDecimals(digits), "")
	}
	cost, ok := decimal.Parse(text)
	if !ok || cost.Sign() < 0 {
		return "", fmt.Errorf("%s is %q; expected a number, or nothing", costColumn, cell)
	}
	if negative {
		cost.Neg(cost)
	}
	return decimal.Format(cost), nil
}

// withoutDecimals cuts the zeros behind a mark other than that between the thousands.
func withoutDecimals(grouped string) string {
	first := nonDigits.FindString(grouped)
	if last := strings.LastIndexAny(grouped, ".,"); last >= 0 && grouped[last:last+1] != first {
		return grouped[:last]
	}
	return grouped
}
