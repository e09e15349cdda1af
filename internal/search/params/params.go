// Package params is the one table of tuning parameters: a struct for each search, with defaults,
// ranges and a line of help. A key becomes part of the configuration format, and must stay.
// Those tagged "common" are the few that a user may need.
package params

// All holds every parameter. A zero field stands for its default.
type All struct {
	// Priors replaces, by a search's name, its share of the time while nothing gains.
	Priors map[string]float64 `toml:"priors,omitempty" keys:"search" min:"0.001" max:"1000"`

	Preprocess Preprocess `toml:"preprocess,omitempty"`
	Scheduler  Scheduler  `toml:"scheduler,omitempty"`
	Recover    Recover    `toml:"recover,omitempty"`
	SAT        SAT        `toml:"sat,omitempty"`
	Descend    Descend    `toml:"descend,omitempty"`
	SLIM       SLIM       `toml:"slim,omitempty"`
	Windows    Windows    `toml:"windows,omitempty"`
	Hubs       Hubs       `toml:"hubs,omitempty"`
	Components Components `toml:"components,omitempty"`
	SPB        SPB        `toml:"spb,omitempty"`
	Anneal     Anneal     `toml:"anneal,omitempty"`
	Eject      Eject      `toml:"eject,omitempty"`
	Kempe      Kempe      `toml:"kempe,omitempty"`
	Jump       Jump       `toml:"jump,omitempty"`
	Polosat    Polosat    `toml:"polosat,omitempty"`
	Linear     Linear     `toml:"linear,omitempty"`
	Core       Core       `toml:"core,omitempty"`
	Restart    Restart    `toml:"restart,omitempty"`
}

type Preprocess struct {
	Budget int64 `toml:"budget,omitzero" default:"1e8" min:"1" max:"1e15" common:"" help:"Ticks that preprocessing may take"`
}

type Scheduler struct {
	Exploitation float64 `toml:"exploitation,omitzero" default:"3" min:"0" max:"1000" common:"" help:"How far recent gains can outweigh the priors; low, so that rare large gains get a chance"`
	MinTurn      float64 `toml:"min_turn,omitzero" default:"0.005" min:"0" max:"1000" help:"Seconds of the shortest turn"`
	MaxTurn      float64 `toml:"max_turn,omitzero" default:"0.1" min:"0" max:"1000" help:"Seconds of the longest turn"`
	StarterDelay float64 `toml:"starter_delay,omitzero" default:"0.05" min:"0" max:"1e6" help:"Seconds that each starter leaves to those before it; more on a large formula"`
}

type Recover struct {
	Budget   int64   `toml:"budget,omitzero" default:"1e9" min:"1" max:"1e15" common:"" help:"Ticks that recovering a model may take before the other searches begin"`
	Priority float64 `toml:"priority,omitzero" default:"60" min:"0" max:"1000" help:"The factor on the time of recovered, if its sums replace all clauses"`
	HalfLife int64   `toml:"half_life,omitzero" default:"1e8" min:"1" help:"Ticks in which that factor halves, while only other searches gain"`
}

type SAT struct {
	Budget  int64   `toml:"budget,omitzero" default:"4e8" min:"1" max:"1e15" help:"Ticks for eliminating variables"`
	Growth  int     `toml:"growth,omitzero" default:"8" min:"1" max:"1e6" help:"Clauses that eliminating one variable may add"`
	Nearly  float64 `toml:"nearly,omitzero" default:"0.01" min:"0" max:"1" help:"The random walk leads only while it falsifies at most this part of the clauses"`
	MaxGlue float64 `toml:"max_glue,omitzero" default:"25" min:"0" help:"It leads only while CDCL's learnt clauses have a higher mean glue"`
}

type Descend struct {
	Gain           float64 `toml:"gain,omitzero" default:"0.02" min:"0" max:"1" common:"" help:"A descent goes on while the cost falls by this part within its patience"`
	Patience       int64   `toml:"patience,omitzero" default:"45" min:"1" max:"1e9" help:"Its patience, in ticks for each clause"`
	WindowPatience int64   `toml:"window_patience,omitzero" default:"600" min:"1" max:"1e9" help:"The same in windows, which need a few sweeps"`
	SumPatience    int64   `toml:"sum_patience,omitzero" default:"250" min:"1" max:"1e9" help:"The same on sums, for each literal and term"`
	DivePatience   int64   `toml:"dive_patience,omitzero" default:"700" min:"1" max:"1e9" help:"The same for the dive that follows"`
	BMOPatience    int64   `toml:"bmo_patience,omitzero" default:"6e7" min:"1" help:"The patience of bmo, in ticks"`
	WarmUp         int64   `toml:"warm_up,omitzero" default:"3" min:"1" help:"Patience is this many times as long while clause weights build up"`
	WarmGain       float64 `toml:"warm_gain,omitzero" default:"0.1" min:"0" max:"1" help:"The part by which the cost must fall to end that"`
	Idle           int64   `toml:"idle,omitzero" default:"25" min:"1" max:"1e9" help:"Ticks for each clause after which it ends without any gain"`
}

