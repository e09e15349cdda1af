package anneal

import (
	"math"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/internal/engine/random"
	"github.com/slimsat/slimsat/internal/engine/unchecked"
)

const (
	// maxColors is the most choices of a Potts model. A colour is a byte, and an index that needs no check.
	maxColors = 32
	colorBits = 5
	// bathsPerRound is the sweeps of the heat bath between two cluster moves.
	bathsPerRound = 3
	// forbidden is the field of a colour that a site lacks. It outweighs any other.
	forbidden = 1 << (fieldBits + 2)
)

// potts is the groups whose couplings only price equal choices, as in colouring and clustering. With
// one byte for a site and one number for a pair, it moves much faster than the general model.
type potts struct {
	colors int
	groups []uint32 // by site
	spins  []uint32 // by site and colour, or noSpin
	color  []uint8
	links  flat.Lists[link]
	bonds  []bond // each link once
	// fields is, by site and colour, the cost apart from the links. biased says that some colour costs more than another.
	fields  []int32
	biased  bool
	barrier int32 // the least rise of a field that breaks a hard clause

	gumbel, exponential [noiseSize + run]int32 // times the temperature
	active              []bond
	parent              []int32
	rises               []int64 // by cluster
	barred              []bool  // likewise: the gains of its other sites must not pay for a forbidden colour
	swaps               []uint8 // by site: all ones if its cluster changes colours
}

const noSpin = math.MaxUint32

// A link is what it costs to have the colour of another site.
type link struct{ site, weight int32 }

type bond struct{ a, b, weight int32 }

// load takes the sites' choices from the model, and the fields that the rest of it exerts.
func (p *potts) load(m *model) {
	for site, g := range p.groups {
		for c, spin := range p.spins[site*p.colors:][:p.colors] {
			if spin == m.groups[g].chosen {
				p.color[site] = uint8(c)
			}
		}
	}
	p.biased = false
	for site := range p.groups {
		fields, spins := p.fields[site*p.colors:][:p.colors], p.spins[site*p.colors:]
		var linked [maxColors]int32
		for _, l := range p.links.Of(int32(site)) {
			linked[p.color[l.site]%maxColors] += l.weight
		}
		for c := range fields {
			if fields[c] = forbidden; spins[c] != noSpin {
				fields[c] = m.field[spins[c]] - linked[c]
			}
			p.biased = p.biased || fields[c] != fields[0]
		}
	}
	m.ticks += int64(len(p.fields) + len(p.links.Items)/2)
}

func (p *potts) store(m *model) {
	for site, g := range p.groups {
		if from, to := m.groups[g].chosen, p.spins[site*p.colors+int(p.color[site])]; from != to {
			m.apply(change{from, to})
		}
	}
}

// roundTicks returns the work of one round.
func (p *potts) roundTicks() int64 {
	return int64(bathsPerRound*(len(p.fields)/4+len(p.links.Items)/6) + len(p.color) + len(p.bonds))
}

// anneal makes some rounds at one temperature.
func (p *potts) anneal(rounds int, temperature int64, n *noise, rng *random.Source) {
	scaled := func(x int16) int32 { return int32(min(max(times(temperature, x), -forbidden/4), forbidden/4)) }
	for i := range p.gumbel {
		p.gumbel[i], p.exponential[i] = scaled(n.gumbel[i]), scaled(n.exponential[i])
	}
	for range rounds {
		p.swapClusters(rng)
		for range bathsPerRound {
			p.heatBath(rng)
		}
	}
}

// heatBath draws each site's colour anew.
func (p *potts) heatBath(rng *random.Source) {
	var linked [maxColors]int32
	color, colors, source := p.color, uint32(p.colors), *rng
	for site := range uint32(len(color)) {
		for _, l := range p.links.Of(int32(site)) {
			linked[*unchecked.At(color, uint32(l.site))%maxColors] += l.weight
		}
		least, fields := int64(math.MaxInt64), unchecked.Slice(p.fields, site*colors, colors)
		gumbel := p.gumbel[source.Uint64()%noiseSize:][:len(fields)]
		for c, field := range fields {
			least = min(least, (int64(field+linked[c%maxColors])-int64(gumbel[c]))<<colorBits|int64(c))
			linked[c%maxColors] = 0
		}
		color[site] = uint8(least & (maxColors - 1))
	}
	*rng = source
}

// swapClusters pairs the colours at random, and lets the two trade places in each cluster that the links
// hold together (Wang, Swendsen and Kotecký, 1989). That is a Kempe chain for every site in one pass.
func (p *potts) swapClusters(rng *random.Source) {
	var order, mate [maxColors]uint8
	for c := range p.colors {
		d := rng.Below(c + 1)
		order[c], order[d] = order[d], uint8(c)
	}
	for i, c := range order[:p.colors] {
		mate[c] = order[min(i^1, p.colors-1)]
	}
	p.joinClusters(&mate, rng)
	clear(p.rises)
	if clear(p.barred); p.biased {
		for site, c := range p.color {
			rise, root := p.fields[site*p.colors+int(mate[c%maxColors])]-p.fields[site*p.colors+int(c)], p.parent[site]
			p.rises[root], p.barred[root] = p.rises[root]+int64(rise), p.barred[root] || rise >= p.barrier
		}
	}
	for site, root := range p.parent {
		if int(root) == site {
			r := rng.Uint64() // the difference of two Gumbel numbers is logistic
			slack := int64(p.gumbel[r%noiseSize]) - int64(p.gumbel[r>>32%noiseSize])
			if p.swaps[site] = uint8((2*(p.rises[site]-slack) - int64(r>>63)) >> 63); p.barred[site] {
				p.swaps[site] = 0
			}
		}
		c := p.color[site]
		p.color[site] = c ^ (c^mate[c%maxColors])&p.swaps[root]
	}
}

// joinClusters gives each site the first of its cluster for a parent. A link joins two sites if
// it would cost more than a random threshold for only one of them to take its colour's mate.
func (p *potts) joinClusters(mate *[maxColors]uint8, rng *random.Source) {
	color, parent, count := p.color, p.parent, 0
	for first := 0; first < len(p.bonds); first += run {
		bonds := p.bonds[first:min(first+run, len(p.bonds))]
		thresholds := p.exponential[rng.Below(noiseSize):][:len(bonds)]
		for i, b := range bonds { // without a branch, since none could be predicted
			x, y := *unchecked.At(color, uint32(b.a)), *unchecked.At(color, uint32(b.b))
			rise := (isEqual(mate[x%maxColors], y) - isEqual(x, y)) * b.weight
			*unchecked.At(p.active, count) = b
			count += int(uint32(thresholds[i]-rise) >> 31)
		}
	}
	for site := range parent {
		parent[site] = int32(site)
	}
	find := func(site int32) int32 {
		for up := unchecked.At(parent, uint32(site)); *up != site; up = unchecked.At(parent, uint32(site)) {
			*up = *unchecked.At(parent, uint32(*up))
			site = *up
		}
		return site
	}
	for _, b := range p.active[:count] {
		x, y := find(b.a), find(b.b)
		parent[max(x, y)] = min(x, y)
	}
	for site, up := range parent {
		parent[site] = parent[up]
	}
}

// isEqual returns 1 or 0.
func isEqual(x, y uint8) int32 { return int32((uint32(x^y) - 1) >> 31) }
