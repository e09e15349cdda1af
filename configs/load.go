package configs

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

const (
	extendsKey = "extends"
	// Every config rests on the default preset, and that on the shipped backends.
	defaultName, backendsName = "default", "backends"
	shippedPrefix             = "preset "
)

//go:embed *.toml
var shipped embed.FS

// Presets returns the names of the built-in configs.
func Presets() []string {
	files, _ := shipped.ReadDir(".")
	var names []string
	for _, file := range files {
		if name := strings.TrimSuffix(file.Name(), ".toml"); name != backendsName && name != evolveName {
			names = append(names, name)
		}
	}
	return names
}

// Default returns the pipeline that runs when none is chosen.
func Default() *Pipeline {
	p, err := Load(defaultName)
	if err != nil {
		panic(err)
	}
	return p
}

// Load returns a preset, or reads a config file, and then applies settings such as
// "stages.1.share=0.2". An error names the file, the position and the nearest valid name.
// A backend's program that the current folder lacks is looked for beside the file that names it.
func Load(nameOrPath string, settings ...string) (*Pipeline, error) {
	layers, err := readLayers(nameOrPath, ".", nil)
	if err != nil {
		return nil, err
	}
	for _, setting := range settings {
		l, err := parseSetting(setting)
		if err != nil {
			return nil, err
		}
		layers = append(layers, l)
	}
	return assemble(layers)
}

func assemble(layers []*layer) (*Pipeline, error) {
	p := new(Pipeline)
	for _, l := range layers {
		if l.text != "" {
			p.Description = "" // a file is not described by what it extends
		}
		if f := merge(reflect.ValueOf(p).Elem(), l.tree, nil); f != nil {
			return nil, l.blame(f)
		}
	}
	p.preferOwnBackends(layers)
	for i, stage := range p.Stages {
		if stage.runsSLIM() && stage.Neighborhoods == nil {
			p.Stages[i].Neighborhoods = slices.Clone(neighborhoodNames)
		}
	}
	f := p.validate()
	if f == nil {
		p.locatePrograms(layers)
		return p, nil
	}
	for _, l := range slices.Backward(layers) {
		if f.at.find(l.tree) {
			return nil, l.blame(f)
		}
	}
	return nil, f
}

// readLayers returns a config after all that it extends. children are the configs that extend it.
func readLayers(nameOrPath, dir string, children []string) ([]*layer, error) {
	l, err := readLayer(nameOrPath, dir)
	if err != nil {
		return nil, err
	}
	if nameOrPath == defaultName {
		base, err := readShipped(backendsName)
		keys, keysErr := readShipped(evolveName)
		return []*layer{base, keys, l}, errors.Join(err, keysErr)
	}
	at, parent := path{extendsKey}, defaultName
	if value, extends := l.tree[extendsKey]; extends {
		if f := merge(reflect.ValueOf(&parent).Elem(), value, at); f != nil {
			return nil, l.blame(f)
		}
		delete(l.tree, extendsKey)
	}
	if slices.Contains(children, l.name) {
		return nil, l.blame(faultAt(at, "configs extend each other in a cycle: %s → %s", strings.Join(children, " → "), l.name))
	}
	if len(children) > maxExtends {
		return nil, fmt.Errorf("%s extends a chain of more than %d files", children[0], maxExtends)
	}
	layers, err := readLayers(parent, l.dir, append(children, l.name))
	if missing, ok := err.(unreadable); ok {
		err = l.blame(faultAt(at, "%v", missing))
	}
	return append(layers, l), err
}

// unreadable is a config that cannot be opened, which is the fault of whoever named it.
type unreadable struct{ error }

func readLayer(nameOrPath, dir string) (*layer, error) {
	if isPreset(nameOrPath, dir) {
		return readShipped(nameOrPath)
	}
	name := filepath.Clean(nameOrPath)
	if !filepath.IsAbs(name) {
		name = filepath.Join(dir, name)
	}
	data, err := readFile(name)
	if errors.Is(err, fs.ErrNotExist) && !strings.ContainsAny(nameOrPath, `./\`) || nameOrPath == "" {
		err = errors.New(unknown("preset", nameOrPath, Presets()))
	}
	if err != nil {
		return nil, unreadable{err}
	}
	l, err := parseLayer(name, data)
	if err == nil {
		l.dir = filepath.Dir(name)
	}
	return l, err
}

func readShipped(name string) (*layer, error) {
	data, err := shipped.ReadFile(name + ".toml")
	if err != nil {
		return nil, err
	}
	return parseLayer(shippedPrefix+name, data)
}

func readFile(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(data) > maxFileSize {
		return nil, fmt.Errorf("%s is larger than %d KiB, so it is no config", name, maxFileSize>>10)
	}
	return data, err
}
