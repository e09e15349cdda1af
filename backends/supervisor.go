package backends

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/slimsat/slimsat/configs"
	"github.com/slimsat/slimsat/wcnf"
)

// maxWarnings keeps a solver that fails now and then from filling the terminal.
const maxWarnings = 10

// supervisor decides which instances a solver gets, and contains its failures.
type supervisor struct {
	name     string
	limits   configs.Backend
	solver   Backend // nil once dropped
	fallback Backend // may be nil until then
	warn     func(string)

	silent   bool // the solver's last instance got no answer
	failures int  // in a row
	warnings int
}

func (s *supervisor) Solve(ctx context.Context, p Problem) (Answer, error) {
	began, answer := time.Now(), Answer{Work: 1}
	if admitted, ok := s.admit(p); ok {
		var err error
		answer, err = s.consult(ctx, admitted)
		if answer = decode(answer, admitted, p); err == nil || ctx.Err() != nil {
			s.failures = 0
			return answer, nil
		}
		s.blame(err)
	} else {
		answer = decode(answer, admitted, p) // for the work of encoding
	}
	if s.fallback == nil {
		return answer, nil
	}
	p.Time = max(0, p.Time-time.Since(began))
	rescue, err := s.fallback.Solve(ctx, p)
	if rescue.Status == wcnf.Unknown && answer.Model != nil { // it was checked before the solver failed
		rescue.Status, rescue.Model = wcnf.Satisfiable, answer.Model
	}
	rescue.Work += answer.Work
	return rescue, err
}

// admit returns p as the solver would get it, with the sums that it cannot take as clauses, and whether it does.
func (s *supervisor) admit(p Problem) (admitted Problem, ok bool) {
	if s.solver == nil || !s.fits(p.Formula) {
		return p, false
	}
	admitted, err := encodeSums(p, capacityOf(s.limits).needsEncoding)
	return admitted, err == nil && s.fits(admitted.Formula)
}

func (s *supervisor) fits(f *wcnf.Formula) bool {
	within := func(n, limit int) bool { return limit == 0 || n <= limit }
	return within(f.NumVars(), s.limits.MaxVars) && within(f.NumClauses()+f.NumSums(), s.limits.MaxClauses)
}

// consult asks the solver. Silence may mean a hard instance or a hang,
// so after one it must first solve an easy instance.
func (s *supervisor) consult(ctx context.Context, p Problem) (Answer, error) {
	var checkup Answer
	if s.silent {
		var err error
		if checkup, err = examine(ctx, s.solver, max(p.Time, minTime(s.limits)+grace(s.limits))); err != nil {
			return Answer{Work: checkup.Work}, err
		}
	}
	answer, err := s.solver.Solve(ctx, p)
	answer.Work += checkup.Work
	s.silent = err == nil && answer.Status == wcnf.Unknown && s.limits.Kind != configs.KindBuiltin
	return answer, err
}

// blame warns of a failure, and drops a solver that keeps failing.
func (s *supervisor) blame(err error) {
	if s.warnings++; s.warnings <= maxWarnings {
		s.warn(fmt.Sprintf("backend %s %v", s.name, err))
	}
	if s.failures++; s.failures < cmp.Or(s.limits.MaxFailures, defaultMaxFailures) {
		return
	}
	s.warn(fmt.Sprintf("backend %s keeps failing and is dropped; %s takes over", s.name, cmp.Or(s.limits.Fallback, "builtin")))
	if err := s.solver.Close(); err != nil {
		s.warn(fmt.Sprintf("backend %s: %v", s.name, err))
	}
	s.solver = nil
	if s.fallback == nil {
		s.fallback = Builtin()
	}
}

func (s *supervisor) Close() (err error) {
	for _, b := range []Backend{s.solver, s.fallback} {
		if b != nil {
			err = errors.Join(err, b.Close())
		}
	}
	return err
}
