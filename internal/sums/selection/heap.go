package selection

// A candidate is a sum that may come next, and where it comes from.
type candidate[K Key, Origin any] struct {
	key    K
	origin Origin
}

// A fringe is a binary heap of candidates, least key first.
type fringe[K Key, Origin any] struct {
	heap   []candidate[K, Origin]
	before func(x, y Origin) bool // decides between equal keys
}

func (f *fringe[K, Origin]) empty() bool { return len(f.heap) == 0 }

func (f *fringe[K, Origin]) less(x, y candidate[K, Origin]) bool {
	return x.key < y.key || x.key == y.key && f.before(x.origin, y.origin)
}

func (f *fringe[K, Origin]) push(key K, origin Origin) {
	c := candidate[K, Origin]{key, origin}
	f.heap = append(f.heap, c)
	f.siftUp(len(f.heap)-1, c)
}

// siftUp puts c in the hole, or as far above it as c belongs.
func (f *fringe[K, Origin]) siftUp(hole int, c candidate[K, Origin]) {
	for hole > 0 {
		parent := (hole - 1) / 2
		if !f.less(c, f.heap[parent]) {
			break
		}
		f.heap[hole] = f.heap[parent]
		hole = parent
	}
	f.heap[hole] = c
}

// pop removes the least candidate. It moves the hole to the bottom before it fills
// it, which halves the comparisons.
func (f *fringe[K, Origin]) pop() (K, Origin) {
	heap := f.heap
	least := heap[0]
	last := len(heap) - 1
	hole := 0
	for child := 1; child < last; child = 2*hole + 1 {
		if child+1 < last && f.less(heap[child+1], heap[child]) {
			child++
		}
		heap[hole] = heap[child]
		hole = child
	}
	f.siftUp(hole, heap[last])
	f.heap = heap[:last]
	return least.key, least.origin
}
