package selection

// A Filter is the entries of a node that pass a test.
type Filter[K Key] struct {
	Node    Node[K]
	Indices []int // one for each list
	Keep    func(indices []int) bool
	Check   func(tried int) error // may end the search

	Err   error // from Check
	list  List[K]
	ranks []int32
	tried int
}

// Reach is part of Node.
func (f *Filter[K]) Reach(n int) List[K] {
	for ; len(f.ranks) < n; f.tried++ {
		if f.Err = f.Check(f.tried + 1); f.Err != nil {
			break
		}
		keys := f.Node.Reach(f.tried + 1).Keys
		if f.tried == len(keys) {
			break
		}
		if f.Node.FillIndices(int32(f.tried), f.Indices); f.Keep(f.Indices) {
			f.list.Keys, f.ranks = append(f.list.Keys, keys[f.tried]), append(f.ranks, int32(f.tried))
		}
	}
	return f.list
}

// FillIndices is part of Node.
func (f *Filter[K]) FillIndices(rank int32, indices []int) {
	f.Node.FillIndices(f.ranks[rank], indices)
}
