package configs

import (
	"fmt"
	"os"
	"reflect"
	"testing"
)

func TestOwnBackendOfALaterShippedNameGetsNoShippedKey(t *testing.T) {
	for _, name := range yieldingBackends {
		for _, keys := range []string{
			"command = 'solve {file}'",
			"command = 'python3 mine.py'\ndialect = 'old'",
			"command = 'python3 -m mine'",
			"kind = 'sat'\ncommand = 'mine'",
			"kind = 'rc2-worker'\ncommand = 'python3'",
			"kind = 'builtin'",
		} {
			inDirectory(t, map[string]string{
				"base.toml": fmt.Sprintf("[backends.%q]\n%s\n[backends.free]\n%[2]s\n", name, keys),
				"heir.toml": fmt.Sprintf("extends = 'base.toml'\n[backends.%q]\ngrace = 2\n[backends.free]\ngrace = 2\n", name),
			})
			p := mustLoad(t, "heir.toml", "backends."+name+".max_vars=7", "backends.free.max_vars=7")
			if got, want := p.Backends[name], p.Backends["free"]; !reflect.DeepEqual(got, want) {
				t.Errorf("%s is %+v, want %+v", name, got, want)
			}
		}
	}
}

func TestAnotherPythonKeepsTheShippedWorker(t *testing.T) {
	for _, command := range []string{"venv/bin/python", "python3.12 -I", "uv run python", `['C:\My Python\python.exe']`} {
		d := mustLoad(t, "cpsat", "backends.cpsat.command="+command).Backends["cpsat"]
		if d.Kind != KindCPSATWorker || d.Install == "" {
			t.Errorf("%s: got %+v", command, d)
		}
	}
	if d := mustLoad(t, "default", "backends.minisat+.trusted=true").Backends["minisat+"]; d.Dialect != "opb" || !d.Trusted {
		t.Errorf("got %+v", d)
	}
}

func TestOwnFileOfALaterPresetsNameComesFirst(t *testing.T) {
	inDirectory(t, map[string]string{
		"cpsat":          "backend = 'z3'",
		"team/highs":     "backend = 'clasp'",
		"team/mine.toml": "extends = 'highs'",
		"bin/cpsat/a":    "",
		"bin/mine.toml":  "extends = 'cpsat'",
	})
	for name, want := range map[string]string{"cpsat": "z3", "team/mine.toml": "clasp", "bin/mine.toml": "cpsat", "highs": "highs"} {
		if got := mustLoad(t, name).Backend; got != want {
			t.Errorf("%s has the backend %s, want %s", name, got, want)
		}
	}
	if err := os.WriteFile("highs", []byte("\x7fELF"), 0o700); err != nil {
		t.Fatal(err)
	}
	p := mustLoad(t, "highs")
	if p.Backend != "highs" || p.Params.SLIM.Size == 0 {
		t.Errorf("a program named highs, or the file cpsat, changed the preset:\n%v", p)
	}
}
