package wcnf

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
)

// translator turns the statements of an OPB or WBO file into clauses and sums.
type translator struct {
	variables
	opts           ReadOptions
	builder        Builder
	origin         origin
	at             place
	numConstraints int
	numRead        int // literals
	products       map[string]Var
	key            []byte
	clause         []Lit
	err            error

	goalLine  int // of "min:", "max:" or "soft:"
	objective expression
	maximize  bool
	weighted  bool    // it is WBO
	top       *amount // a solution costs less
	softs     []softConstraint
}

// place is where a constraint comes from.
type place struct {
	line   int
	number int32 // among the file's constraints, or 0 if the reader added it
}

// softConstraint waits for the end of the file, when the unit of the weights is known.
type softConstraint struct {
	place
	sum    Sum
	weight amount
}

func newTranslator(opts ReadOptions) translator {
	return translator{opts: opts, products: map[string]Var{}, origin: origin{clauseNumbers: []int32{}, sumNumbers: []int32{}}}
}

// product returns a literal that holds exactly if all the factors do. It reorders them.
func (t *translator) product(factors []Lit) Lit {
	if len(factors) > 1 {
		slices.Sort(factors)
		factors = slices.Compact(factors)
	}
	if len(factors) == 1 {
		return factors[0]
	}
	t.key = t.key[:0]
	for _, l := range factors {
		t.key = binary.LittleEndian.AppendUint32(t.key, uint32(l))
	}
	if v, known := t.products[string(t.key)]; known {
		return v.Pos()
	}
	all := Sum{Min: int64(len(factors)), Max: int64(len(factors))}
	for _, l := range factors {
		all.Terms = append(all.Terms, Term{1, l})
	}
	v := t.define(all)
	t.products[string(t.key)] = v
	converse := []Lit{v.Pos()}
	for _, l := range factors {
		t.addClause(0, Hard, v.Neg(), l)
		converse = append(converse, l.Not())
	}
	t.addClause(0, Hard, converse...)
	return v.Pos()
}

// define adds a variable that stands for d. The caller ties the two together.
func (t *translator) define(d Sum) Var {
	t.origin.added = append(t.origin.added, d)
	return t.unnamed()
}

// addConstraint adds one of the file's constraints, which is hard if it has no weight.
func (t *translator) addConstraint(e *expression, rel relation, bound amount, weight *amount) error {
	if t.numConstraints++; t.numConstraints > t.opts.MaxClauses {
		return fmt.Errorf("the instance is above the limit of %d constraints; simplify or split it", t.opts.MaxClauses)
	}
	s, err := e.compare(rel, bound)
	if err != nil {
		return err
	}
	if s = t.normal(s); rel == unequal {
		s = t.normal(t.negation(s))
	}
	if t.at.number = int32(t.numConstraints); weight != nil {
		t.softs = append(t.softs, softConstraint{t.at, s, *weight})
	} else {
		t.add(t.at.number, Hard, s)
	}
	return t.failed()
}

// negation returns a sum that holds exactly if s, which is in normal form, does not.
func (t *translator) negation(s Sum) Sum {
	total := s.Total()
	over, under := Sum{Terms: s.Terms, Min: s.Max + 1, Max: total}, Sum{Terms: s.Terms, Max: s.Min - 1}
	switch {
	case s.Min > s.Max:
		return Sum{}
	case s.Min == 0:
		return over
	case s.Max == total:
		return under
	}
	isOver := t.define(Sum{Terms: slices.Clone(s.Terms), Min: over.Min, Max: over.Max}).Pos()
	t.require(over, isOver)
	t.require(Sum{Terms: s.Terms, Max: s.Max}, isOver.Not())
	return under.implied(isOver.Not())[0]
}

// require makes s hold if l does.
func (t *translator) require(s Sum, l Lit) {
	for _, part := range s.implied(l) {
		t.add(0, Hard, t.normal(part))
	}
}

func (t *translator) normal(s Sum) Sum {
	s, err := s.normal()
	if err != nil {
		t.err = cmp.Or(t.err, fmt.Errorf("%w; scale them down and round them", err))
		return Sum{}
	}
	return s
}

// add takes a sum in normal form, and makes it a clause if it is one.
func (t *translator) add(number int32, weight uint64, s Sum) {
	if lits, ok := s.appendClause(t.clause[:0]); ok {
		t.clause = lits
		t.addClause(number, weight, lits...)
		return
	}
	s.Weight = weight
	t.builder.addNormal(s)
	t.origin.sumNumbers = append(t.origin.sumNumbers, number)
	if t.opts.OnSum != nil {
		t.opts.OnSum(t.at.line)
	}
}

