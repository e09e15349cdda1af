package configs

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/dominikbraun/graph"
)

// shareTolerance forgives rounding, as in 0.1 + 0.2 + 0.7.
const shareTolerance = 1e-9

// Validate checks a pipeline that a program has built or changed. Load has done so already.
func (p *Pipeline) Validate() error {
	if f := p.validate(); f != nil {
		return f
	}
	return nil
}

func (p *Pipeline) validate() *fault {
	return cmp.Or(p.vocabularies().check(reflect.ValueOf(*p), "", nil), p.checkStages(), p.checkBackends(), p.checkFallbacks())
}

// vocabularies holds the valid names by what they name, which is what a "oneof" tag says.
type vocabularies map[string][]string

func (p *Pipeline) vocabularies() vocabularies {
	backends := slices.Sorted(maps.Keys(p.Backends))
	if len(backends) == 0 { // a program that builds a pipeline need not describe our own
		backends = []string{KindBuiltin}
	}
	return vocabularies{
		"starter":      slices.Concat(starterNames, backends),
		"search":       searchNames,
		"neighborhood": neighborhoodNames,
		"backend":      backends,
		"kind":         {KindMaxSAT, KindSAT, KindRC2Worker, KindCPSATWorker, KindHiGHSWorker, KindBuiltin},
		"dialect":      {"wcnf", "old", "opb"},
		"output style": {"mse", "pb", "toulbar2", "z3"},
		"signal":       {"TERM", "INT"},
		"scope":        {"all", "better_than_mean", "none"},
		"selection":    {"elitist", "random", "tournament", "elitist+random"},
		"variant":      {"2", "2+"},
		"heuristic":    {"novelty", "walksat-tabu", "adaptnovelty"},
	}
}

// check holds every value within v to the tag of its field.
func (names vocabularies) check(v reflect.Value, tag reflect.StructTag, at path) *fault {
	switch v.Kind() {
	case reflect.Struct:
		for field, value := range v.Fields() {
			if value.IsZero() && isOptional(field) {
				continue
			}
			if f := names.check(value, field.Tag, at.key(keyOf(field))); f != nil {
				return f
			}
		}
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(a.String(), b.String()) })
		for _, key := range keys {
			if what := tag.Get("keys"); what != "" && !slices.Contains(names[what], key.String()) {
				return faultAt(at.key(key.String()), "%s", unknown(what, key.String(), names[what]))
			}
			if f := names.check(v.MapIndex(key), tag, at.key(key.String())); f != nil {
				return f
			}
		}
	case reflect.Slice:
		for i := range v.Len() {
			if f := names.check(v.Index(i), tag, at.item(i)); f != nil {
				return f
			}
		}
	case reflect.String:
		if what := tag.Get("oneof"); what != "" && !slices.Contains(names[what], v.String()) {
			return &fault{at, strconv.Quote(v.String()), unknown(what, v.String(), names[what])}
		}
	case reflect.Int, reflect.Int64:
		return checkRange(float64(v.Int()), tag, at)
	case reflect.Float64:
		return checkRange(v.Float(), tag, at)
	}
	return nil
}

// isOptional reports whether a field's zero value means that it is not set.
func isOptional(field reflect.StructField) bool {
	tag := field.Tag.Get("toml")
	return strings.Contains(tag, ",omitzero") || strings.Contains(tag, ",omitempty") && field.Type.Kind() == reflect.String
}

func checkRange(x float64, tag reflect.StructTag, at path) *fault {
	if math.IsNaN(x) {
		return faultAt(at, "expected a number, found nan")
	}
	if least, err := strconv.ParseFloat(tag.Get("min"), 64); err == nil && x < least {
		return faultAt(at, "%v is too small; the least is %v", x, least)
	}
	if most, err := strconv.ParseFloat(tag.Get("max"), 64); err == nil && x > most {
		return faultAt(at, "%v is too large; the most is %v", x, most)
	}
	return nil
}

func (s Stage) runsSLIM() bool {
	return slices.Contains(s.Searches, "slim") || slices.Contains(s.Searches, "windows")
}

func (p *Pipeline) checkStages() *fault {
	if len(p.Starters) == 0 {
		return faultAt(path{"starters"}, "at least one starter is needed, to find a first solution")
	}
	var shares float64
	for i, stage := range p.Stages {
		at := path{"stages"}.item(i)
		shares += stage.Share
		switch {
		case len(stage.Searches) == 0:
			return &fault{at, "stages", `a stage needs searches, such as ["slim"]`}
		case stage.runsSLIM() && len(stage.Neighborhoods) == 0:
			return faultAt(at.key("neighborhoods"), `the searches "slim" and "windows" need at least one neighborhood`)
		case shares > 1+shareTolerance:
			return faultAt(at.key("share"), "the stages' shares add up to %.4g, which is more than 1", shares)
		}
	}
	return nil
}

func (p *Pipeline) checkBackends() *fault {
	for _, name := range slices.Sorted(maps.Keys(p.Backends)) {
		switch d, at := p.Backends[name], (path{"backends", name}); {
		case name == "" || slices.Contains(slices.Concat(starterNames, searchNames), name) && !slices.Contains(laterNames, name):
			return faultAt(at, "%q cannot name a backend, as it is empty or names a search", name)
		case d.Kind != KindBuiltin && len(d.Command) == 0:
			others := slices.DeleteFunc(slices.Sorted(maps.Keys(p.Backends)), func(other string) bool { return other == name })
			return faultAt(at, "a new backend needs a command; the nearest known one is %q", nearest(name, others))
		case d.Kind == KindBuiltin && len(d.Command) > 0:
			return faultAt(at.key("command"), "a backend of kind %q runs no command", KindBuiltin)
		}
	}
	return nil
}

func (p *Pipeline) checkFallbacks() *fault {
	names := slices.Sorted(maps.Keys(p.Backends))
	fallbacks := graph.New(graph.StringHash, graph.Directed(), graph.PreventCycles())
	for _, name := range names {
		fallbacks.AddVertex(name) // fails only for a repeated name
	}
	for _, name := range names {
		next := p.Backends[name].Fallback
		if next != "" && errors.Is(fallbacks.AddEdge(name, next), graph.ErrEdgeCreatesCycle) {
			back, _ := graph.ShortestPath(fallbacks, next, name)
			return faultAt(path{"backends", name, "fallback"}, "backends fall back in a cycle: %s → %s", name, strings.Join(back, " → "))
		}
	}
	return nil
}
