package python

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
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
	if err := c.job.CheckOneIon(); err != nil {
		return err
	}
	subject, err := c.job.Read(c.args[0])
	if err != nil {
		return err
	}
	number := int(lastStream.Add(1))
	deliveries := make(chan delivery)
	streams.Store(number, deliveries)
	ctx, cancel := context.WithCancel(context.Background())
	c.job.Query.Context = ctx // the stream outlives this call's watch
	r.addRemarks(subject.Remarks)
	r.head.Value, r.head.Keep = number, true
	r.onRelease = func() {
		streams.Delete(number)
		cancel()
	}
	go deliver(ctx, c.job, subject.Ions[0], deliveries)
	return nil
}

// deliver sends peaks in blocks that double, so that the first few come at once.
func deliver(ctx context.Context, j *job.Job, ion *isopeak.Molecule, deliveries chan<- delivery) {
	const firstSize, lastSize = 16, 512 // blocks are copied, and never lent
	defer close(deliveries)
	send := func(d delivery) bool {
		select {
		case deliveries <- d:
			return true
		case <-ctx.Done():
			return false
		}
	}
	block, size := report.TallestHeader(), firstSize
	for peak, err := range j.Tallest(ion) {
		if err != nil {
			send(delivery{err: err})
			return
		}
		report.AppendPeak(block, peak)
		if block.Len() < size {
			continue
		}
		if !send(delivery{block: block}) {
			return
		}
		block, size = report.TallestHeader(), min(2*size, lastSize)
	}
	if block.Len() > 0 {
		send(delivery{block: block})
	}
}

// more takes the next peaks of the stream whose number is the first word.
func more(c call, r *Reply) error {
	deliveries, _ := streams.Load(c.words[0])
	d, err := receive(c.watch, deliveries.(chan delivery))
	if err != nil {
		return err
	}
	r.addBlock(d.block)
	return d.err
}
