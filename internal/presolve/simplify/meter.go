package simplify

import "context"

// pollTicks is the work between two looks at the context.
const pollTicks = 1 << 16

// meter counts work against the whole budget, and against the running technique's share.
type meter struct {
	ctx       context.Context
	work      int64
	limit     int64
	shareEnd  int64
	nextPoll  int64
	cancelled bool
}

func (m *meter) spend(ticks int) { m.work += int64(ticks) }

// affords reports whether that much more work may be done.
func (m *meter) affords(ticks int64) bool {
	if m.work >= m.nextPoll {
		m.nextPoll = m.work + pollTicks
		m.cancelled = m.ctx.Err() != nil
	}
	return !m.cancelled && m.work+ticks <= m.limit
}

// grant gives the next technique a share of the remaining budget,
// and reports whether that is at least what it needs.
func (m *meter) grant(percent, needed int64) bool {
	share := (m.limit - m.work) / 100 * percent
	m.shareEnd = m.work + share
	return share >= needed && m.affords(needed)
}

// running reports whether the current technique may go on.
func (m *meter) running() bool { return m.work < m.shareEnd && m.affords(0) }
