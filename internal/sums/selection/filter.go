package selection

import "context"

// A Filter is the entries of a node that pass a test.
type Filter[K Key] struct {
	Node    Node[K]
	Indices []int // room for one index in each list
	Keep    func(indices []int) bool
	Check   func(tried int) error // may end the search before it tries that many

	kept  List[K]
	ranks []int32 // of the kept entries, in Node
	tried int
}

func (f *Filter[K]) first(ctx context.Context, n int) (List[K], error) {
	for len(f.ranks) < n {
		rank := f.tried
		if err := f.Check(rank + 1); err != nil {
			return List[K]{}, err
		}
		list, err := First(ctx, f.Node, rank+1)
		if err != nil {
			return List[K]{}, err
		}
		if rank == len(list.Keys) {
			break
		}
		f.tried++
		f.Node.FillIndices(int32(rank), f.Indices)
		if f.Keep(f.Indices) {
			f.kept.Keys = append(f.kept.Keys, list.Keys[rank])
			f.ranks = append(f.ranks, int32(rank))
		}
	}
	return f.kept, nil
}

// FillIndices is part of Node.
func (f *Filter[K]) FillIndices(rank int32, indices []int) {
	f.Node.FillIndices(f.ranks[rank], indices)
}
