package main

import (
	"encoding/json"
	"time"

	"github.com/slimsat/slimsat/internal/tool/trace"
	"github.com/slimsat/slimsat/slim"
	"github.com/slimsat/slimsat/wcnf"
)

// jsonResult is what --json prints. A new key keeps the version; any other change raises it.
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
	Falsified []int32        `json:"falsified"`
}

// printJSON leaves any error in writing to the printer's flush.
func (p *printer) printJSON(result slim.Result) {
	doc := jsonResult{
		Format: "slimsat-result", Version: 1, Status: result.Status.String(), Bound: result.LowerBound,
		Seconds: trace.Seconds(time.Since(p.started)), Work: result.Work, Searches: trace.SearchesOf(result.Searches),
	}
	if hasModel(result) {
		doc.Cost, doc.Model = &result.Cost, p.jsonModel(result.Model)
		doc.Falsified = falsifiedSoft(p.formula, result.Model)
	}
	json.NewEncoder(p.out).Encode(doc)
}

// falsifiedSoft numbers the clauses from 1 in input order, the hard ones included.
func falsifiedSoft(f *wcnf.Formula, model wcnf.Assignment) []int32 {
	numbers := []int32{}
	for c := range f.NumClauses() {
		if !f.IsHard(c) && !model.Satisfies(f.Clause(c)) {
			numbers = append(numbers, int32(c+1))
		}
	}
	return numbers
}

func (p *printer) jsonModel(model wcnf.Assignment) any {
	if !p.literals {
		return model.String()
	}
	literals := make([]int32, len(model))
	for v := range model {
		literals[v] = int32(model.Lit(wcnf.Var(v)).Dimacs())
	}
	return literals
}
