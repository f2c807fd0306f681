package selection

import (
	"sync"

	"github.com/isopeak/isopeak/internal/sums/staircase"
)

// A workspace is one goroutine's scratch memory.
type workspace[K Key] struct {
	keys        []K
	kept, spare indexedKeys[K]
	stairs      staircase.Stairs[K]
	seeker      staircase.Seeker[K]
	from, to    staircase.Cut[K]
}

var floatWorkspaces, integerWorkspaces sync.Pool

func poolFor[K Key]() *sync.Pool {
	if _, isFloat := any(K(0)).(float64); isFloat {
		return &floatWorkspaces
	}
	return &integerWorkspaces
}

// borrow returns a workspace, to be released after use.
func borrow[K Key]() *workspace[K] {
	if w, ok := poolFor[K]().Get().(*workspace[K]); ok {
		return w
	}
	return new(workspace[K])
}

func (w *workspace[K]) release() { poolFor[K]().Put(w) }
