package scan

import (
	"errors"
	"sync/atomic"
	"testing"
)

// numbered has scans whose one m/z is their place, and then an error. Each fifth expands too far.
func numbered(count int, end error, isReading *atomic.Bool, decodes []atomic.Int32) Stream {
	return FromReader(func(emit func(*Scan) bool) error {
		isReading.Store(true)
		defer isReading.Store(false)
		for i := range count {
			s := &Scan{Length: 1, Packed: 10_000, IsSurvey: i%2 == 0}
			if i%5 == 0 {
				s.Length = 1_000_000
			}
			s.Decode = func() ([]float64, []float64, error) {
				decodes[i].Add(1)
				return []float64{float64(i)}, nil, nil
			}
			if !emit(s) {
				return nil
			}
		}
		return end
	})
}

func TestReadingAheadKeepsTheOrderAndTheLimits(t *testing.T) {
	const count = 500
	cut := errors.New("cut short")
	for _, stopAt := range []int{0, 77, count} {
		var isReading atomic.Bool
		decodes, place := make([]atomic.Int32, count), 0
		var last error
		for s, err := range Ahead(numbered(count, cut, &isReading, decodes), 3, func(s *Scan) bool { return s.IsSurvey }) {
			if last = err; place == stopAt {
				break
			}
			if isEarly := decodes[place].Load() == 1; isEarly != (s.IsSurvey && s.Length == 1) {
				t.Fatalf("scan %d is decoded ahead: %v", place, isEarly)
			}
			if mz, _, _ := s.Decode(); mz[0] != float64(place) || decodes[place].Load() != 1 {
				t.Fatalf("scan %d has %v, after %d decodes", place, mz, decodes[place].Load())
			}
			place++
		}
		if place != stopAt || (last == cut) != (stopAt == count) || isReading.Load() {
			t.Errorf("stopping at %d: %d scans, %v, still reading: %v", stopAt, place, last, isReading.Load())
		}
	}
}
