package instrument

import (
	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	"github.com/isopeak/isopeak/internal/pattern/peaklist"
)

// perSigma is the number of points in a standard deviation that centroids are
// taken from.
const perSigma = 8

// Centroids appends the area and mean of each stretch between two minima of the
// Gaussian profile.
func (r *Renderer) Centroids(dst []peaklist.Peak, m *molecule.Data, c Curve) ([]peaklist.Peak, error) {
	step := c.Width / sigmasInWidth / perSigma
	err := r.render(m, Curve{Width: c.Width, Step: step, MaxPeaks: c.MaxPeaks}, func(run run) {
		from := valley{at: -1}
		add := func(to valley) {
			if area, mean := integrate(run.values, from, to); area > 1000*run.noise {
				dst = append(dst, peaklist.Peak{MZ: (float64(run.first) + mean) * step, Probability: min(1, area)})
			}
			from = to
		}
		// A turn counts only if it is larger than the noise.
		turn, rising := 0, true
		for i, value := range run.values {
			switch change := value - run.values[turn]; {
			case rising && change > 0, !rising && change < 0:
				turn = i
			case rising && -change > run.noise:
				turn, rising = i, false
			case !rising && change > run.noise:
				add(valleyAt(run.values, turn))
				turn, rising = i, true
			}
		}
		add(valley{at: len(run.values) - 1})
	})
	return above(dst, r.floor), err
}

// A valley is a minimum near a point. Its area and moment, about that point, are
// what the stretch before it has beyond the sum of its points up to that one.
type valley struct {
	at           int
	area, moment float64
}

// A cubic goes through five points, at -2 to 2.
type cubic [4]float64

func fit(y [5]float64) cubic {
	return cubic{y[2], (8*(y[3]-y[1]) - (y[4] - y[0])) / 12, (16*(y[3]+y[1]) - (y[4] + y[0]) - 30*y[2]) / 24, (y[4] - y[0] - 2*(y[3]-y[1])) / 12}
}

func (c cubic) integral(t float64) float64 { return t * (c[0] + t*(c[1]/2+t*(c[2]/3+t*c[3]/4))) }

func valleyAt(values []float64, at int) valley {
	if at < 2 || at+2 >= len(values) {
		return valley{at: at}
	}
	y := [5]float64(values[at-2:])
	c, t := fit(y), 0.0
	for range 3 {
		if bend := 2*c[2] + 6*c[3]*t; bend > 0 {
			t = max(-1, min(1, t-(c[1]+t*(2*c[2]+3*c[3]*t))/bend))
		}
	}
	// The sum of the points is the midpoint rule up to 1/2, with its end correction.
	beyond := func(y [5]float64) float64 { return fit(y).integral(t) - fit(y).integral(0.5) + (y[3]-y[2])/24 }
	return valley{at, beyond(y), beyond([5]float64{-2 * y[0], -y[1], 0, y[3], 2 * y[4]})}
}

func integrate(values []float64, from, to valley) (area, mean float64) {
	area, moment := to.area-from.area, to.moment+to.area*float64(to.at-from.at)-from.moment
	for i, value := range values[from.at+1 : to.at+1] {
		area, moment = area+value, moment+float64(value*float64(i+1))
	}
	return area, float64(from.at) + moment/area
}