func (t *translator) addClause(number int32, weight uint64, lits ...Lit) {
	t.builder.Add(weight, lits...)
	t.origin.clauseNumbers = append(t.origin.clauseNumbers, number)
	if t.opts.OnClause != nil {
		t.opts.OnClause(t.at.line)
	}
}

func (t *translator) failed() error {
	if len(t.numbers) > MaxVars {
		return errManyVars
	}
	return cmp.Or(t.err, t.builder.err)
}

func (t *translator) finish() (*Formula, error) {
	t.origin.dialect, t.origin.decision = OPB, t.goalLine == 0 && !t.weighted
	addCosts := t.addObjective
	if t.weighted {
		t.origin.dialect, addCosts = WBO, t.addSofts
	}
	t.at.line = max(t.goalLine, 1)
	if err := cmp.Or(addCosts(), t.failed()); err != nil {
		return nil, err
	}
	f, _ := t.builder.Build()
	f.origin = t.origin
	return f, t.renumber(f)
}

// addObjective makes a soft clause of each term.
func (t *translator) addObjective() error {
	e := &t.objective
	if t.maximize {
		for i, coef := range e.coefs {
			e.coefs[i] = coef.negated()
		}
		e.constant = e.constant.negated()
	}
	e.merge()
	weights, step, ok := exactWeights(e.coefs)
	if !ok {
		return errors.New("the objective has a coefficient of 2^63 or more, or they add up to 2^64-1 or more, even without their common factor; scale them down and round them")
	}
	for i, l := range e.lits {
		t.addClause(0, weights[i], l.Not())
	}
	offset := e.constant.rat()
	if t.maximize {
		offset.Neg(offset)
		step.Neg(step)
	}
	t.origin.units = newUnits(offset, step)
	return nil
}

// addSofts adds the soft constraints, and keeps their cost below the top.
func (t *translator) addSofts() error {
	var softs []softConstraint
	var amounts []amount
	var total amount
	reachesTop := func(cost amount) bool { return t.top != nil && cost.plus(t.top.negated()).sign() >= 0 }
	goal := t.at
	for _, s := range t.softs {
		if t.at = s.place; reachesTop(s.weight) {
			t.add(s.number, Hard, s.sum)
		} else {
			softs, amounts, total = append(softs, s), append(amounts, s.weight), total.plus(s.weight)
		}
	}
	weights, step, ok := exactWeights(amounts)
	if !ok {
		t.at = goal
		return errors.New("a weight is 2^63 or more, or they add up to 2^64-1 or more, even without their common factor; scale them down and round them")
	}
	t.origin.units = newUnits(new(big.Rat), step)
	for i, s := range softs {
		t.at = s.place
		t.add(s.number, weights[i], s.sum)
	}
	if t.at = goal; !reachesTop(total) {
		return nil
	}
	var cost expression
	for _, s := range softs {
		cost.add(s.weight, t.indicator(s.sum).Not())
	}
	limit, err := cost.compare(below, *t.top)
	if err != nil {
		return errors.New("under a top cost, the weights must add up to less than 2^62; scale them down, or leave the top out")
	}
	numSums := len(t.origin.sumNumbers)
	t.add(0, Hard, t.normal(limit))
	if t.origin.top = len(t.origin.clauseNumbers); len(t.origin.sumNumbers) > numSums {
		t.origin.top += len(t.origin.sumNumbers)
	}
	return nil
}

// indicator returns a literal that can hold exactly if s, which is in normal form, does.
func (t *translator) indicator(s Sum) Lit {
	if lits, ok := s.appendClause(nil); ok && len(lits) == 1 {
		return lits[0]
	}
	holds := t.define(Sum{Terms: slices.Clone(s.Terms), Min: s.Min, Max: s.Max}).Pos()
	t.require(s, holds)
	return holds
}

// exactWeights returns amounts of 0 or more as multiples of a step, which is 1 if they fit as they are.
func exactWeights(amounts []amount) (weights []uint64, step *big.Rat, ok bool) {
	var total uint64
	add := func(weight uint64) bool {
		fits := weight <= MaxWeight && weight <= MaxTotalWeight-total
		weights, total = append(weights, weight), total+weight
		return fits
	}
	asItIs := func(a amount) uint64 {
		switch {
		case a.exact == nil:
			return uint64(a.small)
		case a.exact.IsInt():
			return capped(a.exact.Num())
		}
		return math.MaxUint64
	}
	if !slices.ContainsFunc(amounts, func(a amount) bool { return !add(asItIs(a)) }) {
		return weights, big.NewRat(1, 1), true
	}
	multiples, step := wholeMultiples(amounts)
	weights, total = weights[:0], 0
	ok = !slices.ContainsFunc(multiples, func(n *big.Int) bool { return !add(capped(n)) })
	return weights, step, ok
}
