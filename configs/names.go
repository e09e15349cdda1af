package configs

// The names that a pipeline may use. Tests in the slim package check that each one runs.
var (
	starterNames      = append([]string{"cdcl", "sat", "spb", "satlike", "jump", "dive", "branch", "recover", "recovered"}, evolveNames...)
	searchNames       = append([]string{"slim", "windows", "hubs", "components", "restart", "spb", "descend", "satlike", "anneal", "eject", "parity", "kempe", "polosat", "beaver", "linear", "resolution", "bmo", "core", "relax", "regions", "jump", "dive", "branch", "recover", "recovered"}, evolveNames...)
	neighborhoodNames = []string{"primal", "bfs", "sweep", "random-walk", "cone", "sample", "pins-ball", "pins-walk", "pins-random", "choices-ball", "choices-walk", "choices-random", "rins", "groups-random", "groups-chain", "groups-window"}

	// A config from before these searches may have a backend of the same name, which then wins as a starter.
	laterNames = []string{"parity", "relax", "regions", "kempe", "jump", "dive", "branch", "recover", "recovered"}
)
