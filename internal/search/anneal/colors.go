package anneal

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
)

// leastSites is the part of the spins that must belong to sites of a Potts model.
const leastSites = 0.8

// coloring finds the Potts model within a general one.
type coloring struct {
	*model
	colorOf []uint8  // by spin
	palette []uint32 // by group: a bit for each of its colours
	fits    []bool   // by group
}

// newPotts returns nil unless most groups are sites. The others stay as they are during its moves.
func newPotts(m *model) *potts {
	if float64(len(m.lits)-m.free) < leastSites*float64(len(m.lits)) || len(m.groups) == 0 {
		return nil
	}
	k := coloring{model: m, colorOf: make([]uint8, len(m.lits)), palette: make([]uint32, len(m.groups)), fits: make([]bool, len(m.groups))}
	m.ticks += int64(2 * len(m.couplings.Items))
	if !k.assignColors() {
		return nil
	}
	links := k.findLinks()
	p, siteOf, spins := new(potts), make([]int32, len(m.groups)), 0
	for g, fits := range k.fits {
		if fits {
			p.groups, p.colors = append(p.groups, uint32(g)), max(p.colors, bits.Len32(k.palette[g]))
			spins += int(m.groups[g].end - m.groups[g].first)
		}
	}
	if float64(spins) < leastSites*float64(max(len(m.lits), len(p.groups)*p.colors/2)) {
		return nil
	}
	for sites := range slices.Chunk(p.groups, run) { // so that the loops over links end predictably
		slices.SortStableFunc(sites, func(g, h uint32) int { return cmp.Compare(len(links.Of(int32(g))), len(links.Of(int32(h)))) })
	}
	for site, g := range p.groups {
		siteOf[g] = int32(site)
	}
	p.spins = slices.Repeat([]uint32{noSpin}, len(p.groups)*p.colors)
	for site, g := range p.groups {
		for spin := m.groups[g].first; spin < m.groups[g].end; spin++ {
			p.spins[site*p.colors+int(k.colorOf[spin])] = spin
		}
		for _, l := range links.Of(int32(g)) {
			if other := siteOf[l.site]; k.fits[l.site] {
				if p.links.Add(link{other, l.weight}); int(other) < site {
					p.bonds = append(p.bonds, bond{int32(site), other, l.weight})
				}
			}
		}
		p.links.Close()
	}
	n := len(p.groups)
	p.color, p.swaps, p.parent, p.rises = make([]uint8, n), make([]uint8, n), make([]int32, n), make([]int64, n)
	p.fields, p.active = make([]int32, len(p.spins)), make([]bond, len(p.bonds)+1)
	p.barred, p.barrier = make([]bool, n), cmp.Or(m.barrier, forbidden)/2
	return p
}

// assignColors gives coupled spins one colour, and those of a group different ones. It reports whether it could.
func (k *coloring) assignColors() bool {
	known := make([]bool, len(k.lits))
	var class []uint32
	for root := uint32(k.free); int(root) < len(k.lits); root++ {
		if known[root] {
			continue
		}
		var taken uint32
		class, known[root] = append(class[:0], root), true
		for next := 0; next < len(class); next++ {
			taken |= k.palette[k.groupOf[class[next]]-1]
			for _, c := range k.couplings.Of(int32(class[next])) {
				if !known[c.spin] && int(c.spin) >= k.free && c.weight != 0 && k.groupOf[c.spin] != k.groupOf[class[next]] {
					class, known[c.spin] = append(class, c.spin), true
				}
			}
		}
		color := bits.TrailingZeros32(^taken)
		for _, spin := range class {
			palette := &k.palette[k.groupOf[spin]-1]
			if color == maxColors || *palette>>color&1 != 0 {
				return false
			}
			k.colorOf[spin], *palette = uint8(color), *palette|1<<color
		}
	}
	return true
}

// findLinks returns each group's links to groups. It fits if each is the same for all the colours that the two share.
func (k *coloring) findLinks() (links flat.Lists[link]) {
	position := make([]int, len(k.groups)) // 1 + that of the latest link to a group
	var counts []int
	for g, own := range k.groups {
		first, fits := len(links.Items), !own.interacts
		counts = counts[:0]
		for spin := own.first; spin < own.end; spin++ {
			fits = fits && len(k.occurring.Of(int32(2*spin)))+len(k.occurring.Of(int32(2*spin+1))) == 0
			for _, c := range k.couplings.Of(int32(spin)) {
				if int(c.spin) < k.free || c.weight == 0 {
					continue
				}
				h := k.groupOf[c.spin] - 1
				if position[h] <= first {
					links.Add(link{int32(h), c.weight})
					position[h], counts = len(links.Items), append(counts, bits.OnesCount32(k.palette[g]&k.palette[h]))
				}
				counts[position[h]-1-first]--
				fits = fits && links.Items[position[h]-1].weight == c.weight
			}
		}
		k.fits[g] = fits && !slices.ContainsFunc(counts, func(missing int) bool { return missing != 0 })
		links.Close()
	}
	return links
}
