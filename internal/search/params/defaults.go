package params

import (
	"iter"
	"reflect"
	"strconv"
	"strings"
)

// Resolved returns a copy in which each zero field has its default.
func (a All) Resolved() *All {
	for entry, field := range a.Entries() {
		if value, _ := strconv.ParseFloat(entry.Get("default"), 64); field.IsZero() {
			field.Set(reflect.ValueOf(value).Convert(field.Type()))
		}
	}
	return &a
}

// Entry describes a parameter by its dotted key and its tags.
type Entry struct {
	Key string
	reflect.StructTag
}

// Entries yields each parameter with its field.
func (a *All) Entries() iter.Seq2[Entry, reflect.Value] {
	key := func(f reflect.StructField) string { return strings.Split(f.Tag.Get("toml"), ",")[0] }
	return func(yield func(Entry, reflect.Value) bool) {
		for table, fields := range reflect.ValueOf(a).Elem().Fields() {
			for i := 0; fields.Kind() == reflect.Struct && i < fields.NumField(); i++ {
				if field := table.Type.Field(i); !yield(Entry{key(table) + "." + key(field), field.Tag}, fields.Field(i)) {
					return
				}
			}
		}
	}
}
