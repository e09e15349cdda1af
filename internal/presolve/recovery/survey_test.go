package recovery

import (
	"testing"
)

func TestSurveyFindsEncodingsInASample(t *testing.T) {
	for _, name := range []string{"bdd", "ripple adders", "watchdog"} {
		f, _ := assignment(2, sumEncoders[name]).formula(t)
		if found, _ := Survey(f, 8000); !found {
			t.Errorf("%s: nothing found", name)
		}
	}
}

func TestSurveyKnowsAConstantThatEncodingsShare(t *testing.T) {
	p := knapsacks(20, (*cnf).rippleAdders)
	never := p.fresh()
	for i, clause := range p.clauses {
		if i%3 == 0 {
			p.clauses[i] = append(clause, never)
		} else if i%30 == 1 {
			p.add(-never, -clause[0])
		}
	}
	p.add(-never)
	f, _ := p.formula(t)
	if found, _ := Survey(f, 6000); !found {
		t.Error("nothing found")
	}
}

func TestSurveyGivesUpOnRandomClausesCheaply(t *testing.T) {
	p, vars := newProblem(7, 15000)
	p.priced = vars[:1500]
	for range 60000 {
		p.add(p.randomSigns([]int{1 + p.rng.IntN(5000), 5001 + p.rng.IntN(5000), 10001 + p.rng.IntN(5000)})...)
	}
	f, _ := p.formula(t)
	whole := basePatience + patiencePerClause*int64(f.NumHard())
	if found, ticks := Survey(f, 5000); found || ticks > whole/4 {
		t.Errorf("found: %v, after %d ticks against %d for the whole", found, ticks, whole)
	}
}
