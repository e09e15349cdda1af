package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/slimsat/slimsat/wcnf"
)

// assumeFlag holds literals as they were typed, since only the instance can say what they mean.
type assumeFlag []string

func (a *assumeFlag) register(cmd *cobra.Command) {
	cmd.Flags().Var(a, "assume", "take these `literals` as true, as in '1 -4', or 'x1 -x4' for OPB; may be repeated")
	cmd.RegisterFlagCompletionFunc("assume", cobra.NoFileCompletions)
}

func (a *assumeFlag) Type() string   { return "literals" }
func (a *assumeFlag) String() string { return strings.Join(*a, " ") }

func (a *assumeFlag) Set(text string) error {
	words := strings.Fields(text)
	if last := len(words) - 1; last > 0 && words[last] == "0" { // as a clause or a model ends
		words = words[:last]
	}
	for _, word := range words {
		if !strings.ContainsFunc(word, unicode.IsLetter) { // a name may hold a comma
			*a = append(*a, strings.FieldsFunc(word, func(r rune) bool { return r == ',' })...)
		} else {
			*a = append(*a, word)
		}
	}
	return nil
}

// literalsOf returns the literals by their numbers in f.
func (a assumeFlag) literalsOf(f *wcnf.Formula) (literals []int, err error) {
	numbers := map[string]int{}
	for v := 0; len(a) > 0 && f.IsNamed() && v < f.NumInputVars(); v++ {
		numbers[f.Name(wcnf.Var(v))] = v + 1
	}
	for _, word := range a {
		name, sign := word, 1
		if word[0] == '-' || word[0] == '~' {
			name, sign = word[1:], -1
		}
		n, err := strconv.ParseUint(strings.TrimPrefix(name, "+"), 10, 64)
		switch {
		case f.IsNamed() && err == nil && numbers[fmt.Sprint("x", n)] > 0:
			literals = append(literals, sign*numbers[fmt.Sprint("x", n)])
		case f.IsNamed() && numbers[name] > 0:
			literals = append(literals, sign*numbers[name])
		case f.IsNamed():
			return nil, usageError{fmt.Errorf("--assume: the instance has no variable named %q; write its own names with blanks between them, as in 'x1 -x4'", name)}
		case errors.Is(err, strconv.ErrSyntax) || n == 0:
			return nil, usageError{fmt.Errorf("--assume: %q is not a literal; write whole numbers other than 0, as in '1 -4'", word)}
		case n > uint64(f.NumVars()):
			return nil, usageError{fmt.Errorf("--assume: there is no variable %s; the instance has %d", name, f.NumVars())}
		default:
			literals = append(literals, sign*int(n))
		}
	}
	return literals, nil
}

// spell writes a literal as the instance's answers do.
func spell(f *wcnf.Formula, literal int) string {
	if !f.IsNamed() {
		return strconv.Itoa(literal)
	}
	name := f.Name(wcnf.FromDimacs(literal).Var())
	if literal < 0 {
		return "-" + name
	}
	return name
}
