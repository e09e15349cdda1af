package configs

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestProgramsAreFoundBesideTheirConfig(t *testing.T) {
	inDirectory(t, map[string]string{
		"heir.toml": "extends = 'team/base.toml'\n[backends.beside]\ntrusted = true\n[backends.replaced]\ncommand = './mine.sh'",
		"team/base.toml": `[backends]
			beside.command = "./mine.sh {file} ./mine.sh"
			below.command = "bin/solver"
			both.command = "./both.sh"
			script.command = "python3 ./mine.sh"
			bare.command = "mine.sh"
			replaced.command = "./mine.sh"
			set.command = "./mine.sh"
			missing = {command = "./gone.sh", install = "ask us"}
			unadvised.command = "./gone.sh"`,
		"team/mine.sh": "", "team/bin/solver": "", "team/both.sh": "", "both.sh": "",
	})
	abs := func(name string) string { name, _ = filepath.Abs(name); return name }
	p := mustLoad(t, "heir.toml", "backends.set.command=./mine.sh", "starters=missing,unadvised")
	for name, want := range map[string]Command{
		"beside": {abs("team/mine.sh"), "{file}", "./mine.sh"}, "below": {abs("team/bin/solver")}, "script": {"python3", abs("team/mine.sh")},
		"both": {"./both.sh"}, "bare": {"mine.sh"}, "replaced": {"./mine.sh"}, "set": {"./mine.sh"}, "missing": {"./gone.sh"},
	} {
		if got := p.Backends[name].Command; !slices.Equal(got, want) {
			t.Errorf("%s runs %q, want %q", name, got, want)
		}
	}
	places := "looked for it as " + abs("gone.sh") + " and, beside the config, as " + abs("team/gone.sh")
	if got := p.Backends["missing"].Install + "\n" + p.Backends["unadvised"].Install; got != "ask us; "+places+"\n"+places {
		t.Errorf("the advice is\n%s", got)
	}
	if shown := p.String(); strings.Count(shown, "install") != 1 || !strings.Contains(shown, `install = "ask us"`) {
		t.Errorf("the config shows as\n%s", shown)
	}
}
