package params

type Kempe struct {
	Cycle    int64   `toml:"cycle,omitzero" default:"30000" min:"1" max:"1e9" help:"Ticks in the first cycle, for each decision"`
	Growth   float64 `toml:"growth,omitzero" default:"2" min:"1" max:"10" help:"Each cycle's length over the last"`
	Hot      float64 `toml:"hot,omitzero" default:"0.07" min:"0" max:"1" help:"The part of the uphill moves that is accepted as a cycle begins"`
	Cold     float64 `toml:"cold,omitzero" default:"0.0015" min:"0" max:"1" help:"The same as it ends"`
	Paired   float64 `toml:"paired,omitzero" default:"0.8" min:"0" max:"1" help:"The chance that two placements which lie side by side move together"`
	Priority float64 `toml:"priority,omitzero" default:"40" min:"1" max:"1000" help:"The factor on its time while its cycles gain"`
	Near     float64 `toml:"near,omitzero" default:"0.2" min:"0" max:"1000" help:"A cycle that ends within this part of the best cost keeps some of that factor"`
	Patience int     `toml:"patience,omitzero" default:"4" min:"1" help:"It ends after this many cycles that do neither"`
}
