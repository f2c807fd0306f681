package spectrum

import (
	"fmt"
	"math"
	"strconv"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/remark"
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

// windows are those of all the slices.
func (f frame) windows() (all [][2]float64) {
	for _, s := range f {
		all = append(all, s.Windows...)
	}
	return scan.Union(all)
}

// takes reports whether a scan is a further slice of the frame.
func (f frame) takes(s *scan.Scan) bool {
	first := f[0]
	isSame := s.Seconds == first.Seconds && s.TimeUnit > 0
	if number := first.Field("frame"); number != "" {
		isSame = s.Field("frame") == number
	}
	return isSame && first.HasMobility && s.HasMobility && modeOf(declared(s)) == modeOf(declared(first)) && functionOf(s) == functionOf(first)
}

func errTooLong(name string, most int) error {
	return fault.New("file-too-large", "%s has more than the limit of %s points", name, number.Grouped(most))
}

// decode reads a frame's points, and sums them over mobility.
func (file *File) decode(f frame) (measured.Scan, error) {
	s, maxPoints := *declared(f[0]), file.pick.MaxPoints
	if f.length() > maxPoints {
		return s, errTooLong(f.name(), maxPoints)
	}
	for _, slice := range f {
		mz, intensity, err := file.pointsOf(slice)
		if err == nil && len(mz) != len(intensity) {
			err = fault.New("bad-spectrum", "there are %d m/z values, but %d intensities", len(mz), len(intensity))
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
		s.ID, s.Windows = f.name(), f.windows()
	}
	file.mendWindows(&s)
	if f.isSummed() {
		sumOverMobility(&s)
	}
	return s, nil
}

func (file *File) pointsOf(s *scan.Scan) (mz, intensity []float64, err error) {
	if s.Packed > 0 {
		file.expansion.Credit(s.Packed)
		if err := file.expansion.Add(s.Length); err != nil {
			return nil, nil, err
		}
	}
	file.warnOfCount(s)
	return s.Decode()
}

// warnOfCount passes on a reader's doubt of a scan, but only the first few of a file.
func (file *File) warnOfCount(s *scan.Scan) {
	const most = 3
	if s.Doubt != "" && file.doubts < most {
		file.doubts++
		file.noteOnce(remark.Warnf("peak-count", "%s %s", s.Name(), s.Doubt))
	}
}

// functionOf is the number of a Waters scan's function, or 0.
func functionOf(s *scan.Scan) int {
	n, _ := strconv.Atoi(s.Field("function"))
	return n
}
