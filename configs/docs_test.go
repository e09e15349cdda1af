package configs

import (
	"os"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

func readDoc(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("../docs/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

// keysOf lists the keys of a table and of the tables within it.
func keysOf(t reflect.Type) (keys []string) {
	switch t.Kind() {
	case reflect.Slice, reflect.Map:
		return keysOf(t.Elem())
	case reflect.Struct:
		for field := range t.Fields() {
			if keys = append(keys, keyOf(field)); field.Name != "Params" { // the command lists those, with their help
				keys = append(keys, keysOf(field.Type)...)
			}
		}
	}
	return keys
}

func TestDocsNameEveryKeyPresetAndName(t *testing.T) {
	doc := readDoc(t, "configuration.md") + readDoc(t, "backends.md") + readDoc(t, "algorithms.md")
	names := append(keysOf(reflect.TypeFor[Pipeline]()), Presets()...)
	for _, vocabulary := range Default().vocabularies() {
		names = append(names, vocabulary...)
	}
	for _, name := range names {
		if !strings.Contains(doc, "`"+name+"`") {
			t.Errorf("docs/configuration.md does not mention `%s`", name)
		}
	}
}

func TestDocsExamplesLoad(t *testing.T) {
	text := readDoc(t, "configuration.md") + readDoc(t, "backends.md") + readDoc(t, "boosting.md")
	examples := regexp.MustCompile("(?s)```toml\n(.*?)```").FindAllStringSubmatch(text, -1)
	if len(examples) == 0 {
		t.Fatal("the docs have no examples")
	}
	for _, example := range examples {
		inDirectory(t, map[string]string{"example.toml": example[1]})
		if _, err := Load("example.toml"); err != nil {
			t.Errorf("%v in\n%s", err, example[1])
		}
	}
}
