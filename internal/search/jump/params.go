package jump

// Params tunes the searches. Start from DefaultParams.
type Params struct {
	Breadth       int      // the moves that compete to repair a row
	GainCriterion float64  // the share of chains that end as soon as they cost more than they may
	Saving        float64  // the share of chains that start at something that costs, if not at a violated row
	FirstWeight   float64  // what a violation costs at first, in prices of its row's dearest variable
	FirstRound    int64    // the ticks of the first round of cooling
	Growth        float64  // how many times longer each round is than the last
	Hot, Cold     float64  // a round's first and last temperature, in multiples of the one that has done best
	Spread        float64  // after a round without a gain, both are up to so many times higher or lower
	Regimes       []Regime // what rounds choose from; the first looks for the first solution

	RootSweeps, NodeSweeps int     // the most sweeps of the relaxation before a dive, and between its roundings
	Batch                  float64 // the share of the fractional variables that one rounding fixes
	Core                   float64 // the variables that a core adds for each that the relaxation uses
}

// A Regime is a way of adapting the penalties, with the chains that suit it.
type Regime struct {
	Period   int     // the chains between two changes of the penalties
	Step     float64 // what the weight of a violated row then gains, in temperatures
	Urgency  float64 // the share of a step that is added for each period since the last solution
	Raise    float64 // the share by which that weight also grows
	Ease     float64 // the share by which all weights shrink instead, if no row is violated
	Slowdown float64 // what is left of both shares at the end of a round
	Focus    float64 // the share of chains that start at a violated row, if there is one
	Depth    int     // the choices that a chain may make
}

// DefaultParams suits most problems.
var DefaultParams = Params{
	Breadth: 128, GainCriterion: 0.8, Saving: 0.5, FirstWeight: 1.5,
	FirstRound: 20_000_000, Growth: 1.18, Hot: 4, Cold: 0.5, Spread: 3,
	Regimes: []Regime{
		// Constraint weighting: quick to find solutions, and good where few moves change the cost.
		{Period: 5, Step: 0.5, Urgency: 0.01, Raise: 0.0003, Ease: 0.01, Slowdown: 1, Focus: 0.7, Depth: 3},
		// Weights that grow by a share find their own scale, as rows with a big M need.
		{Period: 20, Raise: 0.03, Ease: 0.005, Slowdown: 0.03, Focus: 0.3, Depth: 5},
		// Slow weights settle near the Lagrange multipliers, and leave the search to the temperature.
		{Period: 20, Step: 0.03, Urgency: 0.01, Raise: 0.0003, Ease: 0.005, Slowdown: 0.1, Focus: 0.3, Depth: 5},
	},
	RootSweeps: 500, NodeSweeps: 50, Batch: 0.03, Core: 3,
}
