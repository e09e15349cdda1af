package recovery

import (
	"testing"

	"github.com/slimsat/slimsat/wcnf"
)

func TestGlanceSeesEachEncoding(t *testing.T) {
	for name, family := range families {
		t.Run(name, func(t *testing.T) {
			eachEncoder(t, func(t *testing.T, encode encoder, heaviest int) {
				f, _ := family(0, encode, heaviest).formula(t)
				if look, _ := Glance(f); look.Hint < 1 {
					t.Errorf("the hint is %.2f", look.Hint)
				}
			})
		})
	}
}

func TestGlanceSeesNothingInGatesThatReadOnlyDecisions(t *testing.T) {
	p, vars := newProblem(3, 60)
	p.priced = vars[:5]
	for range 500 {
		var gates []int
		for range 6 {
			gate, a, b := p.fresh(), vars[p.rng.IntN(30)], vars[30+p.rng.IntN(30)]
			p.add(-gate, a)
			p.add(-gate, b)
			p.add(gate, -a, -b)
			gates = append(gates, gate)
		}
		p.add(gates...)
	}
	f, _ := p.formula(t)
	if look, _ := Glance(f); look.Hint > 0 || look.SmallBlocks {
		t.Errorf("%+v", look)
	}
}

func TestUnitsDoNotWeakenTheHint(t *testing.T) {
	p := knapsacks(1, sumEncoders["bdd"])
	for range 10 * len(p.clauses) {
		p.add(p.fresh())
	}
	f, _ := p.formula(t)
	if look, _ := Glance(f); look.Hint < 1 {
		t.Errorf("the hint is %.2f", look.Hint)
	}
}

func TestGlanceTakesClausesAsFilesHaveThem(t *testing.T) {
	for _, top := range []int{3, wcnf.MaxVars} {
		var b wcnf.Builder
		b.Hard()
		b.Hard(1, 1, -1)
		b.Hard(1, 2, top)
		b.Soft(1)
		f, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		if look, _ := Glance(f); look.Hint != 1 {
			t.Errorf("up to variable %d: %+v", top, look)
		}
	}
}
