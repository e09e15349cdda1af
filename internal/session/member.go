package session

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/slimsat/slimsat/internal/search"
	"github.com/slimsat/slimsat/internal/search/sector"
	"github.com/slimsat/slimsat/wcnf"
)

// PeersName is the search that is credited with what other processes have found.
const PeersName = "peers"

const (
	recombineName = "recombine"
	// Recombining may take one part in so many of the work.
	recombineDivisor = 25
)

// Team is the other processes that work on the same input.
type Team struct {
	// Begin is called once the searches are about to start, and must not wait for the others.
	Begin func(*Member)
	// End is called after the run, even without Begin, to fetch their last results.
	End func(*Member)
}

type teamKey struct{}

// WithTeam has slim.Solve work in a team. It goes by the context, since every option is promised to users.
func WithTeam(ctx context.Context, team Team) context.Context {
	return context.WithValue(ctx, teamKey{}, team)
}

// Teamwork is what a member needs of the searches.
type Teamwork struct {
	// Confine has the neighbourhoods start from these variables, or from any if there are none.
	Confine       func(*search.Env, []wcnf.Var)
	NewRecombiner func(*search.Env) search.Recombiner
	// Adapt changes the catalog of a session that has a sector.
	Adapt func(Catalog)
}

// Member is a session as its team sees it. It speaks in terms of the input, since the others may
// have reduced it differently. Its methods may run beside the workers, but not beside each other.
type Member struct {
	session  *Session
	team     Team
	teamwork Teamwork
	begin    sync.Once
	place    atomic.Int64
	part     atomic.Uint64              // the bits of the sector's share of the formula
	area     atomic.Pointer[[]wcnf.Var] // its variables

	env    *search.Env // once the formula is prepared
	ring   *sector.Ring
	sector sector.Sector
	merges int

	mate       atomic.Pointer[wcnf.Assignment] // the first worker takes it, and alone uses the rest
	recombiner search.Recombiner
	recombined int64 // in ticks
}

// Join makes the session a member of the context's team for its one run. It returns nil if there is no team.
func (s *Session) Join(ctx context.Context, teamwork Teamwork) *Member {
	team, ok := ctx.Value(teamKey{}).(Team)
	if !ok {
		return nil
	}
	m := &Member{session: s, team: team, teamwork: teamwork}
	for _, w := range s.workers {
		w.member = m
	}
	return m
}

func (m *Member) start() {
	if m != nil {
		m.begin.Do(func() { m.team.Begin(m); m.retune() })
	}
}

// follows reports whether another process does the work whose gains would not add up.
func (m *Member) follows() bool { return m != nil && m.place.Load() > 0 }

// Leave follows Run, and returns its answer with the team's last results.
func (m *Member) Leave() (Answer, error) {
	s := m.session
	s.mu.Lock()
	s.concluded = false
	s.mu.Unlock()
	m.team.End(m)
	return s.conclude()
}

// Best returns a copy of the best solution and its cost, or nil.
func (m *Member) Best() (wcnf.Assignment, uint64) { return m.session.Best() }

// Status returns the best cost and a lower bound. Either is search.NoCost if there is no solution: so far, or at all.
func (m *Member) Status() (cost, bound uint64) {
	s := m.session
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.cost, s.soundBound()
}

// RaiseBound takes another process's proof.
func (m *Member) RaiseBound(bound uint64) {
	s := m.session
	s.update(func() { s.setBound(bound, PeersName) })
}

func (m *Member) isPrepared() bool {
	if s := m.session; m.env == nil && s.prepared.Load() {
		m.env = s.root.Fork(s.Seed, uint64(len(s.workers)))
	}
	return m.env != nil
}

// Assign gives the session its place among count processes. On a large formula it then keeps to one sector.
func (m *Member) Assign(place, count int, phase float64) {
	m.place.Store(int64(place))
	if !m.isPrepared() || !m.env.IsLarge() || m.session.over() {
		return
	}
	f, least := m.env.Formula, m.env.Params.Windows.SLIMSize
	if m.sector = (sector.Sector{}); count > 1 {
		if sectors := min(count, f.NumVars()/least+1); m.ring == nil || !m.ring.Suits(sectors) {
			m.ring = sector.NewRing(f, sectors)
		}
		m.sector = m.ring.Sector(place, count, phase, least)
	}
	m.part.Store(math.Float64bits(m.sector.Part()))
	area := m.sector.Vars()
	m.area.Store(&area)
	m.teamwork.Confine(m.env, area)
}

// Adopt takes what is good in another process's solution of that cost.
func (m *Member) Adopt(model wcnf.Assignment, cost uint64) {
	s, began := m.session, time.Now()
	if !m.isPrepared() {
		s.offerStart(model, PeersName)
		return
	}
	f, other := m.env.Formula, s.reduction.Project(model)
	own := make(wcnf.Assignment, f.NumVars())
	gain, before := m.env.Gain, m.env.CopyBest(own)
	m.merges++
	s.guard("merging another task's solution failed", func() {
		m.sector.Merge(f, m.env, other, cost-min(cost, s.reduction.Offset), m.merges%sector.ThoroughMerges == 0 || s.over())
	})
	if after := s.inputCost(m.env.Cost()); before == noCost && after != noCost {
		s.credit(PeersName, noCost, after)
	} else if gain = m.env.Gain - gain; gain > 0 {
		s.credit(PeersName, after+gain, after)
	}
	s.account(PeersName, 0, time.Since(began))

	if before != noCost && !m.env.IsLarge() && !slices.Equal(own, other) {
		if cost < s.inputCost(before) {
			other = own // the incumbent now takes after the other
		}
		m.mate.Store(&other)
	}
}

// recombine solves exactly where the incumbent differs from another process's solution, which merging can only take or leave.
func (w *worker) recombine() {
	m := w.member
	if m == nil || w.id > 0 || w.over() || m.recombined > w.work.Load()/recombineDivisor {
		return
	}
	mate := m.mate.Swap(nil)
	if mate == nil {
		return
	}
	if m.recombiner == nil {
		m.recombiner = m.teamwork.NewRecombiner(w.env)
	}
	began, work := time.Now(), int64(0)
	w.current = recombineName
	if !w.guard("recombining failed and is disabled", func() { work = m.recombiner.Recombine(*mate, w.budget(recombineName)) }) {
		m.recombined = math.MaxInt64
	}
	m.recombined += work
	w.account(recombineName, work, time.Since(began))
}
