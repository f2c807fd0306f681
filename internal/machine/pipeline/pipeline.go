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

// maxThreads keeps a mistaken number from taking all memory, since each thread has buffers.
const maxThreads = 256

// Threads gives the default, all cores, for 0, and bounds any other number.
func Threads(n int) int {
	if n <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return min(n, maxThreads)
}

// Items returns the items for Run to use on some threads. With twice as many, a
// thread whose item waits for its turn can start another.
func Items[T any](threads int) []T { return make([]T, 2*Threads(threads)-1) }

// Run passes everything through the stages. Each item has a goroutine, which takes a
// numbered ticket with its input, and delivers when that number's turn comes.
func Run[T any](items []T, stages Stages[T]) error {
	threads := (len(items) + 1) / 2
	l := &line[T]{stages: stages, working: make(chan struct{}, threads)}
	l.turnChanged.L = &l.turnLock
	var group sync.WaitGroup
	for i := 1; i < len(items); i++ {
		group.Go(func() { l.serve(&items[i]) })
	}
	l.serve(&items[0])
	group.Wait()
	return l.failure
}

// A line is what the goroutines of one Run share.
type line[T any] struct {
	stages  Stages[T]
	working chan struct{} // holds a token for each item in Next or Work

	nextLock sync.Mutex
	issued   int  // tickets
	ended    bool // Next has no more

	turnLock    sync.Mutex
	turnChanged sync.Cond
	turn        int   // the ticket that may deliver
	failure     error // only the holder of the turn touches it
}

// serve fills, works on and delivers one item, until the input ends or a delivery fails.
func (l *line[T]) serve(item *T) {
	for {
		l.working <- struct{}{}
		ticket, ok := l.take(item)
		if ok {
			l.stages.Work(item, func() error { return l.deliver(item, ticket) })
		}
		<-l.working
		if !ok {
			return
		}
		err := l.deliver(item, ticket)
		l.passTurn()
		if err != nil {
			return
		}
	}
}

// take fills an item with the next input, if there is any.
func (l *line[T]) take(item *T) (ticket int, ok bool) {
	l.nextLock.Lock()
	defer l.nextLock.Unlock()
	if !l.ended {
		l.ended = !l.stages.Next(item)
	}
	if l.ended {
		return 0, false
	}
	ticket = l.issued
	l.issued++
	return ticket, true
}

// deliver waits for a ticket's turn, and keeps it.
func (l *line[T]) deliver(item *T, ticket int) error {
	l.turnLock.Lock()
	for l.turn != ticket {
		l.turnChanged.Wait()
	}
	l.turnLock.Unlock()
	if l.failure == nil {
		l.failure = l.stages.Deliver(item)
	}
	return l.failure
}

func (l *line[T]) passTurn() {
	l.turnLock.Lock()
	l.turn++
	l.turnLock.Unlock()
	l.turnChanged.Broadcast()
}
