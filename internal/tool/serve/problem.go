package serve

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"strconv"
	"sync"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/session/memory"
	"github.com/slimsat/slimsat/internal/tool/numbering"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// problem is a Solver as Python sees it, where hard and soft constraints are numbered apart.
type problem struct {
	solver    *slim.Solver
	variables numbering.Numbering
	objective objective
	file      *fileFacts

	softs       []*soft // by number
	hardNumbers []int32 // by constraint, plus 1; or 0 for one that is soft or not the caller's
	numHard     int32
	lines       []int // by constraint, for those of a file
	labelled    map[string][]slim.Constraint
	indicators  map[string]map[*soft]int // by the label of their definitions

	warnings []string
	err      error // the first change that failed, after which no answer would be right
	lits     []int
}

type settings struct {
	Pipeline string
	Settings []string
	Threads  int
	Seed     uint64
	Memory   int64
}

// These take longer than a small solve.
var (
	defaultPipeline = sync.OnceValue(configs.Default)
	memoryLimit     = sync.OnceValue(memory.Limit)
)

func (p *problem) open(r payload) (err error) {
	if r.number() != version {
		return errors.New("this problem was built by another version of slimsat")
	}
	var s settings
	if err := json.Unmarshal(r.field(), &s); err != nil {
		return err
	}
	opts := slim.Options{Threads: s.Threads, Seed: s.Seed, Memory: cmp.Or(s.Memory, memoryLimit()), OnWarning: p.warn}
	if s.Pipeline == "" {
		opts.Pipeline = defaultPipeline()
	} else if opts.Pipeline, err = configs.Load(s.Pipeline, s.Settings...); err != nil {
		return err
	}
	p.labelled, p.indicators = map[string][]slim.Constraint{}, map[string]map[*soft]int{}
	p.solver, err = slim.NewSolver(opts)
	return err
}

func (p *problem) warn(message string) { p.warnings = append(p.warnings, message) }

func (p *problem) close() {
	const worthReturning = 64 << 20
	if p.solver != nil {
		p.solver.Close() // nobody is left to hear of a backend that ends badly
	}
	if *p = (problem{}); memory.Used() > worthReturning {
		debug.FreeOSMemory()
	}
}

// change numbers the new variables of all the requests, and then carries them out.
func (p *problem) change(requests []request) {
	steps := make([]func() error, 0, len(requests))
	for _, r := range requests {
		switch {
		case p.err != nil:
		case r.kind == openRequest:
			p.err = p.open(r.payload)
		case r.kind == fileRequest:
			p.err = p.read(r.payload)
		default:
			steps = append(steps, p.prepare(r))
		}
	}
	if p.err == nil {
		p.err = p.variables.Commit(p.solver)
	}
	for i := 0; i < len(steps) && p.err == nil; i++ {
		p.err = steps[i]()
	}
}

// prepare notes the variables of a request, and returns the rest of its work.
func (p *problem) prepare(r request) func() error {
	switch r.kind {
	case declareRequest:
		for v := range int32(r.number()) {
			p.variables.Note(v + 1)
		}
		p.variables.Note(r.int32s()...)
		return func() error { return nil }
	case clausesRequest:
		label, priority, sizes, lits, weights := labelOf(r.number()), int(r.number()), r.int32s(), r.int32s(), r.field()
		p.variables.Note(lits...)
		return func() error { return p.addClauses(label, priority, sizes, lits, weights) }
	case hardRequest:
		label := labelOf(r.number())
		sizes, lits := splitClauses(r.int32s())
		p.variables.Note(lits...)
		return func() error { return p.addClauses(label, 0, sizes, lits, nil) }
	case linearRequest:
		label, priority := labelOf(r.number()), int(r.number())
		sum := wcnf.Sum{Min: r.number(), Max: r.number()}
		lits, coefs, weight := r.int32s(), r.int64s(), r.field()
		p.variables.Note(lits...)
		return func() error {
			for i, l := range lits {
				sum.Terms = append(sum.Terms, wcnf.Term{Coef: coefs[i], Lit: wcnf.FromDimacs(p.variables.Lit(l))})
			}
			return p.addSum(label, priority, sum, weight)
		}
	case weightRequest:
		number, word := r.number(), r.field()
		return func() error { return p.objective.setWeight(p.softs[number], word) }
	case priorityRequest:
		number, priority := r.number(), int(r.number())
		return func() error {
			p.objective.setPriority(p.softs[number], priority)
			return nil
		}
	case removeRequest:
		label := labelOf(r.number())
		return func() error { return p.remove(label) }
	case blockRequest:
		label, mode, model := labelOf(r.number()), r.number(), r.int32s()
		return func() error { return p.block(label, mode, model) }
	}
	return func() error { return fmt.Errorf("there is no request of kind %d", r.kind) }
}

