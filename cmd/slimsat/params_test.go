package main

import (
	"bytes"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/internal/search/params"
)

func TestTheListedParametersLoadAsTheDefaults(t *testing.T) {
	var listed bytes.Buffer
	path := filepath.Join(t.TempDir(), "all.toml")
	if code := execute([]string{"config", "params", "--all"}, nil, &listed, os.Stderr); code != 0 || os.WriteFile(path, listed.Bytes(), 0o644) != nil {
		t.Fatalf("exit code %d", code)
	}
	p, err := configs.Load(path)
	if err != nil || !reflect.DeepEqual(&p.Params, params.All{}.Resolved()) {
		t.Fatalf("error %v in\n%s", err, &listed)
	}
	if strings.Contains(listed.String(), "# \n") || strings.Contains(listed.String(), "= 0 ") {
		t.Errorf("a parameter lacks its help or its default:\n%s", &listed)
	}
}

func TestAMistakenParameterIsNamed(t *testing.T) {
	for setting, want := range map[string]string{
		"params.slim.budgt=5": `did you mean "budget"`, "params.priors.slm=5": `did you mean "slim"`,
		"params.eject.hot=2": "the most is 1", "params.priors.slim=-1": "too small",
	} {
		if _, err := configs.Load("default", setting); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", setting, err, want)
		}
	}
}
