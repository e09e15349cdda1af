//go:build unix

package compat_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/slimsat/slimsat/configs"
)

// settings returns every value of a config by its key, both as --set takes them.
func settings(t *testing.T, text string) map[string]string {
	t.Helper()
	var tree map[string]any
	if _, err := toml.Decode(text, &tree); err != nil {
		t.Fatal(err)
	}
	all := map[string]string{}
	var add func(key string, value any)
	add = func(key string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for name, child := range value {
				add(key+"."+name, child)
			}
		case []map[string]any:
			for i, child := range value {
				add(fmt.Sprint(key, ".", i+1), child)
			}
		default:
			text, _ := json.Marshal(value) // which for these values is also TOML
			all[key[1:]] = string(text)
		}
	}
	add("", tree)
	return all
}

// holds checks that a pipeline has every value of a stored config. It may have newer keys too.
func holds(t *testing.T, pipeline, config string) {
	t.Helper()
	got := settings(t, pipeline)
	for key, want := range settings(t, read(t, "testdata", config)) {
		if got[key] != want {
			t.Errorf("%s: %s is %s, want %s", config, key, got[key], want)
		}
	}
}

func TestStoredConfigsOpenWhole(t *testing.T) {
	f := newFolder(t)
	for _, config := range append(stored(t, "presets/*.toml"), "configs/every-key.toml") {
		holds(t, f.expect("slimsat config show "+config, 0), config)
		p, err := configs.Load(filepath.Join("testdata", config))
		if err != nil {
			t.Fatal(err)
		}
		holds(t, p.String(), config)
	}
	holds(t, f.expect("slimsat config show configs/heir.toml", 0), "configs/heir-shown.toml")
}

func TestEveryKeyCanStillBeSet(t *testing.T) {
	const config = "configs/every-key.toml"
	all := settings(t, read(t, "testdata", config))
	line := "slimsat config show --set 'stages=[{},{}]'"
	for _, key := range slices.Sorted(maps.Keys(all)) {
		line += fmt.Sprintf(" --set '%s=%s'", key, all[key])
	}
	holds(t, newFolder(t).expect(line, 0), config)
}

func TestEveryPresetIsStillThere(t *testing.T) {
	f := newFolder(t)
	for _, preset := range stored(t, "presets/*.toml") {
		f.expect("slimsat config check "+stem(preset), 0)
	}
}

func TestEveryNameIsStillAccepted(t *testing.T) {
	f := newFolder(t)
	for setting := range strings.FieldsSeq(read(t, "testdata/names.txt")) {
		line := "slimsat config check presets/default.toml"
		switch key, name, _ := strings.Cut(setting, "="); {
		case setting == "backends.clasp.kind=builtin": // which takes no command
			setting = "backends.own.kind=builtin"
		case key == "stages.3.neighborhoods":
			f.expect("slimsat inspect --dot --rule "+name+pick, 0, "graph")
		}
		f.expect(line+" --set "+setting, 0)
	}
}

func TestEverySearchStillRuns(t *testing.T) {
	f := newFolder(t)
	for setting := range strings.FieldsSeq(read(t, "testdata/names.txt")) {
		key, name, _ := strings.Cut(setting, "=")
		stage := fmt.Sprintf(`stages=[{searches=["%s"]}]`, name)
		switch _, isBackend := configs.Default().Backends[name]; {
		case key == "starters" && !isBackend:
			stage = setting
		case key == "stages.3.neighborhoods":
			stage = fmt.Sprintf(`stages=[{searches=["slim"],neighborhoods=["%s"]}]`, name)
		case key != "stages.3.searches":
			continue
		}
		// A search that is unknown or fails would leave an error or a warning.
		f.expect("slimsat --max-work 1000000 --set preprocess=false --set '"+stage+"'"+pick+
			" 2>warnings | slimsat verify"+pick+" - && ! grep . warnings", 0, "valid: cost")
	}
}