// splitClauses takes the final zeros out of a list of clauses, in place.
func splitClauses(ended []int32) (sizes, lits []int32) {
	lits, start := ended[:0], 0
	for _, l := range ended {
		if l != 0 {
			lits = append(lits, l)
		} else {
			sizes, start = append(sizes, int32(len(lits)-start)), len(lits)
		}
	}
	return sizes, lits
}

func labelOf(number int64) string {
	if number == 0 {
		return ""
	}
	return strconv.FormatInt(number, 10)
}

func (p *problem) addClauses(label string, priority int, sizes, lits []int32, weights []byte) error {
	hard := len(weights) == 0
	for _, size := range sizes {
		p.lits, lits = p.variables.AppendLits(p.lits[:0], lits[:size]), lits[size:]
		if hard {
			c, err := p.require(label, p.lits...)
			if err != nil {
				return err
			}
			p.numberHard(c)
			continue
		}
		c, err := p.solver.AddSoft("", 0, p.lits...)
		if err != nil {
			return err
		}
		s := &soft{clause: make([]wcnf.Lit, size), whenFalse: charge{constraint: c}}
		for i, l := range p.lits {
			s.clause[i] = wcnf.FromDimacs(l)
		}
		var word []byte
		word, weights, _ = bytes.Cut(weights, []byte(" "))
		if err := p.numberSoft(s, priority, word); err != nil {
			return err
		}
	}
	return nil
}

func (p *problem) addSum(label string, priority int, sum wcnf.Sum, weight []byte) error {
	if len(weight) == 0 {
		c, err := p.requireSum(label, sum)
		if err == nil {
			p.numberHard(c)
		}
		return err
	}
	c, normal, err := p.add("", sum)
	if err != nil {
		return err
	}
	return p.numberSoft(&soft{sum: normal, whenFalse: charge{constraint: c}}, priority, weight)
}

// add gives the solver a sum, and returns it in normal form.
func (p *problem) add(label string, sum wcnf.Sum) (c slim.Constraint, normal *wcnf.Sum, err error) {
	var b wcnf.Builder
	b.AddSum(sum)
	f, err := b.Build()
	if err != nil {
		return 0, nil, errors.Unwrap(err)
	}
	normal = f.Sum(0)
	coefs, lits := make([]int64, len(normal.Terms)), make([]int, len(normal.Terms))
	for i, t := range normal.Terms {
		coefs[i], lits[i] = t.Coef, t.Lit.Dimacs()
	}
	if sum.Weight == wcnf.Hard {
		c, err = p.solver.AddHardLinear(label, coefs, lits, normal.Min, normal.Max)
	} else {
		c, err = p.solver.AddSoftLinear(label, 0, coefs, lits, normal.Min, normal.Max)
	}
	return c, normal, err
}

func (p *problem) require(label string, lits ...int) (slim.Constraint, error) {
	c, err := p.solver.AddHard(label, lits...)
	if err == nil && label != "" {
		p.labelled[label] = append(p.labelled[label], c)
	}
	return c, err
}

func (p *problem) requireSum(label string, sum wcnf.Sum) (slim.Constraint, error) {
	sum.Weight = wcnf.Hard
	c, _, err := p.add(label, sum)
	if err == nil && label != "" {
		p.labelled[label] = append(p.labelled[label], c)
	}
	return c, err
}

func (p *problem) numberHard(c slim.Constraint) {
	if missing := int(c) + 1 - len(p.hardNumbers); missing > 0 {
		p.hardNumbers = append(p.hardNumbers, make([]int32, missing)...)
	}
	p.numHard++
	p.hardNumbers[c] = p.numHard
}

func (p *problem) numberSoft(s *soft, priority int, weight []byte) error {
	p.softs, p.objective.softs = append(p.softs, s), append(p.objective.softs, s)
	p.objective.setPriority(s, priority)
	return p.objective.setWeight(s, weight)
}

func (p *problem) remove(label string) error {
	for _, c := range p.labelled[label] {
		if err := p.solver.Remove(c); err != nil {
			return err
		}
	}
	delete(p.labelled, label)
	delete(p.indicators, label)
	return nil
}
