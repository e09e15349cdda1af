// Package configs describes slimsat's pipelines in TOML, and holds the presets.
//
// The structs are the schema. To add a key or a table, add a field with a toml tag and
// put its default in default.toml: reading, merging, --set and error messages follow.
// A "min" or "max" tag bounds a number, and a "oneof" tag names one of the vocabularies
// in validate.go. To add a preset, add a file to this directory.
package configs

import (
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/slimsat/slimsat/internal/search/params"
)

// Pipeline says which searches run, and when.
type Pipeline struct {
	Description string `toml:"description,omitempty"`
	// Preprocess simplifies the formula first.
	Preprocess bool `toml:"preprocess"`
	// Starters take turns until there is a solution. They may name backends.
	Starters []string `toml:"starters" oneof:"starter"`
	// Backend solves the local instances of every stage that names no other.
	Backend string `toml:"backend,omitempty" oneof:"backend"`
	// Boost runs before everything else.
	Boost Boost `toml:"boost,omitempty"`
	// Stages then run in order.
	Stages []Stage `toml:"stages"`
	// Evolve configures the evolutionary searches.
	Evolve Evolve `toml:"evolve,omitempty,omitzero"`
	// Params tunes the other searches; "slimsat config params" lists the keys. A zero field takes its default.
	Params params.All `toml:"params,omitempty"`
	// Backends describes the backends by name.
	Backends map[string]Backend `toml:"backends,omitempty"`
}

// Stage is a set of searches that share time by their recent gains. It ends
// after its share or its stall, whichever comes first, or when its searches end.
type Stage struct {
	Searches []string `toml:"searches" oneof:"search"`
	// Neighborhoods and Backend configure the search named "slim".
	Neighborhoods []string `toml:"neighborhoods,omitempty" oneof:"neighborhood"`
	Backend       string   `toml:"backend,omitempty" oneof:"backend"`
	// Share is the part of the time or work limit that it may use. Zero means all that is left.
	Share float64 `toml:"share,omitzero" min:"0" max:"1"`
	// Stall is how long it may go without a gain, in seconds. Zero means for ever.
	Stall float64 `toml:"stall,omitzero" min:"0" max:"1e9"`
}

// Boost runs a solver on the whole input, so that the search starts from its best solution.
type Boost struct {
	// Backend names the solver. If it is empty, there is no boosting.
	Backend string `toml:"backend,omitempty" oneof:"backend"`
	// Share is the solver's part of the time limit. Zero means a third.
	Share float64 `toml:"share,omitzero" min:"0" max:"1"`
	// Time is the solver's time in seconds. It overrides Share, unless it is zero.
	Time float64 `toml:"time,omitzero" min:"0" max:"1e9"`
}

// String returns the pipeline as a config file, without the backends that it does not use.
func (p *Pipeline) String() string {
	shown := *p
	shown.Backends = map[string]Backend{}
	names := append(slices.Clone(p.Starters), p.Backend, p.Boost.Backend)
	for _, stage := range p.Stages {
		names = append(names, stage.Backend)
	}
	for i := 0; i < len(names); i++ {
		if d, described := p.Backends[names[i]]; described && !slices.Contains(names[:i], names[i]) {
			d.Install = ownAdvice(d)
			shown.Backends[names[i]] = d
			names = append(names, d.Fallback)
		}
	}
	shown.Evolve = p.usedEvolve()
	var text strings.Builder
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	if err := encoder.Encode(shown); err != nil {
		panic(err) // every field has a TOML form
	}
	return text.String()
}
