package anneal

import (
	"math"
	"math/bits"
)

// Losses are outliers if this many octaves lie empty below them, and under those is this part of all.
const outlierGap, inlierShare = 4, 0.75

// meanLoss returns by how much the cheapest move of a free spin or a group changes the cost. It leaves out
// the moves that side clauses bar, or a few very heavy soft ones, since they would make all the rest too hot.
func (m *model) meanLoss() float64 {
	var octaves [33]struct{ sum, count float64 }
	var moves float64
	note := func(loss int32) {
		if loss = max(loss, -loss); !m.isBarred(int64(loss)) {
			o := &octaves[bits.Len32(uint32(loss))]
			o.sum, o.count, moves = o.sum+float64(loss), o.count+1, moves+1
		}
	}
	for _, field := range m.field[:m.free] {
		note(field)
	}
	for _, g := range m.groups {
		least := int32(math.MaxInt32)
		for spin := g.first; spin < g.end; spin++ {
			if spin != g.chosen {
				least = min(least, m.field[spin])
			}
		}
		if g.end > g.first+1 {
			note(least - m.field[g.chosen])
		} else {
			note(0)
		}
	}
	var sum, count float64
	empty := 0
	for _, o := range octaves {
		if empty++; o.count > 0 {
			sum, count, empty = sum+o.sum, count+o.count, 0
		} else if empty >= outlierGap && sum > 0 && count >= inlierShare*moves {
			break
		}
	}
	return sum / max(count, 1)
}
