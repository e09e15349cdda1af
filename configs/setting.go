package configs

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// parseSetting makes a layer of "key.key=value".
func parseSetting(setting string) (*layer, error) {
	dotted, text, ok := strings.Cut(setting, "=")
	keys := strings.Split(strings.TrimSpace(dotted), ".")
	if !ok || slices.Contains(keys, "") {
		return nil, fmt.Errorf("setting %q: expected KEY=VALUE, such as backend=rc2", setting)
	}
	if keys[0] == extendsKey {
		return nil, fmt.Errorf("setting %q: only a file can extend another", setting)
	}
	text = strings.TrimSpace(text)
	err := checkKey(len(dotted), len(keys))
	if err == nil && strings.IndexAny(text, "[{") == 0 { // anything else may be plain text
		_, err = checkLimits("value = " + text)
	}
	if err != nil {
		return nil, fmt.Errorf("setting %.60q: %w", setting, err)
	}
	var tree any = untyped(text)
	for _, key := range slices.Backward(keys) {
		tree = map[string]any{key: tree}
	}
	return &layer{name: fmt.Sprintf("setting %q", setting), tree: tree.(map[string]any)}, nil
}

// untyped is the value of a setting. It may be TOML, but needs
// none of the quotes and brackets that a shell would eat.
type untyped string

func (u untyped) parse() (any, error) {
	text := "value = " + string(u)
	if _, err := checkLimits(text); err != nil {
		return nil, err
	}
	var parsed struct{ Value any }
	_, err := toml.Decode(text, &parsed)
	return parsed.Value, err
}

func (u untyped) as(t reflect.Type) any {
	var value any = string(u)
	if parsed, err := u.parse(); err == nil {
		if _, quoted := parsed.(string); quoted || t.Kind() != reflect.String {
			value = parsed
		}
	}
	if text, ok := value.(string); ok && t == reflect.TypeFor[[]string]() {
		names := []any{}
		for name := range strings.FieldsSeq(strings.ReplaceAll(strings.Trim(text, "[]"), ",", " ")) {
			names = append(names, name)
		}
		return names
	}
	return value
}
