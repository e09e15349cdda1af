// Package trace records the course of a run as JSON Lines, and reads it back.
//
// Stored traces must open in every later release. A new key or type of record keeps
// the version, since readers skip what they do not know. Any other change raises it.
package trace

import "github.com/slimsat/slimsat/wcnf"

const (
	formatName = "slimsat-trace"
	version    = 1
)

// The types of record.
const (
	typeStart    = "start"
	typeInstance = "instance"
	typeTask     = "task"
	typeCost     = "cost"
	typeBound    = "bound"
	typeSearches = "searches"
	typeSizes    = "sizes"
	typeEnd      = "end"
)

// record is one line. Its type says which of the other fields it has.
type record struct {
	Format  string  `json:"format,omitempty"`
	Version int     `json:"version,omitempty"`
	Type    string  `json:"type"`
	Time    float64 `json:"time"`
	*Header
	*Shape
	*Task
	Units    wcnf.Units `json:"units,omitzero"`
	Status   string     `json:"status,omitempty"`
	Cost     *uint64    `json:"cost,omitempty"`
	Bound    *uint64    `json:"bound,omitempty"`
	Search   string     `json:"search,omitempty"`
	Searches []Search   `json:"searches,omitempty"`
	Sizes    []Size     `json:"sizes,omitempty"`
}

// Header says what was run.
type Header struct {
	Solver   string `json:"solver"`
	Instance string `json:"instance"`
	Config   string `json:"config,omitempty"`
	// Settings are the changes to Config, as given to --set.
	Settings []string `json:"settings,omitempty"`
	Seed     uint64   `json:"seed"`
	Threads  int      `json:"threads,omitempty"`
	// Limit is the time limit in seconds, or zero.
	Limit float64 `json:"limit,omitempty"`
}

// Shape is the size of the instance.
type Shape struct {
	Variables int    `json:"variables"`
	Hard      int    `json:"hard"`
	Soft      int    `json:"soft"`
	Literals  int    `json:"literals"`
	Weight    uint64 `json:"weight"`
	Sums      int    `json:"sums,omitempty"`
}

// Task places a process among those that share a folder.
type Task struct {
	// Run is the same for all of them.
	Run  string `json:"run"`
	Name string `json:"task"`
	// Start is the process's start on their shared clock, in seconds.
	Start float64 `json:"start"`
}

// Search is one search's totals since the start of the run.
type Search struct {
	Name         string  `json:"name"`
	Seconds      float64 `json:"seconds"`
	Work         int64   `json:"work"`
	Gain         uint64  `json:"gain"`
	Improvements int     `json:"improvements"`
}

// Size is the number of variables that a growth rule frees for a local solve of some budget.
type Size struct {
	Rule   string `json:"rule"`
	Budget int64  `json:"budget"`
	Size   int    `json:"size"`
}
