package configs

// Backend describes a solver for local instances. A zero field takes its default.
type Backend struct {
	// Kind is "maxsat" (the default), "sat", "rc2-worker", "cpsat-worker", "highs-worker" or "builtin".
	Kind string `toml:"kind,omitempty" oneof:"kind"`
	// Command may mention {file}, {time}, {millis} and {seed}.
	// Without {file}, the instance goes to standard input.
	Command Command `toml:"command,omitempty"`
	// Dialect is what the solver reads: "wcnf" (the default, without a header), "old" or "opb".
	Dialect string `toml:"dialect,omitempty" oneof:"dialect"`
	// Output is the style of what it prints: "mse" (the default), "pb" (the default for "opb"), "toulbar2" or "z3".
	Output string `toml:"output,omitempty" oneof:"output style"`
	// MaxWeight is the largest weight, top included, that it handles exactly.
	// For "opb", it also bounds the total of a constraint's coefficients.
	MaxWeight int64 `toml:"max_weight,omitzero" min:"0"`
	// Install tells a user who lacks the program how to get it.
	Install string `toml:"install,omitempty"`
	// Trusted lets its word prove an optimum or unsatisfiability.
	Trusted bool `toml:"trusted,omitempty"`

	// MinTime is the least time that it gets for an instance, in seconds.
	MinTime float64 `toml:"min_time,omitzero" min:"0" max:"1e9"`
	// Grace is the time between Signal and SIGKILL, in seconds.
	Grace float64 `toml:"grace,omitzero" min:"0" max:"1e9"`
	// MaxFailures is the number of failures in a row after which it is dropped.
	MaxFailures int `toml:"max_failures,omitzero" min:"0"`

	// MaxVars and MaxClauses bound the instances that it takes, as it gets them. A sum counts as a clause.
	MaxVars    int `toml:"max_vars,omitzero" min:"0"`
	MaxClauses int `toml:"max_clauses,omitzero" min:"0"`
	// Fallback names the backend for the instances that are too large, or that it fails on.
	Fallback string `toml:"fallback,omitempty" oneof:"backend"`

	// Signal asks it to print its model and stop: "TERM" (the default) or "INT".
	Signal string `toml:"signal,omitempty" oneof:"signal"`
}

// The kinds of backend.
const (
	KindBuiltin     = "builtin"      // slimsat's own engine
	KindMaxSAT      = "maxsat"       // a MaxSAT solver, started for each instance
	KindSAT         = "sat"          // a DIMACS SAT solver under slimsat's linear search
	KindRC2Worker   = "rc2-worker"   // RC2 in one long-lived Python process
	KindCPSATWorker = "cpsat-worker" // CP-SAT, likewise
	KindHiGHSWorker = "highs-worker" // HiGHS, likewise
)
