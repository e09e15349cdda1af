package inspect

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/dominikbraun/graph"
	"github.com/dominikbraun/graph/draw"

	"github.com/slimsat/slimsat/internal/presolve/simplify"
	"github.com/slimsat/slimsat/neighborhood"
	"github.com/slimsat/slimsat/wcnf"
)

// maxEdges is far more than a picture can show. A clause of n variables alone makes n²/2.
const maxEdges = 20_000

// Selection says how to choose a neighbourhood.
type Selection struct {
	Rule string
	Size int
	Seed uint64
}

// CheckRule reports a name that is no rule's.
func CheckRule(name string) error {
	if neighborhood.NewRule(name, new(wcnf.Formula)) == nil {
		return fmt.Errorf("unknown rule %q; choose a pipeline's neighbourhood, such as primal, bfs or sample", name)
	}
	return nil
}

// DOT selects a neighbourhood of a solution as SLIM does, and returns its primal graph for Graphviz.
func DOT(f *wcnf.Formula, solution wcnf.Assignment, choice Selection) (string, error) {
	if _, err := f.Cost(solution); err != nil {
		return "", fmt.Errorf("a neighbourhood needs a solution, but %w", err)
	}
	if err := CheckRule(choice.Rule); err != nil {
		return "", err
	}
	normal := simplify.Normalize(f)
	tally := wcnf.NewTally(normal.Formula, normal.Project(solution))
	region := neighborhood.NewRegion(tally)
	rng := rand.New(rand.NewPCG(choice.Seed, 0))
	neighborhood.NewRule(choice.Rule, normal.Formula).Select(region, choice.Size, rng)
	freed := slices.Clone(region.Vars())
	local := region.Extract()

	p := &picture{graph: graph.New(graph.IntHash), input: f, normal: normal, freed: setOf(freed)}
	if err := errors.Join(p.addVars(tally, local), p.addClauses(local)); err != nil {
		return "", err
	}
	return p.render(fmt.Sprintf("%s: %d variables freed; the local instance has %d variables, %d clauses and cost %s",
		choice.Rule, len(freed), len(local.Vars), local.Formula.NumClauses(), f.Units().Scale().Format(local.Cost)))
}

// picture is a primal graph whose vertices bear the input's variable numbers.
type picture struct {
	graph    graph.Graph[int, int]
	input    *wcnf.Formula
	normal   *simplify.Reduction
	freed    map[wcnf.Var]bool
	numEdges int
}

func (p *picture) vertex(v wcnf.Var) int { return p.normal.Origin(v).Pos().Dimacs() }

func (p *picture) addVars(tally *wcnf.Tally, local *neighborhood.Local) error {
	stillFree := setOf(local.Vars)
	isFalsified := func(c uint32) bool { return tally.TrueCount(c) == 0 }
	for v := range p.freed {
		look := map[string]string{"style": "filled", "fillcolor": "white"}
		if tally.Values()[v] {
			look["fillcolor"] = "lightblue"
		}
		if !stillFree[v] {
			look["style"] = "filled,dashed"
		}
		if slices.ContainsFunc(tally.Formula().Occurrences().OfVar(v), isFalsified) {
			look["color"] = "red"
		}
		if origin := p.normal.Origin(v); int(origin) >= p.input.NumInputVars() {
			look["label"] = ""
		} else if p.input.IsNamed() {
			look["label"] = p.input.Name(origin)
		}
		if err := p.graph.AddVertex(p.vertex(v), graph.VertexAttributes(look)); err != nil {
			return err
		}
	}
	return nil
}

// addClauses goes from the most telling clauses to the least, as an edge keeps its first colour.
func (p *picture) addClauses(local *neighborhood.Local) error {
	global := func(v wcnf.Var) wcnf.Var { return local.Vars[v] }
	same := func(v wcnf.Var) wcnf.Var { return v }
	all := func(uint64) bool { return true }
	isHard := func(weight uint64) bool { return weight == wcnf.Hard }
	isSoft := func(weight uint64) bool { return weight != wcnf.Hard }
	return cmp.Or(
		p.addCliques(local.Formula, isHard, global, "black"),
		p.addCliques(local.Formula, isSoft, global, "blue"),
		p.addCliques(p.normal.Formula, all, same, "gray80"),
	)
}

// addCliques joins the freed variables of each clause and sum of a chosen weight.
func (p *picture) addCliques(f *wcnf.Formula, chosen func(weight uint64) bool, rename func(wcnf.Var) wcnf.Var, color string) error {
	var clique []int
	join := func(l wcnf.Lit) {
		if v := rename(l.Var()); p.freed[v] {
			clique = append(clique, p.vertex(v))
		}
	}
	for c := range f.NumClauses() + f.NumSums() {
		clique = clique[:0]
		if i := c - f.NumClauses(); i < 0 && chosen(f.Weight(c)) {
			for _, l := range f.Clause(c) {
				join(l)
			}
		} else if i >= 0 && chosen(f.Sum(i).Weight) {
			for _, t := range f.Sum(i).Terms {
				join(t.Lit)
			}
		}
		for i, a := range clique {
			for _, b := range clique[:i] {
				if err := p.addEdge(a, b, color); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (p *picture) addEdge(a, b int, color string) error {
	err := p.graph.AddEdge(a, b, graph.EdgeAttribute("color", color), graph.EdgeWeight(1))
	if errors.Is(err, graph.ErrEdgeAlreadyExists) {
		return nil
	}
	if p.numEdges++; p.numEdges > maxEdges {
		return fmt.Errorf("the neighbourhood has more than %d edges; choose a smaller size or another rule", maxEdges)
	}
	return err
}

// render sorts the library's statements, which come in map order, so that a seed repeats a picture.
func (p *picture) render(label string) (string, error) {
	var dot strings.Builder
	if err := draw.DOT(p.graph, &dot, draw.GraphAttribute("label", label)); err != nil {
		return "", err
	}
	lines := slices.DeleteFunc(slices.Collect(strings.Lines(dot.String())), func(line string) bool { return line == "\n" })
	slices.Sort(lines[1 : len(lines)-1])
	return strings.Join(lines, ""), nil
}

func setOf(vars []wcnf.Var) map[wcnf.Var]bool {
	set := make(map[wcnf.Var]bool, len(vars))
	for _, v := range vars {
		set[v] = true
	}
	return set
}
