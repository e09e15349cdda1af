package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/slimsat/slimsat/internal/tool/trace"
)

// earlyShare is the opening part of a run. Its descent from a poor first solution dwarfs all later gains.
const earlyShare = 0.5

// idleShare is the part of the time below which a search that improved nothing gets no row.
const idleShare = 0.05

// detail is what happened inside one run.
type detail struct {
	key
	About string
	Gains Table
	Idle  string // the searches without a row
	Sizes []*chart
}

// details leaves out the runs of other solvers, whose traces hold only costs.
func details(runs []Run) (all []detail) {
	for i, run := range runs {
		if t := run.Trace; len(t.Totals) > 0 {
			table, idle := gains(t)
			all = append(all, detail{key{run.Label, i}, describe(t.Header), table, strings.Join(idle, ", "), sizePanels(t, i)})
		}
	}
	return all
}

func describe(h trace.Header) string {
	parts := []string{h.Solver}
	if h.Config != "" {
		parts = append(parts, "config "+h.Config)
	}
	parts = append(append(parts, h.Settings...), fmt.Sprint("seed ", h.Seed))
	if h.Threads > 1 {
		parts = append(parts, fmt.Sprint(h.Threads, " threads"))
	}
	return strings.Join(parts, " · ")
}

// gains tabulates each search's time and gain, the busiest first. It only names the idle ones.
func gains(t *trace.Trace) (table Table, idle []string) {
	early := map[string]uint64{}
	for _, totals := range t.Totals {
		if totals.Time <= earlyShare*t.Duration {
			for _, s := range totals.Searches {
				early[s.Name] = s.Gain
			}
		}
	}
	late := func(s trace.Search) uint64 { return s.Gain - min(early[s.Name], s.Gain) }

	searches := slices.Clone(t.Totals[len(t.Totals)-1].Searches)
	slices.SortStableFunc(searches, func(a, b trace.Search) int { return cmp.Compare(b.Seconds, a.Seconds) })
	var allTime, allGain, allLate float64
	for _, s := range searches {
		allTime, allGain, allLate = allTime+s.Seconds, allGain+float64(s.Gain), allLate+float64(late(s))
	}
	table = Table{Header: []string{"Search", "Time", "Gain", "Gain after " + duration(earlyShare*t.Duration)}}
	for _, s := range searches {
		if s.Gain == 0 && s.Improvements == 0 && ratio(s.Seconds, allTime) < idleShare {
			idle = append(idle, fmt.Sprintf("%s (%s)", s.Name, duration(s.Seconds)))
			continue
		}
		table.Rows = append(table.Rows, []Cell{
			{Text: s.Name},
			{Text: duration(s.Seconds), Bar: ratio(s.Seconds, allTime), Hint: fmt.Sprint(s.Work, " ticks")},
			{Text: Value(t.Units.Scale(), s.Gain), Bar: ratio(float64(s.Gain), allGain), Hint: fmt.Sprint(s.Improvements, " improvements")},
			{Text: Value(t.Units.Scale(), late(s)), Bar: ratio(float64(late(s)), allLate)},
		})
	}
	return table, idle
}
