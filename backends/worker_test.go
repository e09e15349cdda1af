//go:build unix

package backends_test

import (
	"testing"

	"github.com/slimsat/slimsat/backends"
	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

func TestSolutionOfAWorkerOutlivesIt(t *testing.T) {
	const script = `request() { while read -r word _ && [ "$word" != solve ]; do :; done; }
request; printf 'v 1\ns OPTIMUM FOUND\n'
request; echo 'v 01'; exit 1`
	backend, warnings := open(t, configs.Backend{Kind: configs.KindCPSATWorker, Command: configs.Command{"sh", "-c", script}})
	answer := solve(t, backend, backends.Problem{Formula: choice(t), Time: ampleTime})
	if answer.Status != wcnf.Satisfiable || answer.Model.String() != "01" || len(*warnings) != 1 {
		t.Errorf("got %v %q with warnings %q", answer.Status, answer.Model, *warnings)
	}
}