type SLIM struct {
	Size         int     `toml:"size,omitzero" default:"50" min:"1" common:"" help:"Variables in the first neighbourhoods; sizes then adapt"`
	Budget       int64   `toml:"budget,omitzero" default:"80000" min:"1" max:"1e12" common:"" help:"Ticks for a local solve of the first tier"`
	TierFactor   int64   `toml:"tier_factor,omitzero" default:"6" min:"2" max:"1000" help:"Each tier's budget over the last"`
	TierSolves   float64 `toml:"tier_solves,omitzero" default:"100" min:"1" help:"A tier opens once the work so far would pay for this many of its solves"`
	MaxOverhead  int64   `toml:"max_overhead,omitzero" default:"2000000" min:"1" help:"A rule that needs more ticks to select is left to the windows, if any other will do"`
	Exploitation float64 `toml:"exploitation,omitzero" default:"8" min:"0" max:"1000" help:"How far recent gains can outweigh the priors of rules and methods"`
	KeepPrior    float64 `toml:"keep_prior,omitzero" default:"2" min:"0" max:"1000" help:"The prior of keeping soft clauses, over not keeping them"`
	BranchPrior  float64 `toml:"branch_prior,omitzero" default:"4" min:"0" max:"1000" help:"The same for branch and bound, where there are sums"`
}

type Windows struct {
	Size          int     `toml:"size,omitzero" default:"3000" min:"1" max:"1e8" common:"" help:"Variables in a window of local search, which should fit in the cache"`
	SLIMSize      int     `toml:"slim_size,omitzero" default:"12000" min:"1" max:"1e8" help:"Variables in a window of SLIM"`
	ShortBudget   int64   `toml:"short_budget,omitzero" default:"2e6" min:"1000" max:"1e12" help:"Ticks for a short visit to a window"`
	LongBudget    int64   `toml:"long_budget,omitzero" default:"12e6" min:"1000" max:"1e12" help:"Ticks for a long one"`
	ForcedRatio   float64 `toml:"forced_ratio,omitzero" default:"0.1" min:"0" max:"1" help:"descend uses windows if the fixed variables force at most this part of one"`
	BoundaryRatio float64 `toml:"boundary_ratio,omitzero" default:"0.4" min:"0" max:"1" help:"and share a clause with at most this part"`
}

type Hubs struct {
	Gap  float64 `toml:"gap,omitzero" default:"2" min:"1" help:"Hubs occur at least this many times as often as any other variable"`
	Size int     `toml:"size,omitzero" default:"4" min:"1" help:"Hubs in the first neighbourhoods"`
}

type Components struct {
	MaxBudget int64 `toml:"max_budget,omitzero" default:"8e8" min:"1" max:"1e15" help:"Most ticks for one component, during which no other search runs"`
}

type SPB struct {
	RoundPerVar int64 `toml:"round_per_var,omitzero" default:"50" min:"1" max:"1e4" help:"Flips for each variable that end a round without a gain; doubles every four rounds"`
	MaxRound    int64 `toml:"max_round,omitzero" default:"1e7" min:"1" help:"The most such flips"`
	Patience    int64 `toml:"patience,omitzero" default:"300000" min:"1" help:"Flips without a gain before it may jump to a better incumbent"`
}

type Anneal struct {
	Sweeps  int     `toml:"sweeps,omitzero" default:"16" min:"1" help:"Sweeps in the first cycle; each cycle doubles them"`
	Coolest float64 `toml:"coolest,omitzero" default:"0.05" min:"0" max:"1e6" help:"The least first temperature of a cycle, over the mean loss of a flip"`
	Hottest float64 `toml:"hottest,omitzero" default:"0.35" min:"0" max:"1e6" help:"The greatest"`
	Cooling float64 `toml:"cooling,omitzero" default:"0.1" min:"0" max:"1" help:"A cycle's last temperature over its first"`
}

