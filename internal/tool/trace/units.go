package trace

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"

	"github.com/slimsat/slimsat/wcnf"
)

// In memory, costs are those of a Formula. In the file they are what the "o" lines print.

var costField = regexp.MustCompile(`("(?:cost|bound|gain)"\s*:\s*)(-?\d[\d.eE+-]*)`)

// convertCosts rewrites each cost, bound and gain in a JSON text.
func convertCosts(text []byte, u wcnf.Units, convert func(wcnf.Units, string) string) []byte {
	if u.IsZero() {
		return text
	}
	return costField.ReplaceAllFunc(text, func(field []byte) []byte {
		parts, units := costField.FindSubmatch(field), u
		if bytes.HasPrefix(field, []byte(`"gain"`)) {
			units = u.Scale()
		}
		return fmt.Appendf(nil, "%s%s", parts[1], convert(units, string(parts[2])))
	})
}

// InUnits puts the costs, bounds and gains of a JSON text into a file's units.
func InUnits(text []byte, u wcnf.Units) []byte {
	return convertCosts(text, u, func(u wcnf.Units, number string) string {
		cost, _ := strconv.ParseUint(number, 10, 64) // we wrote it
		return u.Format(cost)
	})
}

// fromUnits undoes InUnits.
func fromUnits(text []byte, u wcnf.Units) (converted []byte, err error) {
	converted = convertCosts(text, u, func(u wcnf.Units, number string) string {
		cost, exact, _ := u.Cost(number)
		if !exact {
			err = fmt.Errorf("%s is no value of the objective, %v", number, u)
		}
		return strconv.FormatUint(cost, 10)
	})
	return converted, err
}
