package wcnf

import "slices"

// Tally is an assignment together with its cost, kept up to date by counting
// the true literals of each clause. A change costs only the clauses it touches.
type Tally struct {
	formula *Formula
	index   *Occurrences
	values  Assignment
	// A satisfied clause stores its count of true literals. A falsified one needs
	// no count, so a soft one stores minus its position in falsified instead.
	counts     []int32
	falsified  []uint32
	cost       uint64
	violations int

	sums     []sumTally
	violated []uint32 // the soft sums
}

// NewTally evaluates a copy of a, which must assign every variable of f.
func NewTally(f *Formula, a Assignment) *Tally {
	t := &Tally{
		formula: f,
		index:   f.Occurrences(),
		values:  slices.Clone(a[:f.numVars]),
		counts:  make([]int32, f.NumClauses()),
	}
	for c := range t.counts {
		for _, l := range f.Clause(c) {
			if a.Holds(l) {
				t.counts[c]++
			}
		}
		if t.counts[c] == 0 {
			t.falsify(uint32(c))
		}
	}
	t.countSums()
	return t
}

// Formula returns the formula being evaluated.
func (t *Tally) Formula() *Formula { return t.formula }

// Values returns the current assignment. The caller must not change it.
func (t *Tally) Values() Assignment { return t.values }

// Cost returns the summed weight of the falsified soft clauses and sums.
func (t *Tally) Cost() uint64 { return t.cost }

// Feasible reports whether every hard clause and sum is satisfied.
func (t *Tally) Feasible() bool { return t.violations == 0 }

// Falsified returns the falsified soft clauses, valid until the next change.
func (t *Tally) Falsified() []uint32 { return t.falsified }

// TrueCount returns the number of true literals in clause c.
func (t *Tally) TrueCount(c uint32) int32 { return max(t.counts[c], 0) }

// Set makes l true, and returns the number of clauses that this touched.
func (t *Tally) Set(l Lit) int {
	if t.values.Holds(l) {
		return 0
	}
	t.values.Set(l)
	gained, lost := t.index.Of(l), t.index.Of(l.Not())
	for _, c := range gained {
		if t.counts[c] <= 0 {
			t.satisfy(c)
		}
		t.counts[c]++
	}
	for _, c := range lost {
		if t.counts[c]--; t.counts[c] == 0 {
			t.falsify(c)
		}
	}
	if t.sums != nil {
		return len(gained) + len(lost) + t.updateSums(l)
	}
	return len(gained) + len(lost)
}

func (t *Tally) falsify(c uint32) {
	weight := t.formula.weights[c]
	if weight == Hard {
		t.violations++
		return
	}
	t.cost += weight
	t.counts[c] = -int32(len(t.falsified))
	t.falsified = append(t.falsified, c)
}

func (t *Tally) satisfy(c uint32) {
	weight := t.formula.weights[c]
	if weight == Hard {
		t.violations--
		return
	}
	t.cost -= weight
	last := t.falsified[len(t.falsified)-1]
	t.falsified[-t.counts[c]], t.counts[last] = last, t.counts[c]
	t.falsified = t.falsified[:len(t.falsified)-1]
	t.counts[c] = 0
}
