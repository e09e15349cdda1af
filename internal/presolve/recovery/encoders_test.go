package recovery

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"
)

// cnf collects hard clauses, with literals as files write them.
type cnf struct {
	top     int
	clauses [][]int
}

// yes and -yes are constants that clauses may contain.
const yes = 1 << 30

func (c *cnf) fresh() int { c.top++; return c.top }

func (c *cnf) freshVars(n int) (vars []int) {
	for range n {
		vars = append(vars, c.fresh())
	}
	return vars
}

func (c *cnf) add(lits ...int) {
	if !slices.Contains(lits, yes) {
		c.clauses = append(c.clauses, slices.DeleteFunc(slices.Clone(lits), func(l int) bool { return l == -yes }))
	}
}

// row says that the weights of the true literals add up to at most the bound.
type row struct {
	lits, weights []int
	bound         int
}

type encoder func(*cnf, row)

var sumEncoders = map[string]encoder{
	"ordered bdd":           (*cnf).orderedBDD,
	"bdd":                   func(c *cnf, r row) { c.bdd(r, false) },
	"two-sided bdd":         func(c *cnf, r row) { c.bdd(r, true) },
	"ripple adders":         (*cnf).rippleAdders,
	"generalised totalizer": (*cnf).generalisedTotalizer,
	"watchdog":              (*cnf).watchdog,
	"weight counter":        (*cnf).weightCounter,
}

var countEncoders = map[string]encoder{
	"totalizer":           func(c *cnf, r row) { c.add(-c.totalizer(r.lits, false)[r.bound]) },
	"two-sided totalizer": func(c *cnf, r row) { c.add(-c.totalizer(r.lits, true)[r.bound]) },
	"modulo totalizer":    (*cnf).moduloTotalizer,
	"sorter":              func(c *cnf, r row) { c.sorter(r, false) },
	"two-sided sorter":    func(c *cnf, r row) { c.sorter(r, true) },
}

var atMostOneEncoders = map[string]encoder{
	"pairwise":  func(c *cnf, r row) { c.pairwise(r.lits) },
	"ladder":    (*cnf).ladder,
	"commander": func(c *cnf, r row) { c.commander(r.lits) },
	"bitwise":   (*cnf).bitwise,
}

func (c *cnf) bdd(r row, twoSided bool) {
	nodes := map[[2]int]int{}
	var node func(i, room, rest int) int
	node = func(i, room, rest int) int { // the terms from i on fit into room
		if room < 0 {
			return -yes
		} else if rest <= room {
			return yes
		} else if n, ok := nodes[[2]int{i, room}]; ok {
			return n
		}
		x, w := r.lits[i], r.weights[i]
		low, high, n := node(i+1, room, rest-w), node(i+1, room-w, rest-w), c.fresh()
		if twoSided {
			c.add(-n, x, low)
			c.add(n, x, -low)
			c.add(n, -x, -high)
		} else {
			c.add(-n, low)
		}
		c.add(-n, -x, high)
		nodes[[2]int{i, room}] = n
		return n
	}
	c.add(node(0, r.bound, sum(r.weights)))
}

// orderedBDD merges equal nodes, and says which nodes of a level imply which. That makes the definitions cyclic.
func (c *cnf) orderedBDD(r row) {
	rooms := [][]int{{r.bound}} // by level: those that can be left
	for i, w := range r.weights {
		next := slices.Clone(rooms[i])
		for _, room := range rooms[i] {
			if room >= w {
				next = append(next, room-w)
			}
		}
		slices.Sort(next)
		rooms = append(rooms, slices.Compact(next))
	}
	level := slices.Repeat([]int{yes}, r.bound+1) // by room: the terms from here on fit
	for i, x := range slices.Backward(r.lits) {
		below, merged := slices.Clone(level), map[[2]int]int{}
		for j, room := range rooms[i] {
			children := [2]int{below[room], -yes}
			if room >= r.weights[i] {
				children[1] = below[room-r.weights[i]]
			}
			if children[0] == children[1] {
				merged[children] = children[0]
			} else if merged[children] == 0 {
				merged[children] = c.fresh()
				c.add(-merged[children], children[0])
				c.add(-merged[children], -x, children[1])
			}
			if level[room] = merged[children]; j > 0 && level[room] != level[rooms[i][j-1]] {
				c.add(-level[rooms[i][j-1]], level[room])
			}
		}
	}
	c.add(level[r.bound])
}

func sum(weights []int) (total int) {
	for _, w := range weights {
		total += w
	}
	return total
}

func (c *cnf) xor(inputs ...int) int {
	out := c.fresh()
	for signs := range 1 << len(inputs) {
		clause := []int{out * (bits.OnesCount(uint(signs))%2*2 - 1)}
		for i, x := range inputs {
			clause = append(clause, x*(1-signs>>i&1*2))
		}
		c.add(clause...)
	}
	return out
}

func (c *cnf) majority(x, y, z int) int {
	out := c.fresh()
	for _, pair := range [][2]int{{x, y}, {x, z}, {y, z}} {
		c.add(-pair[0], -pair[1], out)
		c.add(pair[0], pair[1], -out)
	}
	return out
}

