package main

import (
	"bytes"
	"encoding/json"
	"time"

	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/internal/tool/verify"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// jsonResult is what --json prints. A new key keeps the version; any other change raises it.
// Version 2 has the instance's own units and names, and is printed only where there are any.
type jsonResult struct {
	Format    string         `json:"format"`
	Version   int            `json:"version"`
	Status    string         `json:"status"`
	Cost      *uint64        `json:"cost"`
	Bound     uint64         `json:"bound"`
	Seconds   float64        `json:"seconds"`
	Work      int64          `json:"work"`
	Searches  []trace.Search `json:"searches"`
	Model     any            `json:"model"`
	Falsified []int          `json:"falsified"`

	Solutions []jsonSolution `json:"solutions,omitzero"`
	Failed    []any          `json:"failed,omitzero"`
}

// jsonSolution is an entry of the list that --top asks for.
type jsonSolution struct {
	Cost      json.Number `json:"cost"`
	Proved    bool        `json:"proved"`
	Model     any         `json:"model"`
	Falsified []int       `json:"falsified"`
}

// printJSON leaves any error in writing to the printer's flush.
func (p *printer) printJSON(result slim.Result) {
	doc := jsonResult{
		Format: "slimsat-result", Version: 1, Status: result.Status.String(), Bound: result.LowerBound,
		Seconds: trace.Seconds(time.Since(p.started)), Work: result.Work, Searches: trace.SearchesOf(result.Searches),
	}
	if !p.units.IsZero() || p.formula != nil && p.formula.IsNamed() {
		doc.Version = 2
	}
	if hasModel(result) {
		doc.Cost, doc.Model = &result.Cost, p.jsonModel(result.Model)
		doc.Falsified = falsifiedSoft(p.formula, result.Model)
	}
	if p.top > 0 {
		doc.Solutions = []jsonSolution{}
	}
	for _, s := range p.list {
		doc.Solutions = append(doc.Solutions, jsonSolution{json.Number(p.units.Format(s.Cost)), s.Status == wcnf.Optimal, p.jsonModel(s.Model), falsifiedSoft(p.formula, s.Model)})
	}
	if p.failed != nil {
		doc.Failed = []any{}
	}
	for _, l := range p.failed {
		if doc.Failed = append(doc.Failed, l); p.formula.IsNamed() {
			doc.Failed[len(doc.Failed)-1] = spell(p.formula, l)
		}
	}
	if p.units.IsZero() { // spare a copy of the model
		json.NewEncoder(p.out).Encode(doc)
		return
	}
	text, _ := json.Marshal(doc) // it holds nothing that could fail
	end := bytes.Index(text, []byte(`"model":`))
	p.out.Write(trace.InUnits(text[:end], p.units))
	p.out.Write(append(text[end:], '\n'))
}

// falsifiedSoft numbers the constraints from 1 in input order, the hard ones included.
func falsifiedSoft(f *wcnf.Formula, model wcnf.Assignment) []int {
	positions := []int{}
	for _, c := range verify.Falsified(f, model, nil) {
		position, _ := f.Position(c)
		positions = append(positions, position)
	}
	return positions
}

func (p *printer) jsonModel(model wcnf.Assignment) any {
	if f := p.formula; f.IsNamed() {
		names := make([]string, f.NumInputVars())
		for v := range names {
			names[v] = p.namedLiteral(model.Lit(wcnf.Var(v)))
		}
		return names
	}
	if !p.literals {
		return model.String()
	}
	literals := make([]int32, len(model))
	for v := range model {
		literals[v] = int32(model.Lit(wcnf.Var(v)).Dimacs())
	}
	return literals
}
