package report

import (
	"fmt"
	"html/template"
	"math"
	"strings"
)

// chosenColors are those of the first runs. They show on a light page and on a dark one.
var chosenColors = []string{"#2f6fde", "#e8791c", "#14a072", "#d6409f", "#7d8798", "#8659d9", "#12a5c4", "#c9a10e", "#dd4b4b", "#6f9e2b"}

// color returns another colour for every place. Beyond the chosen ones, it takes
// darker and lighter shades in turn, and steps by the golden angle to keep hues apart.
func color(place int) string {
	if place < len(chosenColors) {
		return chosenColors[place]
	}
	const goldenAngle = 137.508
	return fmt.Sprintf("hsl(%.1f 60%% %d%%)", math.Mod(goldenAngle*float64(place), 360), []int{34, 70}[place%2])
}

// colorRules defines the classes c0, c1 and so on.
func colorRules(count int) template.CSS {
	var css strings.Builder
	for place := range count {
		fmt.Fprintf(&css, ".c%d { --color: %s; }\n", place, color(place))
	}
	return template.CSS(css.String())
}
