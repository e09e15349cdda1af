package slim

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/anneal"
	"github.com/slimsat/slimsat/internal/search/bound"
	"github.com/slimsat/slimsat/internal/search/branch"
	"github.com/slimsat/slimsat/internal/search/descent"
	"github.com/slimsat/slimsat/internal/search/eject"
	"github.com/slimsat/slimsat/internal/search/evolve"
	"github.com/slimsat/slimsat/internal/search/jump"
	"github.com/slimsat/slimsat/internal/search/kempe"
	"github.com/slimsat/slimsat/internal/search/optimize"
	"github.com/slimsat/slimsat/internal/search/parity"
	"github.com/slimsat/slimsat/internal/search/reformulate"
	"github.com/slimsat/slimsat/internal/search/start"
	"github.com/slimsat/slimsat/internal/search/walk"
	"github.com/slimsat/slimsat/internal/session"
	"github.com/slimsat/slimsat/wcnf"
)

type entry = session.Entry

// solverSetup is the passes that it takes to load clauses into a SAT solver.
const solverSetup = 20

var (
	solverFootprint   = session.Footprint{PerLit: 20, PerTerm: 50, PerSoft: 240, PerVar: 160}
	walkFootprint     = session.Footprint{PerLit: 7, PerTerm: 80, PerClause: 44, PerVar: 56}
	recoveryFootprint = session.Footprint{PerLit: 16, PerClause: 16, PerVar: 40}
	cutsFootprint     = session.Footprint{PerLit: 12, PerTerm: 30, PerClause: 30, PerSoft: 80, PerVar: 130}
	regionFootprint   = session.Footprint{PerClause: 11, PerVar: 12}
)

// searches has a line for each search. The priors of eject and restart are high since they end themselves where they do not pay.
var searches = session.Catalog{
	"slim":       {Prior: 2.5, Footprint: regionFootprint, Local: true, Create: newSLIM},
	"windows":    {Prior: 0.5, Footprint: regionFootprint, Local: true, Create: newWindows},
	"hubs":       {Prior: 2, Setup: 10, Footprint: solverFootprint, Whole: true, Create: plain(newHubs)},
	"components": {Prior: 3, Setup: 2, Footprint: regionFootprint, Create: plain(newComponents)},
	"restart":    {Prior: 10, Setup: 5000, Footprint: solverFootprint, Whole: true, Recallable: true, Create: plain(newRestarts)},

	"descend": {Prior: 1, Setup: 5, LeastTurn: 2, Footprint: walkFootprint, Shares: walk.SharedName, Parallel: true, Create: plain(newOpening)},
	"spb":     {Prior: 1, Priority: walk.Priority, Setup: 5, LeastTurn: 2, Footprint: walkFootprint, Shares: walk.SharedName, Create: plain(walk.SharedSPB)},
	"satlike": flipping(0.3, walk.NewSATLike, ""),
	"anneal":  copying(1, anneal.New),
	"eject":   copying(2.5, eject.New),
	"parity":  flipping(2.5, parity.New, ""),
	"kempe":   {Prior: 1, Priority: kempe.Priority, Setup: 30, Footprint: recoveryFootprint, Shares: kempe.SharedName, Create: plain(kempe.New)},

	"branch": flipping(1, newBranch, ""),
	"dive":   flipping(3, jump.SharedDiving, jump.SharedName),
	"jump":   flipping(3, jump.NewAnnealing, ""),

	"relax":   {Prior: 0.8, Priority: bound.RelaxPriority, Setup: 8, Footprint: cutsFootprint, Shares: bound.RelaxName, Create: plain(bound.SharedRelax)},
	"regions": {Prior: 0.5, Priority: bound.RegionsPriority, Setup: 20, Footprint: regionFootprint, Shares: bound.RegionsName, Create: plain(bound.SharedRegions)},

	"recover":   {Prior: 1, Priority: first, Footprint: recoveryFootprint, Shares: reformulate.SharedName, Parallel: true, Create: plain(reformulate.NewRecover)},
	"recovered": {Prior: 1.5, Priority: reformulate.Priority, Setup: 5, LeastTurn: 4, Footprint: recoveryFootprint, Shares: reformulate.SharedName, Parallel: true, Lasting: true, Create: plain(reformulate.NewRecovered)},

	"cdcl": {Prior: 0.3, Setup: solverSetup, Footprint: session.Footprint{PerLit: 16, PerVar: 120}, Whole: true, Create: plain(start.NewGreedy)},
	"sat":  {Prior: 0.3, Setup: solverSetup, Footprint: session.Footprint{PerLit: 20, PerVar: 120}, Whole: true, Create: plain(newSAT)},
	"core": {Prior: 0.8, Setup: 12, Footprint: session.Footprint{PerLit: 22, PerSoft: 280, PerVar: 170}, Whole: true, Create: plain(optimize.NewProving)},

	"bmo":        {Prior: 0.5, Setup: solverSetup, Footprint: solverFootprint, Whole: true, Wanted: descent.AffordsBMO, Create: plain(descent.NewBMO)},
	"polosat":    solving(0.7, optimize.NewPolosat, optimize.SharedName),
	"beaver":     solving(0.5, optimize.NewBeaver, optimize.SharedName),
	"resolution": solving(0.2, optimize.NewResolution, optimize.SharedName),
	"linear":     solving(0.2, optimize.NewLinear, optimize.SharedName),
}

