package shop

import (
	"slices"

	"github.com/slimsat/slimsat/wcnf"
)

// A span is the values from one up to, but without, another.
type span struct{ from, to uint16 }

func (s span) has(v int32) bool { return int32(s.from) <= v && v < int32(s.to) }

func (s span) meet(t span) span { return span{max(s.from, t.from), min(s.to, t.to)} }

// where returns the values of a ladder at which l holds.
func (d ladder) where(l wcnf.Lit) span {
	t, exceeds := d.bound(l)
	if exceeds {
		return span{uint16(t + 1), uint16(d.top + 1)}
	}
	return span{0, uint16(t + 1)}
}

// A rule is what a clause says while its guards and options do not satisfy it:
// that one of the block's two operations has a value in its span.
type rule [2]span

// tabulator works out which values of one operation each value of another forbids.
// Equal tables are stored once, since few differ and they then stay in the cache.
type tabulator struct {
	*reader
	rows   []span
	starts map[uint64]int32 // of the tables in rows, by their hashes

	values           wcnf.Assignment // of options and guards
	rules            []rule
	tables           [2][]span
	upward, downward []span
}

// tabulate returns where the tables for a block's two operations start in rows. Each has a row for every value
// of the other operation, and an empty one for its absence. It forbids what lies between the values that
// some choice of guards allows from the least on, and those that some choice allows up to the greatest.
func (t *tabulator) tabulate(id int32) (starts [2]int32) {
	b := &t.blocks[id]
	pair := [2]ladder{t.ladders[b.operations[0]], t.ladders[b.operations[1]]}
	for side := range pair {
		t.tables[side] = fill(t.tables[side], pair[1-side].top+1, span{0, uint16(pair[side].top + 1)})
	}
	for _, l := range b.options {
		t.values.Set(l)
	}
	for bits := range 1 << len(b.guards) {
		if b.setGuards(t.values, bits); t.readRules(id, pair) {
			t.allow(0, pair)
			t.allow(1, pair)
		}
	}
	return [2]int32{t.store(t.tables[0]), t.store(t.tables[1])}
}

func fill(rows []span, n int32, s span) []span {
	rows = slices.Grow(rows[:0], int(n))[:n]
	for i := range rows {
		rows[i] = s
	}
	return rows
}

// readRules reports whether the guards' values leave every clause of a block a literal.
// Of two on one ladder it keeps the last, which only forbids more.
func (t *tabulator) readRules(id int32, pair [2]ladder) bool {
	t.rules = t.rules[:0]
clauses:
	for _, c := range t.clauses.Of(id) {
		var r rule
		for _, l := range t.f.Clause(int(c)) {
			switch t.ladderOf[l.Var()] {
			case t.blocks[id].operations[0]:
				r[0] = pair[0].where(l)
			case t.blocks[id].operations[1]:
				r[1] = pair[1].where(l)
			default:
				if t.values.Holds(l) {
					continue clauses
				}
			}
		}
		if r == (rule{}) {
			return false
		}
		t.rules = append(t.rules, r)
	}
	return true
}

// allow takes what the rules allow out of one side's table.
func (t *tabulator) allow(side int, pair [2]ladder) {
	table, all := t.tables[side], span{0, uint16(pair[side].top + 1)}
	// A rule binds from some value of the other operation upward, or downward.
	t.upward, t.downward = fill(t.upward, int32(len(table)), all), fill(t.downward, int32(len(table)), all)
	for _, r := range t.rules {
		if other := r[1-side]; other.from == 0 {
			t.upward[other.to] = t.upward[other.to].meet(r[side])
		} else {
			t.downward[other.from-1] = t.downward[other.from-1].meet(r[side])
		}
	}
	for v := len(table) - 2; v >= 0; v-- {
		t.downward[v] = t.downward[v].meet(t.downward[v+1])
	}
	rising := all
	for v := range table {
		rising = rising.meet(t.upward[v])
		allowed := rising.meet(t.downward[v])
		if allowed.from == 0 {
			table[v].from = max(table[v].from, allowed.to)
		}
		if allowed.to == all.to {
			table[v].to = min(table[v].to, allowed.from)
		}
	}
}

func (t *tabulator) store(table []span) int32 {
	const prime = 1<<40 + 0x1b3 // FNV's
	hash := uint64(len(table))
	for v, row := range table {
		if row.from >= row.to {
			table[v] = span{}
		}
		hash = (hash ^ uint64(table[v].from)<<16 ^ uint64(table[v].to)) * prime
	}
	start, seen := t.starts[hash]
	if end := int(start) + len(table); !seen || end >= len(t.rows) || !slices.Equal(t.rows[start:end], table) || t.rows[end] != (span{}) {
		start = int32(len(t.rows))
		t.starts[hash], t.rows = start, append(append(t.rows, table...), span{})
	}
	return start
}
