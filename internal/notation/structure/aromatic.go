package structure

import "slices"

// checkAromatic makes sure that the aromatic atoms are in rings, and that their double bonds
// can be placed. Where they cannot, a hydrogen or a charge was left out, and the mass would be wrong.
func (g *graph) checkAromatic() *atomFault {
	if !slices.ContainsFunc(g.atoms, func(a atom) bool { return a.isAromatic }) {
		return nil
	}
	isInRing := make([]bool, len(g.atoms))
	partners := make([][]int, len(g.atoms))
	for i, isRingBond := range g.ringBonds() {
		if !isRingBond {
			continue
		}
		b := g.bonds[i]
		isInRing[b.first], isInRing[b.second] = true, true
		if b.order == aromatic && g.atoms[b.first].needsDoubleBond() && g.atoms[b.second].needsDoubleBond() {
			partners[b.first] = append(partners[b.first], b.second)
			partners[b.second] = append(partners[b.second], b.first)
		}
	}
	for i, a := range g.atoms {
		if a.isAromatic && !isInRing[i] {
			return &atomFault{at: a.at, reason: "an aromatic atom is in no ring"}
		}
	}
	pairs := newPairing(partners)
	for i := range g.atoms {
		if !g.atoms[i].needsDoubleBond() || pairs.pair(i) {
			continue
		}
		if pairs.isSpent() {
			return &atomFault{g.atoms[i].at, "the aromatic system is too large and tangled to check", "write its double bonds"}
		}
		return &atomFault{g.atoms[i].at, "the aromatic system has no valid bonding",
			"a hydrogen or a charge may be missing: pyrrole is c1cc[nH]c1"}
	}
	return nil
}

// ringBonds reports for each bond whether it is in a ring. A depth-first walk takes a bond
// to a new atom; it is in a ring if something beyond it leads back to before it (Tarjan, 1974).
func (g *graph) ringBonds() []bool {
	bondsOf := make([][]int, len(g.atoms))
	for i, b := range g.bonds {
		bondsOf[b.first] = append(bondsOf[b.first], i)
		bondsOf[b.second] = append(bondsOf[b.second], i)
	}
	isInRing := make([]bool, len(g.bonds))
	depths := make([]int, len(g.atoms)) // 0 until the atom is reached
	var walk func(from, through, depth int) int
	walk = func(from, through, depth int) (shallowest int) {
		depths[from] = depth
		shallowest = depth
		for _, i := range bondsOf[from] {
			if i == through {
				continue
			}
			to := g.bonds[i].first + g.bonds[i].second - from
			reached := depths[to]
			if reached == 0 {
				reached = walk(to, i, depth+1)
			}
			isInRing[i] = isInRing[i] || reached <= depth
			shallowest = min(shallowest, reached)
		}
		return shallowest
	}
	for i := range g.atoms {
		if depths[i] == 0 {
			walk(i, none, 1)
		}
	}
	return isInRing
}
