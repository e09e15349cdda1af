package external

import (
	"bytes"
	"strconv"

	"github.com/slimsat/slimsat/wcnf"
)

// Style digests one line of a solver's output.
type Style func(o *output, line []byte)

// Styles holds the output styles by the names that descriptions use.
var Styles = map[string]Style{"mse": mseLine, "pb": pbLine, "toulbar2": toulbar2Line, "z3": z3Line}

var mseStatuses = map[string]wcnf.Status{
	"SATISFIABLE":   wcnf.Satisfiable,
	"OPTIMUM FOUND": wcnf.Optimal,
	"UNSATISFIABLE": wcnf.Unsatisfiable,
}

// mseLine reads the "o", "s" and "v" lines of the MaxSAT Evaluation and the SAT Competition.
func mseLine(o *output, line []byte) {
	if len(line) < 2 || line[1] != ' ' && line[1] != '\t' {
		return
	}
	switch rest := bytes.TrimSpace(line[1:]); line[0] {
	case 'o':
		o.breakOff()
		o.claimCost(firstWord(rest))
	case 's':
		o.breakOff()
		o.conclude(mseStatuses[string(rest)])
	case 'v':
		mseValues(o, rest)
	}
}

// mseValues reads "0110", "0 1 1 0" or "-1 2 3 -4 0". Each may go on over several lines.
func mseValues(o *output, values []byte) {
	switch {
	case o.literals && (o.draft.count > 0 || string(values) == "0"), string(values) == "1 0" && o.draft.count == 0, !areBits(values):
		o.literals = true
		readLiterals(o, values)
	default:
		o.literals = false
		readBits(o, values)
	}
}

func areBits(text []byte) bool { return len(bytes.Trim(text, "01 \t")) == 0 }

func readBits(o *output, bits []byte) {
	for _, digit := range bits {
		if digit == '0' || digit == '1' {
			if o.assign(o.draft.count+1, digit == '1'); o.draft.count == 0 {
				return // the rest are the solver's own variables
			}
		}
	}
}

func readLiterals(o *output, literals []byte) {
	if n, _ := strconv.Atoi(string(firstWord(literals))); o.draft.has(max(n, -n)) {
		o.breakOff() // the next model begins
	}
	for word := range bytes.FieldsSeq(literals) {
		switch n, err := strconv.Atoi(string(word)); {
		case err != nil:
			o.breakOff()
			return
		case n == 0:
			o.accept()
			return
		default:
			o.assign(max(n, -n), n > 0)
		}
	}
}

// pbLine reads the output of the Pseudo-Boolean Competition, whose models look like "v x1 -x2".
// Its "o" lines are in our units, as long as the instance was written without its file's.
func pbLine(o *output, line []byte) {
	if !bytes.HasPrefix(line, []byte("v ")) {
		mseLine(o, line)
		return
	}
	if len(o.named) > o.lineLimit() {
		o.breakOff()
	}
	o.named = append(append(o.named, line...), '\n')
}

// toulbar2Line reads "New solution: COST". With -s, a line such as "0 1 1 0" follows.
func toulbar2Line(o *output, line []byte) {
	if o.pending > 0 && len(line) > 0 {
		o.pending = 0
		if areBits(line) {
			readBits(o, line)
			o.breakOff()
		} else {
			o.withheld = true
		}
	}
	if cost, ok := bytes.CutPrefix(line, []byte("Optimum: ")); ok {
		o.conclude(wcnf.Optimal)
		o.claimCost(firstWord(cost))
	}
	switch {
	case bytes.HasPrefix(line, []byte("New solution:")):
		o.pending = 1
	case bytes.HasPrefix(line, []byte("Time limit expired")):
		o.conclude(wcnf.Unknown)
	case bytes.HasPrefix(line, []byte("No solution")) && !o.concluded:
		o.conclude(wcnf.Unsatisfiable)
	}
}

// z3Line reads "sat", then "(define-fun k!N () Bool" and "true)" on two lines for
// each variable, then the optimum alone, or "[LB:UB]" if time ran out.
func z3Line(o *output, line []byte) {
	if n := o.pending; n > 0 {
		o.pending = 0
		if value := string(line); value == "true)" || value == "false)" {
			o.assign(n, value == "true)")
		}
	}
	if name, ok := bytes.CutPrefix(line, []byte("(define-fun k!")); ok {
		o.pending, _ = strconv.Atoi(string(firstWord(name)))
	}
	switch string(line) {
	case "sat":
		o.conclude(wcnf.Satisfiable)
	case "unsat":
		o.conclude(wcnf.Unsatisfiable)
	case "unknown", "timeout":
		o.conclude(wcnf.Unknown)
	default:
		if len(bytes.Trim(line, "[:]0123456789")) == 0 && len(line) > 0 {
			o.accept() // z3 leaves out the variables that it never had to set
		}
		if o.claim == wcnf.Satisfiable && len(line) > 0 && '0' <= line[0] && line[0] <= '9' {
			o.conclude(wcnf.Optimal)
			o.claimCost(line)
		}
	}
}

func firstWord(text []byte) []byte {
	word, _, _ := bytes.Cut(text, []byte(" "))
	return word
}
