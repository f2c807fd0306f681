package selection

import "cmp"

// A union is a pair heap over every way to split a total between two children.
// A candidate is two ranks (a, b) in one split (c).
type union[K Key] struct {
	List[K]
	tally    *tally[K]
	total    int32
	splits   Leaf[K]      // by their best sums; a place is one of the left child's totals
	children [][2]Node[K] // for each split that was popped
	fringe   fringe[K]
	popped   []candidate[K]
	expanded int
}

func newUnion[K Key](t *tally[K], total int32) *union[K] {
	u := &union[K]{tally: t, total: total}
	// Among equals the earliest split goes first, so that ties stay in few splits.
	u.fringe.before = func(x, y candidate[K]) bool { return cmp.Or(x.c-y.c, x.a-y.a, x.b-y.b) < 0 }
	u.offerSplit(0)
	return u
}

// offerSplit puts the best pair of the split of a rank on the fringe. The splits
// are listed anew when more are needed, which keeps memory low.
func (u *union[K]) offerSplit(rank int32) {
	if s := &u.splits; int(rank) == len(s.keys) && (rank == 0 || len(s.keys) < s.Len) {
		a, b := u.tally.a, u.tally.b
		var keys []K
		var totals []int32
		for i, j := 0, len(b.totals)-1; i < len(a.totals) && j >= 0; {
			sum := a.totals[i] + b.totals[j]
			if sum == u.total {
				keys, totals = append(keys, a.best[i]+b.best[j]), append(totals, a.totals[i])
			}
			if sum <= u.total {
				i++
			} else {
				j--
			}
		}
		s.Len, s.Fill = len(keys), func(dst []K, from int) { copy(dst, keys[from:]) }
		s.Reach(int(rank) + 1)
		for i, place := range s.places {
			s.places[i] = totals[place]
		}
		s.Fill = nil
	}
	if int(rank) < len(u.splits.keys) {
		u.fringe.push(candidate[K]{key: u.splits.keys[rank], c: rank})
	}
}

func (u *union[K]) offer(i, j, split int32) {
	a, b := u.children[split][0].Reach(int(i)+1).Keys, u.children[split][1].Reach(int(j)+1).Keys
	if int(i) < len(a) && int(j) < len(b) {
		u.fringe.push(candidate[K]{a[i] + b[j], i, j, split})
	}
}

func (u *union[K]) Reach(n int) List[K] {
	for len(u.Keys) < n {
		if u.expanded < len(u.popped) {
			last := u.popped[u.expanded]
			if u.offer(last.a, last.b+1, last.c); last.b == 0 {
				u.offer(last.a+1, 0, last.c)
			}
			if last.a == 0 && last.b == 0 {
				u.offerSplit(last.c + 1)
			}
			u.expanded++
		}
		if len(u.fringe.heap) == 0 {
			break
		}
		c := u.fringe.pop()
		if int(c.c) == len(u.children) {
			left := u.splits.places[c.c]
			a, b := u.tally.a.node(left), u.tally.b.node(u.total-left)
			a.Reach(1)
			b.Reach(1)
			u.children = append(u.children, [2]Node[K]{a, b})
		}
		u.Keys, u.popped = append(u.Keys, c.key), append(u.popped, c)
	}
	return u.List
}

func (u *union[K]) FillIndices(rank int32, indices []int) {
	c := u.popped[rank]
	u.children[c.c][0].FillIndices(c.a, indices)
	u.children[c.c][1].FillIndices(c.b, indices)
}
