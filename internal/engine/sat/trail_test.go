package sat

import (
	"fmt"
	"strings"
	"testing"
)

func TestTheSolverStopsBeforeAReasonOverflows(t *testing.T) {
	if detail := uint32(maxDetail); because(byBound, detail).detail() != detail || because(byBound, detail+1).detail() == detail+1 {
		t.Fatal("maxDetail is not the largest detail")
	}
	defer func(real int) { maxDetail = real }(maxDetail)
	maxDetail = 100
	for name, grow := range map[string]func(*Solver){
		"variables": func(s *Solver) { s.NewVar() },
		"clauses":   func(s *Solver) { s.AddClause(0, 2, 4, 6) },
	} {
		s := New()
		for range 4 {
			s.NewVar()
		}
		func() {
			defer func() {
				if cause := recover(); !strings.Contains(fmt.Sprint(cause), "is full") {
					t.Errorf("too many %s: got %v", name, cause)
				}
			}()
			for range 50 {
				grow(s)
			}
		}()
	}
}
