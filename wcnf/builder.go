package wcnf

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Builder collects clauses, linear constraints and parities into a Formula. The zero value is ready to use.
// The first invalid one is remembered, and Build reports it.
type Builder struct {
	numVars    int
	numHard    int
	softWeight uint64
	lits       []Lit
	starts     []uint32
	weights    []uint64
	sums       []Sum
	numTerms   int
	err        error
}

// Hard adds a hard clause, with literals as files write them: Hard(1, -2).
func (b *Builder) Hard(lits ...int) { b.addDimacs(Hard, lits) }

// Soft adds a soft clause, with literals as files write them: Soft(5, 1, -2).
func (b *Builder) Soft(weight uint64, lits ...int) {
	if weight > MaxWeight {
		b.fail(errWeight(weight))
		return
	}
	b.addDimacs(weight, lits)
}

// HardLinear requires the coefficients of the true literals to add up to between low and high.
// Literals are as files write them, and nil coefficients are all 1. For an open side,
// pass math.MinInt64 or math.MaxInt64.
func (b *Builder) HardLinear(coefs []int64, lits []int, low, high int64) {
	b.addDimacsSum(Sum{Min: low, Max: high, Weight: Hard}, coefs, lits)
}

// SoftLinear is HardLinear for a constraint that costs the weight if it does not hold.
func (b *Builder) SoftLinear(weight uint64, coefs []int64, lits []int, low, high int64) {
	b.addSoftSum(Sum{Min: low, Max: high, Weight: weight}, coefs, lits)
}

// HardXor requires an odd number of the literals to be true. Negate one of them for an even number.
func (b *Builder) HardXor(lits ...int) {
	b.addDimacsSum(Sum{Min: 1, Parity: true, Weight: Hard}, nil, lits)
}

// SoftXor costs the weight unless an odd number of the literals are true.
func (b *Builder) SoftXor(weight uint64, lits ...int) {
	b.addSoftSum(Sum{Min: 1, Parity: true, Weight: weight}, nil, lits)
}

func (b *Builder) addSoftSum(s Sum, coefs []int64, numbers []int) {
	if s.Weight > MaxWeight {
		b.failSum(errWeight(s.Weight))
		return
	}
	b.addDimacsSum(s, coefs, numbers)
}

func (b *Builder) addDimacsSum(s Sum, coefs []int64, numbers []int) {
	if coefs != nil && len(coefs) != len(numbers) {
		b.failSum(fmt.Errorf("there are %d coefficients for %d literals", len(coefs), len(numbers)))
		return
	}
	for i, n := range numbers {
		if err := checkDimacs(n); err != nil {
			b.failSum(err)
			return
		}
		if s.Terms = append(s.Terms, Term{1, FromDimacs(n)}); coefs != nil {
			s.Terms[i].Coef = coefs[i]
		}
	}
	b.AddSum(s)
}

func checkDimacs(n int) error {
	if n == 0 || n > MaxVars || n < -MaxVars {
		return fmt.Errorf("literal %d is not in the range ±1 to ±%d", n, MaxVars)
	}
	return nil
}

func (b *Builder) addDimacs(weight uint64, numbers []int) {
	lits := make([]Lit, 0, 16)
	for _, n := range numbers {
		if err := checkDimacs(n); err != nil {
			b.fail(err)
			return
		}
		lits = append(lits, FromDimacs(n))
	}
	b.Add(weight, lits...)
}

// Add adds a clause of the given weight, or a hard clause if weight is Hard.
//
// Its literals are packed, and not numbered as in files. Add(5, 1, 2) compiles, but it
// means Soft(5, -1, 2). Use Hard and Soft for numbers, or convert them with FromDimacs.
func (b *Builder) Add(weight uint64, lits ...Lit) {
	var highest Lit
	for _, l := range lits {
		highest = max(highest, l)
	}
	switch {
	case highest.Var() >= MaxVars:
		b.fail(errVars(int(highest.Var()) + 1))
		return
	case len(b.lits)+len(lits) > math.MaxInt32 || len(b.weights) == math.MaxInt32:
		b.fail(errors.New("the formula has 2^31 or more clauses or literals"))
		return
	case weight == Hard:
		b.numHard++
	default:
		if err := b.addWeight(weight); err != nil {
			b.fail(err)
			return
		}
	}
	if len(lits) > 0 {
		b.numVars = max(b.numVars, int(highest.Var())+1)
	}
	if len(b.starts) == 0 {
		b.starts = append(b.starts, 0)
	}
	b.lits = append(b.lits, lits...)
	b.starts = append(b.starts, uint32(len(b.lits)))
	b.weights = append(b.weights, weight)
}

// AddSum adds a copy of s in normal form. Its coefficients may have any sign, and its variables may repeat.
func (b *Builder) AddSum(s Sum) {
	for _, t := range s.Terms {
		b.numVars = max(b.numVars, int(t.Lit.Var())+1)
	}
	if s, err := s.normal(); err != nil {
		b.failSum(err)
	} else {
		b.addNormal(s)
	}
}

func (b *Builder) addNormal(s Sum) {
	var err error
	if b.numTerms+len(s.Terms) > math.MaxInt32 {
		err = errors.New("the formula has 2^31 or more terms")
	}
	if err == nil && s.Weight != Hard {
		err = b.addWeight(s.Weight)
	}
	if err != nil {
		b.failSum(err)
		return
	}
	b.sums, b.numTerms = append(b.sums, s), b.numTerms+len(s.Terms)
}

func (b *Builder) addWeight(weight uint64) error {
	if weight > MaxWeight {
		return errWeight(weight)
	}
	if weight > MaxTotalWeight-b.softWeight {
		return errors.New("the soft weights sum to 2^64-1 or more")
	}
	b.softWeight += weight
	return nil
}

// Declare makes the formula have at least numVars variables, used or not.
func (b *Builder) Declare(numVars int) {
	if numVars > MaxVars {
		b.fail(errVars(numVars))
		return
	}
	b.numVars = max(b.numVars, numVars)
}

// Grow reserves room for that many more clauses and literals.
func (b *Builder) Grow(clauses, lits int) {
	b.lits = slices.Grow(b.lits, lits)
	b.starts = slices.Grow(b.starts, clauses+1)
	b.weights = slices.Grow(b.weights, clauses)
}

// Build returns the formula of the clauses added so far.
func (b *Builder) Build() (*Formula, error) {
	if b.err != nil {
		return nil, b.err
	}
	return &Formula{
		numVars: b.numVars, numHard: b.numHard, softWeight: b.softWeight,
		lits: b.lits, starts: b.starts, weights: b.weights, sums: b.sums, numTerms: b.numTerms,
	}, nil
}

// Reset empties the builder and reuses its memory.
// Formulas that it built earlier must no longer be used.
func (b *Builder) Reset() {
	*b = Builder{lits: b.lits[:0], starts: b.starts[:0], weights: b.weights[:0], sums: b.sums[:0]}
}

func (b *Builder) fail(err error) {
	b.err = cmp.Or(b.err, fmt.Errorf("clause %d: %w", len(b.weights)+1, err))
}

func (b *Builder) failSum(err error) {
	b.err = cmp.Or(b.err, fmt.Errorf("sum %d: %w", len(b.sums)+1, err))
}

func errWeight(weight uint64) error { return fmt.Errorf("weight %d is not below 2^63", weight) }

func errVars(n int) error { return fmt.Errorf("variable %d is above the limit of %d", n, MaxVars) }
