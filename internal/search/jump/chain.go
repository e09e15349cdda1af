package jump

// A chain is a compound move in the making: an ejection chain (Glover, 1996). Each of its moves
// repairs a row that an earlier one broke, and no variable moves twice.
type chain struct {
	walker
	trail []move
}

func (c *chain) change() float64 { return c.softChange + c.rigour*c.hardChange }

// try makes a move and repairs what it breaks. It keeps the chain, and returns true,
// if that adds no more than threshold to the penalty function.
func (c *chain) try(first move, threshold float64) bool {
	c.clearChanges()
	c.trail = c.trail[:0]
	c.extend(first)
	credit := 0.0
	if len(c.violated.items) > 0 {
		credit = -c.rigour * min(c.hardChange, 0)
	}
	depth, strict := c.Depth, c.rng.Float() < c.GainCriterion
	for next := 0; next < len(c.broken) && depth > 0 && len(c.trail) < 300; {
		row := c.broken[next].row
		s := &c.states[row]
		if s.violation() == 0 {
			next++
			continue
		}
		acceptable := c.change() <= threshold
		if !acceptable && strict && c.softChange > threshold+credit {
			break
		}
		repair := noChoice()
		breadth := c.Breadth
		if c.rng.Below(4) == 0 {
			breadth = 2 << c.rng.Below(3)
		}
		c.considerRepairs(&repair, row, breadth)
		if repair.by == 0 || acceptable && repair.score >= 0 {
			next++
			continue
		}
		if repair.score >= 0 && len(c.rows[row].terms) > 2 {
			depth--
		} else if len(c.broken)-next < 4 && s.kind != hardClause {
			depth--
		}
		c.extend(repair.move)
	}
	kept := c.change() <= threshold
	c.now++
	if !kept {
		c.undo()
	}
	return kept
}

func (c *chain) undo() {
	for i := len(c.trail) - 1; i >= 0; i-- {
		c.apply(move{c.trail[i].v, -c.trail[i].by})
	}
}

// extend makes a move, and those that go without saying: it ejects the member that held
// a group, and lets go of variables that nothing needs any more.
func (c *chain) extend(m move) {
	next := len(c.broken)
	c.push(m)
	for next < len(c.broken) || len(c.released) > 0 {
		if next < len(c.broken) {
			b := c.broken[next]
			next++
			if s := &c.states[b.row]; s.kind == groupRow && s.value == s.hi+1 && c.vars[b.by].stamp > c.now {
				if v := s.holders ^ b.by; int(v) < len(c.vars) && c.vars[v].top == 1 && c.vars[v].stamp <= c.now {
					c.push(move{v, 1 - 2*c.vars[v].value})
				}
			}
			continue
		}
		v := c.released[len(c.released)-1]
		c.released = c.released[:len(c.released)-1]
		if x := &c.vars[v]; x.stamp <= c.now && x.needed == 0 {
			m := move{v, -x.value}
			if x.value == 0 {
				m.by = 1
			}
			if c.score(m) <= 1e-9*c.rigour {
				c.push(m)
			}
		}
	}
}

func (c *chain) push(m move) {
	c.apply(m)
	c.trail = append(c.trail, m)
	c.vars[m.v].stamp = c.now + 1
}
