package spectrum

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/number"
)

// A frame is what was measured at one time: a scan, or its slices of mobility.
type frame []*scan.Scan

func (f frame) isSummed() bool { return f[0].HasMobility }

// name is an id that picks the frame, where the vendor has one.
func (f frame) name() string {
	if number := f[0].Field("frame"); number != "" && len(f) > 1 {
		return "frame=" + number
	}
	return f[0].Name()
}

func (f frame) length() (points int) {
	for _, s := range f {
		points += min(s.Length, math.MaxInt32) // so that no sum overflows
	}
	return points
}

// takes reports whether a scan is a further slice of the frame.
func (f frame) takes(s *scan.Scan) bool {
	first := f[0]
	isSame := s.Seconds == first.Seconds && s.TimeUnit > 0
	if number := first.Field("frame"); number != "" {
		isSame = s.Field("frame") == number
	}
	return isSame && first.HasMobility && s.HasMobility && s.Polarity == first.Polarity && functionOf(s) == functionOf(first)
}

func errTooLong(name string, most int) error {
	return fmt.Errorf("%s has more than the limit of %s points", name, number.Grouped(most))
}

// spectrum decodes the frame, and sums it over mobility.
func (f frame) spectrum(maxPoints int) (measured.Scan, error) {
	first := f[0]
	s := measured.Scan{ID: first.ID, RT: math.NaN(), Polarity: first.Polarity, IsProfile: first.IsProfile, IsCentroided: first.IsCentroided}
	if first.TimeUnit > 0 {
		s.RT = first.Seconds
	}
	if f.length() > maxPoints {
		return s, errTooLong(f.name(), maxPoints)
	}
	for _, slice := range f {
		mz, intensity, err := slice.Decode()
		if err == nil && len(mz) != len(intensity) {
			err = fmt.Errorf("there are %d m/z values, but %d intensities", len(mz), len(intensity))
		}
		if err != nil {
			return s, fmt.Errorf("%s: %w", slice.Name(), err)
		}
		if len(f) == 1 {
			s.MZ, s.Intensity = mz, intensity
		} else {
			s.MZ, s.Intensity = append(s.MZ, mz...), append(s.Intensity, intensity...)
		}
	}
	if len(f) > 1 {
		s.ID = f.name()
	}
	if f.isSummed() {
		sumOverMobility(&s)
	}
	return s, nil
}

// functionOf is the number of a Waters scan's function, or 0.
func functionOf(s *scan.Scan) int {
	n, _ := strconv.Atoi(s.Field("function"))
	return n
}

// surveys yields the frames of level 1 that have points. Of Waters' functions it takes
// the first of each sign: the others hold the lock mass, or fragments.
func surveys(scans scan.Stream) iter.Seq2[frame, error] {
	const lookAhead = 32 // frames; a run may start with any function, but they soon take turns
	return func(yield func(frame, error) bool) {
		firstFunction := map[int]int{}
		var held []frame
		release := func(keep int) bool {
			for ; len(held) > keep; held = slices.Delete(held, 0, 1) {
				if first := held[0][0]; functionOf(first) == firstFunction[first.Polarity] && !yield(held[0], nil) {
					return false
				}
			}
			return true
		}
		for s, err := range scans {
			if err != nil {
				yield(nil, err)
				return
			}
			if !s.IsSurvey || s.Length == 0 {
				continue
			}
			function := functionOf(s)
			if least, isKnown := firstFunction[s.Polarity]; !isKnown || function < least {
				firstFunction[s.Polarity] = function
			}
			if last := len(held) - 1; last >= 0 && held[last].takes(s) {
				held[last] = append(held[last], s)
				continue
			}
			held = append(held, frame{s})
			keep := 1 // which may get more slices
			if function > 0 && firstFunction[s.Polarity] > 1 {
				keep = lookAhead
			}
			if !release(keep) {
				return
			}
		}
		release(0)
	}
}
