package simplify

import (
	"math/bits"

	"github.com/slimsat/slimsat/wcnf"
)

const wordBits = 64

// varSet is a set of variables, at one bit each.
type varSet []uint64

func newVarSet(numVars int) varSet { return make(varSet, (numVars+wordBits-1)/wordBits) }

func (s varSet) has(v wcnf.Var) bool { return s[v/wordBits]>>(v%wordBits)&1 != 0 }
func (s varSet) add(v wcnf.Var)      { s[v/wordBits] |= 1 << (v % wordBits) }
func (s varSet) remove(v wcnf.Var)   { s[v/wordBits] &^= 1 << (v % wordBits) }

func (s varSet) addAll(clause []wcnf.Lit) {
	for _, l := range clause {
		s.add(l.Var())
	}
}

func (s varSet) addTerms(terms []wcnf.Term) {
	for _, t := range terms {
		s.add(t.Lit.Var())
	}
}

func (s varSet) size() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// numbering numbers the members of a set densely, in ascending order.
type numbering struct {
	set     varSet
	before  []uint32 // the number of members in earlier words of the set
	members renaming
}

func (s varSet) numbering() *numbering {
	n := &numbering{set: s, before: make([]uint32, len(s)), members: make(renaming, 0, s.size())}
	for i, word := range s {
		if word != 0 { // the pages for unused ranges are never touched
			n.before[i] = uint32(len(n.members))
		}
		for ; word != 0; word &= word - 1 {
			n.members = append(n.members, wcnf.Var(i*wordBits+bits.TrailingZeros64(word)))
		}
	}
	return n
}

// rename returns the new name of a literal whose variable is a member.
func (n *numbering) rename(l wcnf.Lit) wcnf.Lit {
	word, bit := l.Var()/wordBits, l.Var()%wordBits
	rank := n.before[word] + uint32(bits.OnesCount64(n.set[word]&(1<<bit-1)))
	return wcnf.Var(rank).Lit(l.IsPos())
}

// appendRenamed appends the new names of a clause's literals to dst.
func (n *numbering) appendRenamed(dst, clause []wcnf.Lit) []wcnf.Lit {
	for _, l := range clause {
		dst = append(dst, n.rename(l))
	}
	return dst
}
