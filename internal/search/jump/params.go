package jump

// Params tunes the searches.
type Params struct {
	Depth         int     // the choices that a chain may make
	Breadth       int     // the moves that compete to repair a row
	GainCriterion float64 // the share of chains that end as soon as they cost more than they may
	Focus         float64 // the share of chains that start at a violated row, if there is one
	Saving        float64 // the share of the others that start at something that costs
	FirstRound    int64   // the visits of the first cooling; each lasts half as long again
	Period        int     // the chains between two changes of the penalties
	Raise         float64 // the share by which the weight of a violated row then grows, as a round begins
	Ease          float64 // the share by which all weights then shrink, if no row is violated
	Slowdown      float64 // what is left of both shares as a round ends
	Acceleration  float64 // what each period of the same change in a row adds to them, as a share
}

// DefaultParams suits most problems.
var DefaultParams = Params{
	Depth: 5, Breadth: 128, GainCriterion: 0.8, Focus: 0.3, Saving: 0.5, FirstRound: 10_000_000,
	Period: 20, Raise: 0.03, Ease: 0.005, Slowdown: 0.03, Acceleration: 0.1,
}