// rippleAdders adds up binary numbers in a tree.
func (c *cnf) rippleAdders(r row) {
	var equal []int // some higher bit is below the bound's
	for bit, x := range slices.Backward(c.binarySum(r)) {
		if r.bound>>bit&1 == 1 {
			equal = append(equal, -x)
		} else {
			c.add(append(equal, -x)...)
		}
	}
}

// binarySum returns the bits of a row's value.
func (c *cnf) binarySum(r row) (digits []int) {
	const width = 32
	var numbers [][width]int
	for i, x := range r.lits {
		var number [width]int
		for bit := range number {
			number[bit] = x * (r.weights[i] >> bit & 1)
		}
		numbers = append(numbers, number)
	}
	for ; len(numbers) > 1; numbers = numbers[2:] {
		var total [width]int
		carry := 0
		for bit := range total {
			in := slices.DeleteFunc([]int{numbers[0][bit], numbers[1][bit], carry}, func(x int) bool { return x == 0 })
			if carry = 0; len(in) == 1 {
				total[bit] = in[0]
			} else if len(in) > 1 {
				total[bit], carry = c.xor(in...), c.majority(in[0], in[1], append(in, -yes)[2])
			}
		}
		numbers = append(numbers, total)
	}
	for _, x := range numbers[0] {
		digits = append(digits, cmp.Or(x, -yes))
	}
	return digits
}

func (c *cnf) generalisedTotalizer(r row) {
	var tree func(from, to int) map[int]int
	tree = func(from, to int) map[int]int {
		if to-from == 1 {
			return map[int]int{0: yes, r.weights[from]: r.lits[from]}
		}
		left, right := tree(from, (from+to)/2), tree((from+to)/2, to)
		out := map[int]int{0: yes}
		for _, a := range slices.Sorted(maps.Keys(left)) {
			for _, b := range slices.Sorted(maps.Keys(right)) {
				value := min(a+b, r.bound+1)
				if out[value] == 0 {
					out[value] = c.fresh()
				}
				c.add(-left[a], -right[b], out[value])
			}
		}
		return out
	}
	c.add(-tree(0, len(r.lits))[r.bound+1])
}

func (c *cnf) weightCounter(r row) {
	before := slices.Repeat([]int{-yes}, r.bound+1) // by value: the terms so far reach it
	before[0] = yes
	for i, x := range r.lits {
		after := append([]int{yes}, c.freshVars(r.bound)...)
		for value := range after {
			c.add(-before[value], after[value])
			c.add(-x, -before[max(value-r.weights[i], 0)], after[value])
		}
		c.add(-x, -before[max(r.bound+1-r.weights[i], 0)])
		before = after
	}
}

// merge adds two unary numbers.
func (c *cnf) merge(left, right []int, twoSided bool) []int {
	if len(left) == 0 || len(right) == 0 {
		return slices.Concat(left, right)
	}
	out := c.freshVars(len(left) + len(right))
	padded := func(digits []int) []int { return slices.Concat([]int{yes}, digits, []int{-yes}) }
	a, b, o := padded(left), padded(right), padded(out)
	for i := range len(left) + 1 {
		for j := range len(right) + 1 {
			c.add(-a[i], -b[j], o[i+j])
			if twoSided {
				c.add(a[i+1], b[j+1], -o[i+j+1])
			}
		}
	}
	return out
}

func (c *cnf) totalizer(lits []int, twoSided bool) []int {
	if len(lits) < 2 {
		return lits
	}
	return c.merge(c.totalizer(lits[:len(lits)/2], twoSided), c.totalizer(lits[len(lits)/2:], twoSided), twoSided)
}

// watchdog counts each binary place in unary, and carries every second digit on to the next.
func (c *cnf) watchdog(r row) {
	last := bits.Len(uint(slices.Max(r.weights))) - 1
	tare := -(r.bound + 1) & (1<<last - 1)
	var digits []int
	for place := range last + 1 {
		var bucket, carries []int
		if tare>>place&1 == 1 {
			bucket = append(bucket, yes)
		}
		for i, x := range r.lits {
			if r.weights[i]>>place&1 == 1 {
				bucket = append(bucket, x)
			}
		}
		for i := 1; i < len(digits); i += 2 {
			carries = append(carries, digits[i])
		}
		digits = c.merge(c.totalizer(bucket, false), carries, false)
	}
	c.add(-digits[(r.bound+1+tare)>>last-1])
}

