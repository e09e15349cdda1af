package bench

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// Known is a table of best known costs.
type Known struct {
	path   string
	rows   map[string]*knownRow   // by nameKey
	folded map[string][]*knownRow // by that in lower case
}

type knownRow struct {
	name string
	line int
	cost string
}

// ReadKnown reads a table with the columns instance and best_known, among any others.
func ReadKnown(path string) (*Known, error) {
	s, err := readSheet(path)
	if err != nil {
		return nil, err
	}
	k := &Known{path: path, rows: map[string]*knownRow{}, folded: map[string][]*knownRow{}}
	for _, row := range s.rows {
		if err := k.addRow(s, row); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, row.line, err)
		}
	}
	if len(k.rows) == 0 {
		return nil, fmt.Errorf("%s lists no instance", path)
	}
	return k, nil
}

func (k *Known) addRow(s *sheet, row sheetRow) error {
	name := row.cell(s.header.column(instanceColumn))
	switch {
	case slices.Equal(row.cells, s.header.cells): // of tables joined end to end
		return nil
	case name == "":
		return errors.New("the row names no instance")
	case s.separator == ',' && strings.Join(row.cells[min(len(row.cells), len(s.header.cells)):], "") != "":
		return errors.New("the row has more cells than the header; put quotes around a cell that holds a comma")
	}
	cost, err := s.parseCost(row.cell(s.header.column(costColumn)))
	if err != nil {
		return err
	}
	return k.add(&knownRow{name, row.line, cost})
}

func (k *Known) add(row *knownRow) error {
	key := nameKey(path.Clean(strings.ReplaceAll(row.name, `\`, "/")))
	if earlier := k.rows[key]; earlier != nil {
		return fmt.Errorf("%s is already on line %d", row.name, earlier.line)
	}
	k.rows[key] = row
	folded := strings.ToLower(key)
	k.folded[folded] = append(k.folded[folded], row)
	return nil
}

// Annotate gives the instances their best known costs. It fails if the table names none of them.
func (k *Known) Annotate(instances []Instance) ([]Instance, error) {
	instances, matches, err := k.match(instances)
	if err == nil && len(matches) == 0 {
		err = fmt.Errorf("%s names none of the instances, such as %s", k.path, instances[0].Name)
	}
	return instances, err
}

// Select returns an instance for each row, with its best known cost. It fails if a row has none.
func (k *Known) Select(instances []Instance) ([]Instance, error) {
	instances, matches, err := k.match(instances)
	if err != nil {
		return nil, err
	}
	var selected []Instance
	var missing []*knownRow
	for _, row := range k.rows {
		if i, found := matches[row]; found {
			selected = append(selected, instances[i])
		} else {
			missing = append(missing, row)
		}
	}
	if len(missing) > 0 {
		first := slices.MinFunc(missing, func(a, b *knownRow) int { return a.line - b.line })
		return nil, fmt.Errorf("%s:%d: %s is not in the folder (%d of %d rows are missing)", k.path, first.line, first.name, len(missing), len(k.rows))
	}
	slices.SortFunc(selected, func(a, b Instance) int { return strings.Compare(a.Name, b.Name) })
	return selected, nil
}

// match annotates a copy of the instances, and returns the index of the first that each row names.
func (k *Known) match(instances []Instance) ([]Instance, map[*knownRow]int, error) {
	instances, matches := slices.Clone(instances), map[*knownRow]int{}
	exact := func(end string) *knownRow { return k.rows[end] }
	taken := map[*knownRow]bool{}
	for _, instance := range instances {
		taken[rowOf(instance, exact)] = true
	}
	// Letter case is ignored only for a row that names no instance as it is written.
	anyCase := func(end string) *knownRow {
		if rows := k.folded[strings.ToLower(end)]; len(rows) == 1 && !taken[rows[0]] {
			return rows[0]
		}
		return nil
	}
	for i, instance := range instances {
		row := cmp.Or(rowOf(instance, exact), rowOf(instance, anyCase))
		if row == nil {
			continue
		}
		instances[i].Known = row.cost
		if first, found := matches[row]; !found {
			matches[row] = i
		} else if other := instances[first].Name; stem(other) != stem(instance.Name) {
			return nil, nil, fmt.Errorf("%s:%d: %s could be %s or %s; add its folder", k.path, row.line, row.name, other, instance.Name)
		}
	}
	return instances, matches, nil
}

// rowOf returns the row that gives the longest end of the instance's path, or nil.
func rowOf(instance Instance, find func(end string) *knownRow) *knownRow {
	full, err := filepath.Abs(instance.Path)
	if err != nil {
		full = instance.Path
	}
	for end, more := nameKey(filepath.ToSlash(full)), true; more; _, end, more = strings.Cut(end, "/") {
		if row := find(end); row != nil {
			return row
		}
	}
	return nil
}
