// Package pipeline works on items in parallel and delivers them in order, in
// bounded memory.
package pipeline

import (
	"runtime"
	"sync"
)

// Stages are what happens to each item. Items are reused, so they can keep
// their memory.
type Stages[T any] struct {
	// Next fills an item, or reports that there are no more. Calls do not overlap.
	Next func(*T) bool
	// Work runs on several items at once. If its item grows large, it can call
	// flush, which waits for the item's turn and delivers what it holds so far.
	Work func(item *T, flush func() error)
	// Deliver gets the items in the order of Next. Its first error ends the run.
	Deliver func(*T) error
}

// Threads gives the default, all cores, for 0, and bounds any other number.
func Threads(n int) int {
	if n <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(n, 256)
}

// Items returns the items for Run to use on some threads. With twice as many, a
// thread whose item waits for its turn can start another.
func Items[T any](threads int) []T { return make([]T, 2*Threads(threads)-1) }

// Run passes everything through the stages.
func Run[T any](items []T, stages Stages[T]) error {
	var (
		taking       sync.Mutex
		issued       int
		ended        bool
		turns        = sync.NewCond(new(sync.Mutex))
		turn         int
		failure      error
		busy         = make(chan struct{}, (len(items)+1)/2)
		participants sync.WaitGroup
	)
	take := func(item *T) (ticket int, ok bool) {
		taking.Lock()
		defer taking.Unlock()
		if ended = ended || !stages.Next(item); !ended {
			issued++
		}
		return issued - 1, !ended
	}
	// Only the holder of the turn touches failure.
	deliver := func(item *T, ticket int) error {
		turns.L.Lock()
		for turn != ticket {
			turns.Wait()
		}
		turns.L.Unlock()
		if failure == nil {
			failure = stages.Deliver(item)
		}
		return failure
	}
	participate := func(item *T) {
		for err := error(nil); err == nil; {
			busy <- struct{}{}
			ticket, ok := take(item)
			if ok {
				stages.Work(item, func() error { return deliver(item, ticket) })
			}
			if <-busy; !ok {
				return
			}
			err = deliver(item, ticket)
			turns.L.Lock()
			turn++
			turns.L.Unlock()
			turns.Broadcast()
		}
	}
	for i := 1; i < len(items); i++ {
		participants.Go(func() { participate(&items[i]) })
	}
	participate(&items[0])
	participants.Wait()
	return failure
}
