package bench

import (
	"cmp"
	"os"

	"github.com/slimsat/slimsat/internal/external/process"
	"github.com/slimsat/slimsat/internal/tool/convert"
	"github.com/slimsat/slimsat/wcnf"
)

// endings names the dialects that WCNF cannot stand in for.
var endings = map[wcnf.Dialect]string{wcnf.OPB: ".opb", wcnf.WBO: ".wbo", wcnf.CNFPlus: ".cnfp", wcnf.WCNFPlus: ".wcnfp", wcnf.KNF: ".knf"}

// input gives a run its own plain copy, so that no solver spends its time on decompression, and none
// can spoil the file for the next. It also returns the problem that the copy states, at the costs of p.
func (s *Solver) input(workspace *process.Workspace, p *problem) (file *os.File, stated *problem, err error) {
	f := p.formula
	ending, special := endings[f.Dialect()]
	special = special || f.NumSums() > 0 || !f.Units().IsZero()
	asItIs := special && !s.described
	switch {
	case asItIs:
		ending = cmp.Or(ending, ".wcnf")
	case s.dialect() == wcnf.OPB:
		ending, p = ".opb", &problem{Instance: p.Instance, lines: p.lines}
		p.formula, err = convert.Bare(f)
	case special:
		ending = ".wcnf"
		p, err = p.encoded(s.dialect())
	default:
		ending = ".wcnf"
	}
	if err != nil {
		return nil, nil, err
	}
	if file, err = workspace.Create(safeName(p.Name) + ending); err != nil {
		return nil, nil, err
	}
	if asItIs {
		_, err = wcnf.ReadFile(p.Path, wcnf.ReadOptions{Copy: file})
	} else {
		err = wcnf.Write(file, p.formula, wcnf.WriteOptions{Dialect: s.dialect()})
	}
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	return file, p, nil
}

// encoded returns p as clauses, with the lines that they have when written.
func (p *problem) encoded(dialect wcnf.Dialect) (*problem, error) {
	f, err := convert.Clauses(p.formula)
	if err != nil {
		return nil, err
	}
	encoded, first := &problem{Instance: p.Instance, formula: f}, 1+count(dialect == wcnf.OldWCNF)
	for c := range f.NumClauses() {
		encoded.lines = append(encoded.lines, first+c)
	}
	return encoded, nil
}
