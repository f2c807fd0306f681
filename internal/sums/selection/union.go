package selection

import (
	"cmp"
	"context"

	"github.com/isopeak/isopeak/internal/machine/stop"
)

// A union is a pair heap over every way to split a total between two children.
// The splits are ranked by their least sums, and each joins the fringe once the
// least sum of the one before it is popped.
type union[K Key] struct {
	List[K]
	subtree *subtree[K]
	total   int32

	splits     indexedKeys[K] // the first few: each one's least sum, and its first child's total
	splitCount int            // of all splits, once some are ranked
	children   [][2]Node[K]   // for each split that was popped

	fringe   fringe[K, splitPair]
	origins  []splitPair // for each entry
	expanded int         // the entries whose successors are on the fringe
}

// A splitPair is the rank of a split, and a rank in each of its children.
type splitPair struct{ split, a, b int32 }

func newUnion[K Key](t *subtree[K], total int32) *union[K] {
	u := &union[K]{subtree: t, total: total}
	// Among equals the earliest split goes first, so that ties stay in few splits.
	u.fringe.before = func(x, y splitPair) bool { return cmp.Or(x.split-y.split, x.a-y.a, x.b-y.b) < 0 }
	return u
}

// rankMoreSplits lengthens u.splits. It lists all splits anew each time, which keeps
// memory low.
func (u *union[K]) rankMoreSplits(ctx context.Context) error {
	a, b := u.subtree.a, u.subtree.b
	var all indexedKeys[K]
	i, j := 0, len(b.totals)-1
	for i < len(a.totals) && j >= 0 {
		total := a.totals[i] + b.totals[j]
		if total == u.total {
			all.add(a.best[i]+b.best[j], a.totals[i])
		}
		if total <= u.total {
			i++
		} else {
			j--
		}
	}
	u.splitCount = len(all.keys)
	leaf := Leaf[K]{Len: u.splitCount, least: u.splits}
	leaf.Fill = func(dst []K, from int) { copy(dst, all.keys[from:]) }
	if _, err := leaf.first(ctx, len(u.splits.keys)+1); err != nil {
		return err
	}
	u.splits = leaf.least
	for rank, index := range u.splits.indices {
		u.splits.indices[rank] = all.indices[index]
	}
	return nil
}

// offerSplit puts the least pair of a split on the fringe, if there is such a split.
func (u *union[K]) offerSplit(ctx context.Context, split int32) error {
	if split > 0 && int(split) == u.splitCount {
		return nil
	}
	if int(split) == len(u.splits.keys) {
		if err := u.rankMoreSplits(ctx); err != nil {
			return err
		}
	}
	u.fringe.push(u.splits.keys[split], splitPair{split: split})
	return nil
}

// offer puts a pair on the fringe, if its split's children have those ranks.
func (u *union[K]) offer(ctx context.Context, p splitPair) error {
	a, b, err := u.childKeys(ctx, p)
	if err != nil {
		return err
	}
	if int(p.a) < len(a) && int(p.b) < len(b) {
		u.fringe.push(a[p.a]+b[p.b], p)
	}
	return nil
}

// childKeys draws from the children of a pair's split, up to the pair's ranks.
func (u *union[K]) childKeys(ctx context.Context, p splitPair) (a, b []K, err error) {
	listA, err := u.children[p.split][0].first(ctx, int(p.a)+1)
	if err != nil {
		return nil, nil, err
	}
	listB, err := u.children[p.split][1].first(ctx, int(p.b)+1)
	return listA.Keys, listB.Keys, err
}

// expand offers the successors of the last entry, or the first split if there is no
// entry yet.
func (u *union[K]) expand(ctx context.Context) error {
	if len(u.origins) == 0 {
		return u.offerSplit(ctx, 0)
	}
	if u.expanded == len(u.origins) {
		return nil
	}
	last := u.origins[u.expanded]
	u.expanded++
	err := u.offer(ctx, splitPair{last.split, last.a, last.b + 1})
	if err != nil || last.b > 0 {
		return err
	}
	err = u.offer(ctx, splitPair{last.split, last.a + 1, 0})
	if err != nil || last.a > 0 {
		return err
	}
	return u.offerSplit(ctx, last.split+1)
}

// openSplit makes the children of the next split, and draws the first entry of each,
// which FillIndices needs.
func (u *union[K]) openSplit(ctx context.Context) error {
	split := int32(len(u.children))
	totalA := u.splits.indices[split]
	a := u.subtree.a.node(totalA)
	b := u.subtree.b.node(u.total - totalA)
	u.children = append(u.children, [2]Node[K]{a, b})
	_, _, err := u.childKeys(ctx, splitPair{split: split})
	return err
}

func (u *union[K]) first(ctx context.Context, n int) (List[K], error) {
	for len(u.Keys) < n {
		if err := stop.Err(ctx); err != nil {
			return List[K]{}, err
		}
		if err := u.expand(ctx); err != nil {
			return List[K]{}, err
		}
		if u.fringe.empty() {
			break
		}
		key, p := u.fringe.pop()
		if int(p.split) == len(u.children) {
			if err := u.openSplit(ctx); err != nil {
				return List[K]{}, err
			}
		}
		u.Keys = append(u.Keys, key)
		u.origins = append(u.origins, p)
	}
	return u.List, nil
}

func (u *union[K]) FillIndices(rank int32, indices []int) {
	p := u.origins[rank]
	u.children[p.split][0].FillIndices(p.a, indices)
	u.children[p.split][1].FillIndices(p.b, indices)
}
