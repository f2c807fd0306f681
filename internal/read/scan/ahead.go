package scan

import "sync"

// A batch is scans in a row, which one thread decodes.
type batch struct {
	scans   []*Scan
	size    int   // about the bytes that they hold
	err     error // that follows them
	decoded sync.WaitGroup
}

const (
	batchSize    = 1 << 18 // bytes: a millisecond's work, against microseconds to hand it over
	scanOverhead = 1 << 10 // bytes that a scan holds beside its points
)

// Ahead is the same stream, which other threads read and decode before the caller asks. isWanted
// says which scans the caller may decode, and is called on those threads. They have
// all ended when the stream returns.
func Ahead(scans Stream, threads int, isWanted func(*Scan) bool) Stream {
	if threads <= 1 {
		return scans
	}
	return func(yield func(*Scan, error) bool) {
		const mostDecoders = 4 // one reader feeds no more
		batches, stopped := make(chan *batch, min(threads, mostDecoders)), make(chan struct{})
		go func() {
			defer close(batches)
			readBatches(scans, stopped, func(b *batch) {
				b.decoded.Go(func() { b.decode(isWanted) })
				batches <- b
			})
		}()
		defer func() {
			close(stopped)
			for b := range batches {
				b.decoded.Wait()
			}
		}()
		for b := range batches {
			b.decoded.Wait()
			for _, s := range b.scans {
				if !yield(s, nil) {
					return
				}
			}
			if b.err != nil {
				yield(nil, b.err)
				return
			}
		}
	}
}

func readBatches(scans Stream, stopped <-chan struct{}, send func(*batch)) {
	b := new(batch)
	for s, err := range scans {
		select {
		case <-stopped:
			return
		default:
		}
		if b.err = err; err != nil {
			break
		}
		b.scans = append(b.scans, s)
		if b.size += scanOverhead + s.Packed; b.size >= batchSize {
			send(b)
			b = new(batch)
		}
	}
	send(b)
}

// decode leaves alone a scan that expands more than measured data does, which an [Expansion] may yet refuse.
func (b *batch) decode(isWanted func(*Scan) bool) {
	for _, s := range b.scans {
		if s.Packed > 0 && s.Length <= pointsPerByte*s.Packed && isWanted(s) {
			mz, intensity, err := s.Decode()
			s.Decode = func() ([]float64, []float64, error) { return mz, intensity, err }
		}
	}
}
