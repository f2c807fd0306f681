package instrument

import (
	"sort"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/machine/stop"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

const (
	// pointsPerSigma is how finely the profile is drawn for centroids: enough for a
	// cubic to follow a valley between points.
	pointsPerSigma = 8

	// leastArea, in units of one point's noise, is more than the noise of all the
	// points of a peak adds up to.
	leastArea = 1000
)

func centroidStep(width float64) float64 { return width / sigmasInWidth / pointsPerSigma }

// Centroids appends the area and mean of each stretch between two minima of the
// Gaussian profile.
func (r *Renderer) Centroids(dst []peaklist.Peak, m *molecule.Data, c Curve) ([]peaklist.Peak, error) {
	gaussian := c
	gaussian.Step, gaussian.Lorentzian, gaussian.Threshold = centroidStep(c.Width), false, 0
	r.stretches = r.stretches[:0]
	err := r.render(m, gaussian, func(s segment) error {
		dst = r.appendCentroids(dst, s)
		return stop.Err(c.Context)
	})
	if err != nil {
		return dst[:0], err
	}
	return above(dst, r.floor), nil
}

// Stretch returns the m/z of the minima on each side of one of the last centroids.
func (r *Renderer) Stretch(mz float64) (from, to float64) {
	i := sort.Search(len(r.stretches)-1, func(i int) bool { return r.stretches[i][1] > mz })
	return r.stretches[i][0], r.stretches[i][1]
}

// appendCentroids cuts a segment at its valleys.
func (r *Renderer) appendCentroids(dst []peaklist.Peak, s segment) []peaklist.Peak {
	mzAt := func(point float64) float64 { return (float64(s.first) + point) * r.Step }
	from := valley{at: -1}
	cutAt := func(to valley) {
		area, mean := integrate(s.values, from, to)
		if area > leastArea*s.noise && r.Window.holds(mzAt(mean)) {
			dst = append(dst, peaklist.Peak{MZ: mzAt(mean), Probability: min(1, area)})
			r.stretches = append(r.stretches, [2]float64{mzAt(float64(from.at)), mzAt(float64(to.at))})
		}
		from = to
	}
	// extreme is the highest point of a rise so far, or the lowest of a fall. A turn
	// counts only if it is larger than the noise.
	extreme := 0
	rising := true
	for i, value := range s.values {
		change := value - s.values[extreme]
		switch {
		case rising && change > 0, !rising && change < 0:
			extreme = i
		case rising && -change > s.noise:
			extreme = i
			rising = false
		case !rising && change > s.noise:
			cutAt(valleyAt(s.values, extreme))
			extreme = i
			rising = true
		}
	}
	cutAt(valley{at: len(s.values) - 1})
	return dst
}

// A valley is a minimum near a point. Its area and moment, about that point, are
// what the stretch before it has beyond the sum of its points up to that one.
type valley struct {
	at           int
	area, moment float64
}

// A cubic is the coefficients of 1, t, t² and t³.
type cubic [4]float64

// cubicNear is the Taylor series at 0 of five values at -2 to 2, with derivatives by
// central differences.
func cubicNear(y [5]float64) cubic {
	return cubic{
		y[2],
		(8*(y[3]-y[1]) - (y[4] - y[0])) / 12,
		(16*(y[3]+y[1]) - (y[4] + y[0]) - 30*y[2]) / 24,
		(y[4] - y[0] - 2*(y[3]-y[1])) / 12,
	}
}

// integral runs from 0 to t.
func (c cubic) integral(t float64) float64 { return t * (c[0] + t*(c[1]/2+t*(c[2]/3+t*c[3]/4))) }

// minimum finds the least value between -1 and 1 by Newton's method.
func (c cubic) minimum() (t float64) {
	const steps = 3 // the start is within half a point, and each step doubles the digits
	for range steps {
		slope := c[1] + t*(2*c[2]+3*c[3]*t)
		curvature := 2*c[2] + 6*c[3]*t
		if curvature > 0 {
			t = max(-1, min(1, t-slope/curvature))
		}
	}
	return t
}

func valleyAt(values []float64, at int) valley {
	if at < 2 || at+2 >= len(values) {
		return valley{at: at}
	}
	heights := [5]float64(values[at-2:])
	moments := [5]float64{-2 * heights[0], -heights[1], 0, heights[3], 2 * heights[4]}
	bottom := cubicNear(heights).minimum()
	// The sum of the points is the midpoint rule up to 1/2, with its end correction.
	beyondSum := func(y [5]float64) float64 {
		c := cubicNear(y)
		return c.integral(bottom) - c.integral(0.5) + (y[3]-y[2])/24
	}
	return valley{at: at, area: beyondSum(heights), moment: beyondSum(moments)}
}

// integrate returns the area between two valleys, and its mean in points.
func integrate(values []float64, from, to valley) (area, mean float64) {
	area = to.area - from.area
	moment := to.moment + to.area*float64(to.at-from.at) - from.moment // about from.at
	for i, value := range values[from.at+1 : to.at+1] {
		area += value
		moment += float64(value * float64(i+1))
	}
	return area, float64(from.at) + moment/area
}