// weightedModuloTotalizer has a digit only for each remainder and quotient that can occur.
func (c *cnf) weightedModuloTotalizer(r row) {
	const modulus = 5
	type digits map[int]int
	digit := func(d digits, value int) int {
		if d[value] == 0 {
			d[value] = c.fresh()
		}
		return d[value]
	}
	pairs := func(a, b digits, do func(value, x, y int)) {
		for _, i := range slices.Sorted(maps.Keys(a)) {
			for _, j := range slices.Sorted(maps.Keys(b)) {
				do(i+j, a[i], b[j])
			}
		}
	}
	var tree func(from, to int) (lower, upper digits)
	tree = func(from, to int) (lower, upper digits) {
		if lower, upper = (digits{}), (digits{}); to-from == 1 {
			lower[r.weights[from]%modulus], upper[r.weights[from]/modulus] = r.lits[from], r.lits[from]
		}
		if lower[0], upper[0] = yes, yes; to-from == 1 {
			return lower, upper
		}
		lowerA, upperA := tree(from, (from+to)/2)
		lowerB, upperB := tree((from+to)/2, to)
		carry := -yes
		pairs(lowerA, lowerB, func(value, _, _ int) {
			if value >= modulus && carry == -yes {
				carry = c.fresh()
			}
		})
		pairs(lowerA, lowerB, func(value, x, y int) {
			if value < modulus {
				c.add(-x, -y, digit(lower, value), carry)
			} else {
				c.add(-x, -y, carry)
				c.add(-x, -y, digit(lower, value-modulus))
			}
		})
		upper[r.bound/modulus+1], upper[r.bound/modulus+2] = -yes, -yes
		pairs(upperA, upperB, func(value, x, y int) {
			c.add(-x, -y, digit(upper, min(value, r.bound/modulus+1)))
			if carry != -yes {
				c.add(-x, -y, -carry, digit(upper, min(value+1, r.bound/modulus+1)))
			}
		})
		return lower, upper
	}
	lower, upper := tree(0, len(r.lits))
	for value := r.bound%modulus + 1; value < modulus; value++ {
		if lower[value] != 0 && upper[r.bound/modulus] != 0 {
			c.add(-upper[r.bound/modulus], -lower[value])
		}
	}
}

func (c *cnf) moduloTotalizer(r row) {
	const modulus = 3
	var tree func(lits []int) (lower, upper []int)
	tree = func(lits []int) (lower, upper []int) {
		if len(lits) == 1 {
			return []int{yes, lits[0]}, []int{yes}
		}
		lowerA, upperA := tree(lits[:len(lits)/2])
		lowerB, upperB := tree(lits[len(lits)/2:])
		lower = append([]int{yes}, c.freshVars(min(len(lits), modulus-1))...)
		upper = append([]int{yes}, c.freshVars(len(lits)/modulus)...)
		carry := -yes
		if len(lits) >= modulus {
			carry = c.fresh()
		}
		for i, a := range lowerA {
			for j, b := range lowerB {
				if i+j < modulus {
					c.add(-a, -b, lower[i+j], carry)
				} else {
					c.add(-a, -b, carry)
					c.add(-a, -b, lower[i+j-modulus])
				}
			}
		}
		capped := append(slices.Clone(upper), -yes)
		for i, a := range upperA {
			for j, b := range upperB {
				c.add(-a, -b, capped[i+j])
				c.add(-a, -b, -carry, capped[i+j+1])
			}
		}
		return lower, upper
	}
	lower, upper := tree(r.lits)
	for i, u := range upper {
		for j, l := range lower {
			if i*modulus+j > r.bound {
				c.add(-u, -l)
			}
		}
	}
}

func (c *cnf) sorter(r row, twoSided bool) { c.add(-c.sorted(r.lits, twoSided)[r.bound]) }

// sorted is Batcher's merge exchange.
func (c *cnf) sorted(lits []int, twoSided bool) []int {
	wires := slices.Clone(lits)
	for p := 1; p < len(wires); p *= 2 {
		for k := p; k > 0; k /= 2 {
			for i := k % p; i+k < len(wires); i++ {
				if (i-k%p)%(2*k) >= k || i/(2*p) != (i+k)/(2*p) {
					continue
				}
				out := c.merge(wires[i:i+1], wires[i+k:i+k+1], twoSided)
				wires[i], wires[i+k] = out[0], out[1]
			}
		}
	}
	return wires
}

func (c *cnf) pairwise(lits []int) {
	for i, x := range lits {
		for _, y := range lits[:i] {
			c.add(-x, -y)
		}
	}
}

func (c *cnf) ladder(r row) {
	before := -yes
	for _, x := range r.lits {
		after := c.fresh()
		c.add(-before, after)
		c.add(-x, after)
		c.add(-after, before, x)
		c.add(-x, -before)
		before = after
	}
}

func (c *cnf) commander(lits []int) {
	if len(lits) <= 3 {
		c.pairwise(lits)
		return
	}
	var commanders []int
	for group := range slices.Chunk(lits, 3) {
		commander := c.fresh()
		c.pairwise(group)
		c.add(append([]int{-commander}, group...)...)
		for _, x := range group {
			c.add(-x, commander)
		}
		commanders = append(commanders, commander)
	}
	c.commander(commanders)
}

func (c *cnf) bitwise(r row) {
	code := c.freshVars(bits.Len(uint(len(r.lits) - 1)))
	for i, x := range r.lits {
		for place, bit := range code {
			c.add(-x, bit*(i>>place&1*2-1))
		}
	}
}