type Eject struct {
	Cycle       int64   `toml:"cycle,omitzero" default:"2e7" min:"1000" max:"4e9" help:"Ticks in the first cycle; each cycle doubles them"`
	Hot         float64 `toml:"hot,omitzero" default:"0.15" min:"0" max:"1" help:"The part of the uphill moves that is accepted as a cycle begins"`
	Cold        float64 `toml:"cold,omitzero" default:"0.0015" min:"0" max:"1" help:"The same as it ends"`
	SoftStarts  float64 `toml:"soft_starts,omitzero" default:"0.4" min:"0" max:"1" help:"The part of the moves that begin in a soft clause"`
	MinFeasible float64 `toml:"min_feasible,omitzero" default:"0.1" min:"0" max:"1" help:"It ends if a smaller part of its moves reaches a solution"`
	Patience    int     `toml:"patience,omitzero" default:"2" min:"1" help:"It ends after this many cycles that neither gain nor close in"`
}

// Jump also tunes dive.
type Jump struct {
	Breadth       int     `toml:"breadth,omitzero" default:"128" min:"1" max:"1e6" help:"Moves that compete to repair a constraint"`
	GainCriterion float64 `toml:"gain_criterion,omitzero" default:"0.8" min:"0" max:"1" help:"The part of the chains that end as soon as they cost more than they may"`
	Saving        float64 `toml:"saving,omitzero" default:"0.5" min:"0" max:"1" help:"The part of the chains that start at something that costs, if not at a violation"`
	FirstWeight   float64 `toml:"first_weight,omitzero" default:"1.5" min:"0" max:"1e6" help:"What a violation costs at first, over the price of its dearest variable"`
	FirstRound    int64   `toml:"first_round,omitzero" default:"2e7" min:"1000" max:"1e12" help:"Ticks in the first round of cooling"`
	Growth        float64 `toml:"growth,omitzero" default:"1.18" min:"1" max:"10" help:"Each round's length over the last"`
	Hot           float64 `toml:"hot,omitzero" default:"4" min:"0" max:"1000" help:"A round's first temperature, over the one that has done best"`
	Cold          float64 `toml:"cold,omitzero" default:"0.5" min:"0" max:"1000" help:"Its last"`
	Spread        float64 `toml:"spread,omitzero" default:"3" min:"1" max:"1000" help:"After a round without a gain, both are up to this many times higher or lower"`
	RootSweeps    int     `toml:"root_sweeps,omitzero" default:"500" min:"1" help:"The most sweeps of the relaxation before dive begins"`
	NodeSweeps    int     `toml:"node_sweeps,omitzero" default:"50" min:"1" max:"1e6" help:"The most between two roundings"`
	Batch         float64 `toml:"batch,omitzero" default:"0.03" min:"0" max:"1" help:"The part of the fractional variables that one rounding fixes"`
	Core          float64 `toml:"core,omitzero" default:"3" min:"0" max:"1000" help:"Variables that dive anneals on, for each that the relaxation uses"`
}

type Polosat struct {
	Conflicts int64 `toml:"conflicts,omitzero" default:"1000" min:"1" help:"Conflicts for one move, also of beaver"`
	Budget    int64 `toml:"budget,omitzero" default:"2e7" min:"1" help:"Ticks for one move"`
}

type Linear struct {
	Patience    int64 `toml:"patience,omitzero" default:"2e7" min:"1" max:"1e15" help:"Ticks that resolution first waits for a model before it admits lighter clauses"`
	BMOPatience int64 `toml:"bmo_patience,omitzero" default:"3e7" min:"1" help:"Ticks that bmo waits before it takes the next weight"`
	BMOLevels   int   `toml:"bmo_levels,omitzero" default:"32" min:"2" help:"The most distinct weights that bmo takes on"`
}

type Core struct {
	MinimizeRatio  int64 `toml:"minimize_ratio,omitzero" default:"4" min:"1" max:"1000" help:"Work on minimising cores, over that of finding them"`
	MaxAssumptions int   `toml:"max_assumptions,omitzero" default:"5000" min:"1" help:"With more assumptions, cores are not minimised"`
}

type Restart struct {
	Perturbation  int64   `toml:"perturbation,omitzero" default:"2e7" min:"1" help:"Ticks of the random walk that begins a restart"`
	Patience      int64   `toml:"patience,omitzero" default:"2e8" min:"1" help:"Ticks that it may go without progress"`
	Recombination int64   `toml:"recombination,omitzero" default:"1e7" min:"1" help:"Ticks for crossing its result with the incumbent"`
	OutlierPart   float64 `toml:"outlier_part,omitzero" default:"0.15" min:"0" max:"1" help:"It runs while one falsified clause is this part of the cost"`
	OutlierFactor float64 `toml:"outlier_factor,omitzero" default:"10" min:"0" help:"and weighs this many times their mean"`
}
