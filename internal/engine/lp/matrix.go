package lp

import "github.com/slimsat/slimsat/internal/engine/flat"

type entry struct {
	index int32
	value float64
}

// matrix is a list of sparse vectors.
type matrix struct {
	ends    []int32 // after a leading 0
	entries []entry
}

func (m *matrix) reset()             { m.ends, m.entries = append(m.ends[:0], 0), m.entries[:0] }
func (m *matrix) size() int          { return len(m.ends) - 1 }
func (m *matrix) at(i int32) []entry { return m.entries[m.ends[i]:m.ends[i+1]] }
func (m *matrix) close()             { m.ends = append(m.ends, int32(len(m.entries))) }

// transpose makes m the transpose of t, whose vectors have that length.
func (m *matrix) transpose(t *matrix, length int) {
	m.ends, m.entries = flat.Zeroed(m.ends, length+1), flat.Zeroed(m.entries, len(t.entries))
	for _, e := range t.entries {
		m.ends[e.index]++
	}
	for i := range length {
		m.ends[i+1] += m.ends[i]
	}
	for i := int32(t.size()) - 1; i >= 0; i-- {
		for _, e := range t.at(i) {
			m.ends[e.index]--
			m.entries[m.ends[e.index]] = entry{i, e.value}
		}
	}
}
