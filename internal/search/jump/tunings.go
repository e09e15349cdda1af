package jump

// A tuning is a way of adapting the penalties, with the chains that suit it.
type tuning struct {
	Period   int     // the chains between two changes of the penalties
	Step     float64 // what the weight of a violated row then gains, in temperatures
	Urgency  float64 // the share of a step that is added for each period since the last solution
	Raise    float64 // the share by which that weight also grows
	Ease     float64 // the share by which all weights shrink instead, if no row is violated
	Slowdown float64 // what is left of both shares at the end of a round
	Focus    float64 // the share of chains that start at a violated row, if there is one
	Depth    int     // the choices that a chain may make
}

// tunings are what rounds choose from. The first looks for the first solution.
var tunings = []tuning{
	// Constraint weighting: quick to find solutions, and good where few moves change the cost.
	{Period: 5, Step: 0.5, Urgency: 0.01, Raise: 0.0003, Ease: 0.01, Slowdown: 1, Focus: 0.7, Depth: 3},
	// Weights that grow by a share find their own scale, as rows with a big M need.
	{Period: 20, Raise: 0.03, Ease: 0.005, Slowdown: 0.03, Focus: 0.3, Depth: 5},
	// Slow weights settle near the Lagrange multipliers, and leave the search to the temperature.
	{Period: 20, Step: 0.03, Urgency: 0.01, Raise: 0.0003, Ease: 0.005, Slowdown: 0.1, Focus: 0.3, Depth: 5},
}
