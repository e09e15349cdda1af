package recovery

import (
	"slices"

	"github.com/slimsat/slimsat/internal/engine/flat"
	"github.com/slimsat/slimsat/wcnf"
)

// block is a copy of one block's clauses over variables of its own:
// the circuit's reserved ones, then the inputs, then the inner variables.
type block struct {
	clauses []uint32
	vars    []wcnf.Var // the formula's variable behind each
	inputs  int
	guessed bool // not every input is a known decision
	// pairs are the binary clauses between inputs. Such a clause may be part of the encoding, or not.
	pairs []pair
	// outputs are the priced variables that it takes for inner ones.
	outputs []output

	lits      []wcnf.Lit
	starts    []int32
	uses      []int32
	useStarts []int32
	fetched   wcnf.Lit   // keeps the compiler from dropping those loads
	names     []wcnf.Var // by the formula's variable; 0 outside the block
}

func (b *block) clause(c int32) []wcnf.Lit { return b.lits[b.starts[c]:b.starts[c+1]] }

// clausesOf returns the clauses that contain l.
func (b *block) clausesOf(l wcnf.Lit) []int32 { return b.uses[b.useStarts[l]:b.useStarts[l+1]] }

func (b *block) clausesOfVar(v wcnf.Var) []int32 { return b.uses[b.useStarts[2*v]:b.useStarts[2*v+2]] }

func (b *block) isInput(l wcnf.Lit) bool { return int(l.Var()) < reserved+b.inputs }

func (b *block) rename(l wcnf.Lit) wcnf.Lit { return b.names[l.Var()].Lit(l.IsPos()) }

func (b *block) load(m *remainder, p *partition, clauses []uint32, outputs []output, meter *meter) {
	if b.names == nil {
		b.names = make([]wcnf.Var, len(m.known))
	}
	b.clauses, b.lits, b.starts = clauses, b.lits[:0], append(b.starts[:0], 0)
	for batch := range slices.Chunk(clauses, batchSize) {
		for _, c := range batch { // in a loop without branches, the cache misses of scattered clauses overlap
			b.fetched ^= m.f.Clause(int(c))[0]
		}
		for _, c := range batch {
			b.lits = m.appendFree(b.lits, c)
			b.starts = append(b.starts, int32(len(b.lits)))
		}
	}
	b.vars, b.guessed, b.outputs = flat.Zeroed(b.vars, reserved), false, outputs
	for _, out := range outputs {
		p.roles[out.dear.Var()] = inner
	}
	for _, l := range b.lits {
		if v := l.Var(); p.roles[v] != inner && b.names[v] == 0 {
			b.names[v], b.vars = wcnf.Var(len(b.vars)), append(b.vars, v)
			b.guessed = b.guessed || p.roles[v] == guessed
		}
	}
	b.inputs = len(b.vars) - reserved
	for i, l := range b.lits {
		if v := l.Var(); b.names[v] == 0 {
			b.names[v], b.vars = wcnf.Var(len(b.vars)), append(b.vars, v)
		}
		b.lits[i] = b.rename(l)
	}
	b.index()
	b.findPairs(p, meter)
	for i, out := range outputs {
		p.roles[out.dear.Var()], outputs[i].dear = outer, b.rename(out.dear)
	}
	for _, v := range b.vars[reserved:] {
		b.names[v] = 0
	}
	meter.charge(20 + 3*len(b.lits) + 2*len(clauses))
}

func (b *block) index() {
	b.useStarts, b.uses = flat.Zeroed(b.useStarts, 2*len(b.vars)+1), flat.Zeroed(b.uses, len(b.lits))
	for _, l := range b.lits {
		b.useStarts[l]++
	}
	for l := 1; l < len(b.useStarts); l++ {
		b.useStarts[l] += b.useStarts[l-1]
	}
	for c := range int32(len(b.clauses)) {
		for _, l := range b.clause(c) {
			b.useStarts[l]--
			b.uses[b.useStarts[l]] = c
		}
	}
}

func (b *block) findPairs(p *partition, meter *meter) {
	b.pairs = b.pairs[:0]
	for _, v := range b.vars[reserved:][:b.inputs] {
		pairs := p.pairsFrom(v)
		pairs = pairs[:min(len(pairs), 4*b.inputs)] // an input of many small blocks must not cost each its whole list
		for _, x := range pairs {
			x.a, x.b = b.rename(x.a), b.rename(x.b)
			if len(b.clausesOf(x.a)) > 0 && len(b.clausesOf(x.b)) > 0 {
				b.pairs = append(b.pairs, x)
			}
		}
		meter.charge(8 + len(pairs))
	}
}
