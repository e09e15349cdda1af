//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestAConfigsProgramRunsFromAnotherFolder(t *testing.T) {
	team, elsewhere := docFolder(t), t.TempDir()
	config := filepath.Join(team, "mine.toml")
	solve := func(program string) string {
		if err := os.WriteFile(config, []byte("boost.backend = 'mine'\nbackends.mine.command = '"+program+" {file}'"), 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := exec.Command(filepath.Join(team, "slimsat"), "--config", config, filepath.Join(team, "pick.wcnf"))
		cmd.Dir, cmd.Env = elsewhere, append(os.Environ(), asCommand+"=1")
		output, _ := cmd.CombinedOutput()
		return string(output)
	}
	if got := solve("./solver"); !strings.Contains(got, "boost gave cost 3") {
		t.Errorf("the solver beside the config did not run:\n%s", got)
	}
	if got := solve("./gone"); !strings.Contains(got, elsewhere+"/gone") || !strings.Contains(got, team+"/gone") {
		t.Errorf("the error does not name both places:\n%s", got)
	}
}
