package selection

// A candidate is an entry on a fringe. What a, b and c mean is up to its node.
type candidate[K Key] struct {
	key     K
	a, b, c int32
}

// A fringe is a binary heap. before decides between equal keys.
type fringe[K Key] struct {
	heap   []candidate[K]
	before func(x, y candidate[K]) bool
}

func (f *fringe[K]) less(x, y candidate[K]) bool {
	return x.key < y.key || x.key == y.key && f.before(x, y)
}

func (f *fringe[K]) push(c candidate[K]) {
	f.heap = append(f.heap, c)
	f.raise(len(f.heap)-1, c)
}

func (f *fringe[K]) raise(i int, c candidate[K]) {
	for ; i > 0 && f.less(c, f.heap[(i-1)/2]); i = (i - 1) / 2 {
		f.heap[i] = f.heap[(i-1)/2]
	}
	f.heap[i] = c
}

// pop moves the hole to the bottom before it fills it, which halves the
// comparisons.
func (f *fringe[K]) pop() candidate[K] {
	h, n := f.heap, len(f.heap)-1
	top, i := h[0], 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && f.less(h[child+1], h[child]) {
			child++
		}
		h[i], i = h[child], child
	}
	f.raise(i, h[n])
	f.heap = h[:n]
	return top
}
