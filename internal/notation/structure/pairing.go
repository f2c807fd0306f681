package structure

// none is no atom, or no bond.
const none = -1

// A pairing gives each atom one partner for a double bond: a perfect matching, by Edmonds' method.
//
// To pair a free atom, it searches for a path to another free one whose bonds are in turn
// single and double, and swaps them. Atoms at an even distance along such paths are outer. A
// ring of odd size can be passed in either direction, so all of it becomes outer, and counts as
// one atom, its base.
type pairing struct {
	partners [][]int
	mate     []int
	steps    int // that are left

	// These belong to one search.
	side     []side
	previous []int
	base     []int
	outer    []int // the queue
	touched  []int

	seen  []int // in which call of commonBase
	calls int
}

type side int8

const (
	unreached side = iota
	inner
	outer
)

// stepsPerAtom keeps the time in proportion to the text. A fullerene, in any order, takes under 10.
const stepsPerAtom = 200

func newPairing(partners [][]int) *pairing {
	n := len(partners)
	p := &pairing{
		partners: partners, steps: stepsPerAtom * n,
		mate: make([]int, n), side: make([]side, n), previous: make([]int, n), base: make([]int, n), seen: make([]int, n),
	}
	for i := range n {
		p.mate[i] = none
		p.base[i] = i
	}
	return p
}

func (p *pairing) isSpent() bool { return p.steps < 0 }

// pair finds a mate for an atom. Those that have one keep one.
func (p *pairing) pair(root int) bool {
	if p.mate[root] != none {
		return true
	}
	defer p.forget()
	p.reach(root, outer)
	for next := 0; next < len(p.outer) && !p.isSpent(); next++ {
		from := p.outer[next]
		for _, to := range p.partners[from] {
			p.steps--
			switch {
			case p.side[to] == unreached && p.mate[to] == none:
				p.previous[to] = from
				p.swapPath(to)
				return true
			case p.side[to] == unreached:
				p.previous[to] = from
				p.reach(to, inner)
				p.reach(p.mate[to], outer)
			case p.side[to] == outer && p.baseOf(from) != p.baseOf(to):
				base := p.commonBase(from, to)
				p.shrink(from, to, base)
				p.shrink(to, from, base)
			}
		}
	}
	return false
}

func (p *pairing) reach(atom int, s side) {
	p.side[atom] = s
	p.touched = append(p.touched, atom)
	if s == outer {
		p.outer = append(p.outer, atom)
	}
}

func (p *pairing) forget() {
	for _, atom := range p.touched {
		p.side[atom] = unreached
		p.base[atom] = atom
	}
	p.touched = p.touched[:0]
	p.outer = p.outer[:0]
}

func (p *pairing) swapPath(end int) {
	for end != none {
		before := p.previous[end]
		next := p.mate[before]
		p.mate[end], p.mate[before] = before, end
		end = next
	}
}

func (p *pairing) baseOf(atom int) int {
	for p.base[atom] != atom {
		p.base[atom] = p.base[p.base[atom]]
		atom = p.base[atom]
	}
	return atom
}

// commonBase walks from two outer atoms towards the root in turn, until their paths meet.
func (p *pairing) commonBase(a, b int) int {
	p.calls++
	for ; ; a, b = b, a {
		if a == none {
			continue
		}
		p.steps--
		a = p.baseOf(a)
		if p.seen[a] == p.calls {
			return a
		}
		p.seen[a] = p.calls
		if a = p.mate[a]; a != none {
			a = p.previous[a]
		}
	}
}

// shrink merges one side of an odd ring into its base, and records the way round the other side.
func (p *pairing) shrink(atom, across, base int) {
	for p.baseOf(atom) != base {
		p.steps--
		p.previous[atom] = across
		across = p.mate[atom]
		if p.side[across] == inner {
			p.reach(across, outer)
		}
		for _, member := range [...]int{atom, across} {
			if p.base[member] == member {
				p.base[member] = base
			}
		}
		atom = p.previous[across]
	}
}
