package python

import (
	"sync"
	"sync/atomic"

	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A delivery is a stream's next peaks. One with none is the last.
type delivery struct {
	block tabular.Block
	err   error
}

// Each stream is a goroutine, since iter.Pull cannot be resumed from another C thread.
var (
	streams    sync.Map // of channels, by number
	lastStream atomic.Int64
)

// tallest starts a stream, which lasts as long as the reply.
func tallest(c call, r *Reply) error {
	ion, err := c.job.OneIon(c.args[0])
	if err != nil {
		return err
	}
	number, deliveries, stop := int(lastStream.Add(1)), make(chan delivery), make(chan struct{})
	streams.Store(number, deliveries)
	r.head.Notes, r.head.Value, r.head.Keep = ion.Notes(), number, true
	r.onRelease = func() {
		streams.Delete(number)
		close(stop)
	}
	send := func(d delivery) bool {
		select {
		case deliveries <- d:
			return true
		case <-stop:
			return false
		}
	}
	empty := func() tabular.Block {
		return tabular.Block{{Name: "mz"}, {Name: "probability"}, {Name: "relative"}, {Name: "log_probability"},
			{Name: "shift", Kind: tabular.Int}, {Name: "isotopes", Kind: tabular.Text}}
	}
	go func() {
		defer close(deliveries)
		block, size := empty(), 16
		for p, err := range c.job.Tallest(ion) {
			if err != nil {
				send(delivery{err: err})
				return
			}
			if block.Add(p.MZ, p.Probability, p.Relative, p.LogProbability, p.Shift, p.Isotopes); block.Len() == size {
				if !send(delivery{block: block}) {
					return
				}
				block, size = empty(), min(2*size, lendFrom/2)
			}
		}
		if block.Len() > 0 {
			send(delivery{block: block})
		}
	}()
	return nil
}

// more takes the next peaks of the stream whose number is the first word.
func more(c call, r *Reply) error {
	deliveries, _ := streams.Load(c.words[0])
	d := <-deliveries.(chan delivery)
	r.addBlock(d.block)
	return d.err
}
