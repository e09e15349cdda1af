package shop

import (
	"math"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

// relaxation lets operations share a machine, at a price for each moment of it (Lagrangian relaxation).
// Each job then has a best plan of its own, whose cost estimates what it will cost in a schedule.
type relaxation struct {
	*timeline
	*model
	prices, demand []float64           // by machine and time
	sums           []float64           // of the prices before each
	values         flat.Lists[float64] // by operation and time since it is ready: the least that the rest of its job costs
	penalties      []float64           // by job
	zeros          []float64
	step           float64 // the first of a fit, by which a moment's price moves for one operation too many
	blur           int     // half of a typical length
	ticks          int64
}

func newRelaxation(m *model, l *timeline) *relaxation {
	moments := l.machines * int(l.horizon)
	r := &relaxation{timeline: l, model: m, prices: make([]float64, moments), demand: make([]float64, moments), sums: make([]float64, moments+1)}
	r.zeros = make([]float64, l.horizon)
	var worst, slopes, lengths float64
	for _, job := range m.jobs {
		cost, window := job.penalty, int32(1)
		for _, i := range job.operations {
			t := &l.tasks[i]
			cost, window, lengths = cost+m.operations[i].prices[t.latest-t.zero], max(window, t.latest-t.earliest), lengths+float64(t.length)
		}
		worst, slopes = worst+cost, slopes+cost/float64(window)
	}
	const stepPerSlope = 0.2
	r.step, r.blur = stepPerSlope*slopes/float64(len(m.jobs)), max(int(lengths)/len(l.tasks)/2, 1)
	for _, job := range m.jobs {
		if r.penalties = append(r.penalties, job.penalty); !job.optional {
			r.penalties[len(r.penalties)-1] = 2*worst + 1 // more than any schedule costs
		}
	}
	for _, t := range l.tasks {
		r.values.Add(make([]float64, t.latest-t.ready+2)...)
		r.values.Close()
	}
	return r
}

func (r *relaxation) moment(machine, time int32) int { return int(machine)*int(r.horizon) + int(time) }

// value returns the least that a job costs from one of its operations on, if that starts no sooner than time.
func (r *relaxation) value(i, time int32) float64 { return r.values.Of(i)[time-r.tasks[i].ready] }

// starting is value for an operation that starts at just that time.
func (r *relaxation) starting(i, time int32) float64 {
	t := &r.tasks[i]
	at := r.moment(t.machine, time)
	cost := r.sums[at+int(t.length)] - r.sums[at] + r.operations[i].prices[time-t.zero]
	if t.next != none {
		cost += r.value(t.next, time+t.length)
	}
	return cost
}

// evaluate sets the values for some prices.
func (r *relaxation) evaluate(prices []float64) {
	r.accumulate(prices)
	for j, job := range r.jobs {
		for k := len(job.operations) - 1; k >= 0; k-- {
			r.evaluateOperation(job.operations[k], r.penalties[j])
		}
	}
	r.ticks += int64(len(prices) + len(r.values.Items))
}

func (r *relaxation) accumulate(prices []float64) {
	for at, price := range prices {
		r.sums[at+1] = r.sums[at] + price
	}
}

// evaluateOperation takes the least of starting over all later times. It has that inline, since a fit spends its time here.
// The two must add in the same order, because adjust compares their results exactly.
func (r *relaxation) evaluateOperation(i int32, least float64) {
	t, values := &r.tasks[i], r.values.Of(i)
	values[len(values)-1] = least
	early, open := values[:t.earliest-t.ready], values[t.earliest-t.ready:len(values)-1]
	at, own, rest := r.moment(t.machine, t.earliest), r.operations[i].prices[t.earliest-t.zero:][:len(open)], r.zeros[:len(open)]
	if t.next != none { // it is ready as this one can first end
		rest = r.values.Of(t.next)[:len(open)]
	}
	before, after := r.sums[at:][:len(open)], r.sums[at+int(t.length):][:len(open)]
	for k := len(open) - 1; k >= 0; k-- {
		least = min(least, after[k]-before[k]+own[k]+rest[k])
		open[k] = least
	}
	for k := range early {
		early[k] = least
	}
}

// adjust is one step of subgradient ascent, which is the smaller the further the fit has come, from 0 to 1.
// A capacity below 1 allows for the gaps that any real schedule has.
func (r *relaxation) adjust(capacity, progress float64) {
	const memory, lastStep = 0.8, 0.02
	r.evaluate(r.prices)
	for j := range r.jobs {
		first := r.jobs[j].operations[0]
		for i, time := first, r.tasks[first].ready; i != none && r.value(i, time) < r.penalties[j]; i = r.tasks[i].next {
			t := &r.tasks[i]
			for time = max(time, t.earliest); r.starting(i, time) > r.value(i, time); {
				time++
			}
			for end := time + t.length; time < end; time++ {
				r.demand[r.moment(t.machine, time)] += 1 - memory
			}
		}
	}
	step := r.step * math.Pow(lastStep, progress)
	for at, demand := range r.demand {
		r.prices[at], r.demand[at] = max(r.prices[at]+step*(demand-capacity), 0), memory*demand
	}
}

// settle sets the values for smoothed prices. The sharp ones fit only the times that the relaxation has chosen.
func (r *relaxation) settle() {
	prices := slices.Clone(r.prices)
	for range 2 {
		r.accumulate(prices)
		for at := range prices {
			from, to := max(at-r.blur, 0), min(at+r.blur+1, len(prices))
			prices[at] = (r.sums[to] - r.sums[from]) / float64(to-from)
		}
	}
	r.evaluate(prices)
}
