package jump

// A chain ends at this many moves, however few of them were choices.
const maxChain = 300

// A chain is a compound move in the making: an ejection chain (Glover, 1996). Each of its moves
// repairs a row that an earlier one broke, and no variable moves twice.
type chain struct {
	walker
	trail []move
}

// try makes a move and repairs what it breaks, with up to depth choices. It keeps the chain,
// and returns true, if that adds no more than threshold to the penalty function.
func (c *chain) try(first move, threshold float64, depth int) bool {
	c.clearChanges()
	c.trail = c.trail[:0]
	c.visits += 15
	c.extend(first)
	// Lin and Kernighan's gain criterion: a good chain can be ordered so that it never costs more than it may.
	disorder, refund := c.disorder()
	allowance := threshold + refund - c.penaltyScale*min(c.hardChange, 0)
	strict := c.rng.Float() < c.GainCriterion
	for next := 0; next < len(c.broken) && depth > 0 && len(c.trail) < maxChain; {
		row := c.broken[next].row
		s := &c.states[row]
		if s.violation() == 0 {
			next++
			continue
		}
		acceptable := c.change() <= threshold
		if !acceptable && strict && c.priceChange > allowance {
			break
		}
		repair := noChoice()
		c.considerRepairs(&repair, row, c.randomBreadth())
		if repair.by == 0 || acceptable && repair.score >= 0 {
			next++
			continue
		}
		// Implications, and gains among much that is broken, are no choices.
		if repair.score >= 0 && len(c.rows[row].terms) > 2 || len(c.broken)-next < 4 && s.kind != hardClause {
			depth--
		}
		c.extend(repair.move)
	}
	c.now++
	if c.change() <= threshold+refund {
		c.measureDisorder()
	}
	if c.change() > threshold {
		for i := len(c.trail) - 1; i >= 0; i-- {
			c.apply(move{c.trail[i].v, -c.trail[i].by})
		}
		c.setDisorder(disorder)
		return false
	}
	for _, m := range c.trail {
		c.moved.put(uint32(m.v), true)
	}
	return true
}

// randomBreadth is sometimes small, or a first move would always lead to the same chain.
func (c *chain) randomBreadth() int {
	if c.rng.Below(4) == 0 {
		return 2 << c.rng.Below(3)
	}
	return c.Breadth
}

// extend makes a move, and those that go without saying: it ejects the member that held
// a group, and lets go of variables that nothing needs any more.
func (c *chain) extend(m move) {
	next := len(c.broken)
	for c.push(m); next < len(c.broken) || len(c.released) > 0; {
		if next < len(c.broken) {
			c.eject(c.broken[next])
			next++
		} else {
			c.release()
		}
	}
}

func (c *chain) eject(b breach) {
	s := &c.states[b.row]
	if s.kind == groupRow && b.upward && s.value == s.hi+1 {
		if v := s.holders ^ b.by; c.vars[v].stamp <= c.now {
			c.push(move{v, 1 - 2*c.vars[v].value})
		}
	}
}

func (c *chain) release() {
	v := c.released[len(c.released)-1]
	c.released = c.released[:len(c.released)-1]
	if x := &c.vars[v]; x.stamp <= c.now && c.uses[v].needed == 0 {
		m := move{v, -x.value}
		if x.value == 0 {
			m.by = 1
		}
		if c.score(m) <= 1e-9*c.penaltyScale {
			c.push(m)
		}
	}
}

func (c *chain) push(m move) {
	c.apply(m)
	c.trail = append(c.trail, m)
	c.vars[m.v].stamp = c.now + 1
}
