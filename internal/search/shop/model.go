package shop

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// With fewer jobs, or with one that holds much of the schedule, ruin would leave little standing.
const leastJobs, largestJobPart = 6, 0.25

// model is a formula as jobs, whose operations are its ladders.
type model struct {
	reader
	jobs       []job
	operations []operation
	arcs       flat.Lists[arc] // by operation
	rows       []span
	reach      int // how many values one operation typically forbids another
}

// A job is operations that clauses without guards tie together, in the order of their variables.
type job struct {
	operations []int32
	// An optional job may be left out for a penalty, if its option is false.
	optional bool
	option   wcnf.Lit
	penalty  float64
}

type operation struct {
	job    int32
	window span
	prices []float64 // by value
}

// An arc leads to an operation whose value forbids some. Its table starts at that row.
type arc struct{ to, table int32 }

// newModel returns nil unless f states such a schedule, in which nothing costs less for being later.
func newModel(f *wcnf.Formula) *model {
	m := &model{reader: reader{f: f}}
	if f.NumSums() > 0 || f.NumSoft() == 0 {
		return nil
	}
	if m.ladders, m.ladderOf = findLadders(f); len(m.ladders) < leastJobs {
		return nil
	}
	if m.readPrices(); !m.isRegular() || !m.readOperations() {
		return nil
	}
	if m.readBlocks(); !m.isRegular() || !m.findJobs() {
		return nil
	}
	m.findOptions()
	if m.connect(); m.reach == 0 {
		return nil
	}
	return m
}

func (m *model) readOperations() bool {
	m.operations = make([]operation, len(m.ladders))
	for i, d := range m.ladders {
		prices := make([]float64, d.top+1)
		for t := range d.top {
			late, early := m.paid[d.rung(t).Not()], m.paid[d.rung(t)]
			if late < early {
				return false
			}
			prices[t+1] = prices[t] + float64(late-early)
		}
		m.operations[i] = operation{window: span{0, uint16(d.top + 1)}, prices: prices}
	}
	for c := range m.f.NumClauses() {
		if lits := m.f.Clause(c); len(lits) == 1 && m.f.IsHard(c) && m.ladderOf[lits[0].Var()] != none {
			i := m.ladderOf[lits[0].Var()]
			m.operations[i].window = m.operations[i].window.meet(m.ladders[i].where(lits[0]))
		}
	}
	return true
}

func (m *model) findJobs() bool {
	sets := flat.NewSets(len(m.operations))
	for _, b := range m.blocks {
		if b.size > 0 && len(b.guards)+len(b.options) == 0 {
			sets.Join(b.operations[0], b.operations[1])
		}
	}
	jobOf := slices.Repeat([]int32{none}, len(m.operations))
	for i := range int32(len(m.operations)) {
		j := &jobOf[sets.Root(i)]
		if *j == none {
			if float64(sets.Size(i)) > largestJobPart*float64(len(m.operations)) {
				return false
			}
			*j, m.jobs = int32(len(m.jobs)), append(m.jobs, job{})
		}
		m.operations[i].job, m.jobs[*j].operations = *j, append(m.jobs[*j].operations, i)
	}
	return len(m.jobs) >= leastJobs
}

// findOptions gives a job the option that all its blocks with other jobs have, if only one is in all.
func (m *model) findOptions() {
	common, met := make([][]wcnf.Lit, len(m.jobs)), make([]bool, len(m.jobs))
	for _, b := range m.blocks {
		if b.operations[1] == none || m.operations[b.operations[0]].job == m.operations[b.operations[1]].job {
			continue
		}
		for _, i := range b.operations {
			j := m.operations[i].job
			if !met[j] {
				met[j], common[j] = true, slices.Clone(b.options)
			}
			common[j] = slices.DeleteFunc(common[j], func(l wcnf.Lit) bool { return !slices.Contains(b.options, l) })
		}
	}
	for j, options := range common {
		if len(options) == 1 {
			l := options[0]
			m.jobs[j].optional, m.jobs[j].option, m.jobs[j].penalty = true, l, float64(m.paid[l]-m.paid[l.Not()])
		}
	}
}

func (m *model) connect() {
	t := tabulator{reader: &m.reader, starts: map[uint64]int32{}, values: make(wcnf.Assignment, m.f.NumVars())}
	tables := make([][2]int32, len(m.blocks))
	var forbidden, rows int
	for i, b := range m.blocks {
		if b.operations[1] == none {
			continue
		}
		if tables[i] = t.tabulate(int32(i)); len(b.guards) > 0 {
			if row := t.tables[0][len(t.tables[0])/2]; row.to > row.from {
				forbidden, rows = forbidden+int(row.to-row.from), rows+1
			}
		}
	}
	m.rows, m.reach = t.rows, forbidden/max(rows, 1)
	m.arcs = flat.Gather(len(m.operations), func(add func(int32, arc)) {
		for i, b := range m.blocks {
			if x, y := b.operations[0], b.operations[1]; y != none {
				add(x, arc{y, tables[i][0]})
				add(y, arc{x, tables[i][1]})
			}
		}
	})
}