// catalog returns the searches as they are on f.
func catalog(f *wcnf.Formula) session.Catalog {
	c := maps.Clone(searches)
	if core := c["core"]; search.Size(f) > search.LargeFormula {
		core.Shares, core.Footprint = optimize.SharedName, solverFootprint
		c["core"] = core
	}
	for name := range evolve.Names() {
		c[name] = entry{Prior: 0.3, Footprint: walkFootprint, Create: func(env *search.Env, stage session.Stage) search.Search {
			keys := cmp.Or(stage.Evolve, configs.Default().Evolve)
			return evolve.New(name, evolve.Setup{Env: env, Seconds: stage.Seconds, Keys: keys, Recombiner: &recombiner{env: env}})
		}}
	}
	adaptToSums(c, f)
	return c
}

// adaptToSums lets the searches that were made for the other kind of formula give way.
// Where they are asked for all the same, those that know only clauses get an encoding.
func adaptToSums(c session.Catalog, f *wcnf.Formula) {
	lesser, better := []string{"jump", "dive", "branch"}, "spb"
	if jump.IsWide(f) {
		lesser = []string{"jump", "branch"}
	}
	if sat := c["sat"]; f.NumTerms() > f.NumLits() { // it would eliminate little, and repeat cdcl
		sat.GivesWayTo = "cdcl"
		c["sat"] = sat
	}
	if f.NumSums() > 0 {
		lesser, better = []string{"satlike", "anneal", "eject", "hubs"}, "jump"
		c["descend"], c["bmo"] = flipping(1, descent.NewOnSums, jump.SharedName), entry{}
		for _, name := range slices.AppendSeq(slices.Clone(lesser), evolve.Names()) {
			c[name] = onEncoding(c[name])
		}
		priceLoading(c, f)
	}
	for _, name := range lesser {
		e := c[name]
		e.GivesWayTo = better
		c[name] = e
	}
}

// priceLoading makes the searches that load all of a large formula's sums wait until the others stall. Each takes
// some hundred passes for that, so their first turns would follow one another and look like a stall themselves.
func priceLoading(c session.Catalog, f *wcnf.Formula) {
	const steepness, mostPasses = 8, 300
	excess := search.Excess(search.Size(f))
	if excess == 1 {
		return
	}
	loading := []string{"jump", "branch"}
	if !jump.IsWide(f) { // there the descent has loaded it
		loading = append(loading, "dive")
	}
	for name, e := range c {
		if e.Whole || slices.Contains(loading, name) {
			e.Whole, e.Setup = true, max(e.Setup, min(e.Setup*math.Pow(excess, steepness), mostPasses))
			c[name] = e
		}
	}
}

func onEncoding(e entry) entry {
	create := e.Create
	e.Shares, e.Create = "", func(env *search.Env, stage session.Stage) search.Search {
		return reformulate.OnEncoding(env, func(sub *search.Env) search.Search { return create(sub, stage) })
	}
	return e
}

// plain is a search that is the same in any stage.
func plain[S search.Search](create func(*search.Env) S) func(*search.Env, session.Stage) search.Search {
	return func(env *search.Env, _ session.Stage) search.Search { return create(env) }
}

// flipping is a local search. Its turns must pay for the incumbent to absorb a distant assignment.
func flipping[S search.Search](prior float64, create func(*search.Env) S, shares string) entry {
	return entry{Prior: prior, Setup: 5, LeastTurn: 2, Footprint: walkFootprint, Shares: shares, Create: plain(create)}
}

// copying is a local search with its own form of the whole formula. On a large one, windows run it first.
func copying(prior float64, create func(*search.Env) search.Search) entry {
	e := flipping(prior, create, "")
	e.Whole, e.Recallable = true, true
	return e
}

// solving is a search that loads the whole formula into a SAT solver.
func solving[S search.Search](prior float64, create func(*search.Env) S, shares string) entry {
	return entry{Prior: prior, Setup: solverSetup, Footprint: solverFootprint, Whole: true, Shares: shares, Create: plain(create)}
}

func newRestarts(env *search.Env) search.Search {
	return descent.NewRestarts(env, &recombiner{env: env})
}

// newSAT leaves a formula to its recovered model, since eliminating variables would take long.
func newSAT(env *search.Env) search.Search {
	if reformulate.Supersedes(env) {
		return nil
	}
	return start.NewSAT(env)
}

// first is the priority of a search whose outcome decides what the others should do.
func first(*search.Env) float64 { return 1000 }

func newBranch(env *search.Env) search.Search {
	s := new(branch.Search)
	s.Load(env.Formula, env, env.Rand)
	return s
}
