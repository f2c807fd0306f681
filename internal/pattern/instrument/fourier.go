package instrument

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/machine/stop"
)

// characteristic is the transform of the profile at an angular frequency, with the
// origin at an m/z. It is the peak shape's transform times each atom's.
func (r *Renderer) characteristic(omega, origin float64) complex128 {
	const (
		nearOne       = -0.3         // below this u, 1+u has no digits to lose, and log1p's argument has
		logNegligible = logFaint - 5 // lower than faint, since many frequencies add up
	)
	phase := -omega * (r.base - origin)
	logSize := -omega * r.Width / 2
	if !r.Lorentzian {
		logSize = -math.Pow(omega*r.Width/sigmasInWidth, 2) / 2
	}
	for _, f := range r.factors {
		// An atom's function is 1+u+iv. Keeping the 1 apart keeps the digits that
		// a large count multiplies.
		var u, v float64
		for i, share := range f.shares {
			sin, cos := math.Sincos(omega * f.offsets[i] / 2)
			u -= 2 * share * sin * sin
			v -= 2 * share * sin * cos
		}
		if u > nearOne {
			logSize += f.atoms * math.Log1p(2*u+u*u+v*v) / 2
		} else {
			logSize += f.atoms * math.Log(math.Hypot(1+u, v))
		}
		if logSize < logNegligible {
			return 0
		}
		phase += f.atoms * math.Atan2(v, 1+u)
	}
	return cmplx.Rect(math.Exp(logSize), phase)
}

// invert draws the profile on a grid, from its transform.
func (r *Renderer) invert(g grid) (segment, error) {
	if err := r.fillSpectrum(g); err != nil {
		return segment{}, err
	}
	if err := r.transformSpectrum(g.points); err != nil {
		return segment{}, err
	}
	// No true value is negative, so the least one shows the rounding.
	const (
		safety     = 10    // a positive error may be larger than any negative one
		leastNoise = 1e-14 // of the tallest point, for when no value is negative
	)
	points := float64(g.points)
	noise := max(-safety*slices.Min(r.values), leastNoise*slices.Max(r.values)) / points
	for i := range r.values {
		r.values[i] /= points
		if r.values[i] < noise {
			r.values[i] = 0
		}
	}
	return segment{first: g.first, values: r.values, noise: noise}, nil
}

// fillSpectrum sets r.spectrum to the transform at the grid's frequencies.
func (r *Renderer) fillSpectrum(g grid) error {
	const frequenciesPerPoll = 256 // milliseconds, even with thousands of isotopes
	n := g.points
	r.spectrum = scratch.Resize(r.spectrum, n/2+1)
	clear(r.spectrum)
	r.spectrum[0] = 1
	origin := float64(g.first) * r.Step
	for k := 1; k <= g.frequencies; k++ {
		if k%frequenciesPerPoll == 0 {
			if err := stop.Err(r.Context); err != nil {
				return err
			}
		}
		omega := 2 * math.Pi * float64(k) / (float64(n) * r.Step)
		c := r.characteristic(omega, origin)
		// Frequencies beyond the grid's fold back into it.
		at := k & (n - 1)
		switch {
		case at == 0 || at == n/2:
			r.spectrum[at] += complex(2*real(c), 0)
		case at < n/2:
			r.spectrum[at] += c
		default:
			r.spectrum[n-at] += cmplx.Conj(c)
		}
	}
	return nil
}

// longTransform is a number of points whose FFT takes tens of milliseconds.
const longTransform = 1 << 20

// transformSpectrum sets r.values to the inverse FFT of r.spectrum, of n points.
//
// An FFT cannot be interrupted, so a long one runs on a goroutine of its own. If the
// context ends first, that goroutine keeps the buffers, and ends with its current step.
func (r *Renderer) transformSpectrum(n int) error {
	ctx := r.Context
	if ctx == nil || n < longTransform {
		r.transform = transformOf(r.transform, n)
		r.values = r.transform.Sequence(scratch.Resize(r.values, n), r.spectrum)
		return nil
	}
	job := &struct {
		transform *fourier.FFT
		spectrum  []complex128
		values    []float64
	}{r.transform, r.spectrum, r.values}
	r.transform, r.spectrum, r.values = nil, nil, nil

	done := make(chan struct{})
	go func() {
		defer close(done)
		job.transform = transformOf(job.transform, n)
		if ctx.Err() == nil {
			job.values = job.transform.Sequence(scratch.Resize(job.values, n), job.spectrum)
		}
	}()
	select {
	case <-done:
		r.transform, r.spectrum, r.values = job.transform, job.spectrum, job.values
	case <-ctx.Done():
	}
	return stop.Err(ctx)
}

// transformOf returns an FFT of n points, which is the last one if that fits.
func transformOf(last *fourier.FFT, n int) *fourier.FFT {
	if last != nil && last.Len() == n {
		return last
	}
	return fourier.NewFFT(n)
}
