package recovery

import "github.com/slimsat/slimsat/wcnf"

// Outputs returns the input's variables that the model has only as the priced slack of a count.
// Complete gives them their values anew, so those in a solution of the model may not stand.
func (m *Model) Outputs() (vars []wcnf.Var) {
	for _, e := range m.blocks {
		vars = append(vars, e.outputs...)
	}
	return vars
}
