package isopeak

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/chemistry/molecule"
	lcms "github.com/isopeak/isopeak/internal/infer/run"
	"github.com/isopeak/isopeak/internal/infer/score"
	"github.com/isopeak/isopeak/internal/infer/verdict"
	"github.com/isopeak/isopeak/internal/machine/pipeline"
	"github.com/isopeak/isopeak/internal/measured"
)

// A Spectrum is measured points, in any order.
type Spectrum struct {
	MZ, Intensity []float64

	// If neither is set, [Match] tells from the points which they are.
	IsProfile, IsCentroided bool

	// These say where in a run the spectrum is from, if that is known.
	ID       string  // the file's name for it
	RT       float64 // the retention time in seconds; NaN if a file names its spectra and has no times
	Polarity int     // the sign of its ions, or 0

	// These say how it was scanned, if that is known. A peak outside the windows is not
	// missed, and a run's spectra are compared only with those that were scanned alike.
	Windows             [][2]float64 // the ranges of m/z, lowest first
	MassAnalyzer        string       // "orbitrap", "fticr", "tof", "ion trap" or "quadrupole"
	CompensationVoltage float64      // of FAIMS, in volts
}

// MatchOptions say how a spectrum was measured. What they leave unset comes from the
// spectrum.
type MatchOptions struct {
	PPM        float64    // a hard window: the tallest peak is found only within it
	Instrument Instrument // used only if it IsSet

	Context context.Context // as in [Query]
	Threads int             // for a run; by default all cores
}

// A Fit is how well one candidate explains a spectrum.
type Fit struct {
	Candidate int // its index

	// Score is log10(1 + L), where L is how much likelier the peaks are with the
	// candidate than by chance or from some other ion. It is 0 if the tallest expected
	// peak is not found; PPM and Wasserstein are then NaN.
	Score float64

	PPM         float64 // the tallest peak's measured m/z less its expected, in parts per million
	Cosine      float64 // between the expected and the measured heights
	Wasserstein float64 // the mean m/z by which the one must move to become the other
	Found       int     // expected peaks that were measured
	Missing     int     // those that were not, though expected at over 1.5 times the weakest measured peak nearby

	Expected *Pattern // the centroids that were looked for, tallest first

	// Verdict is "found", "possible" or "not found"; "outscored" where another candidate explains the
	// same peaks with a lead of 1; or "not measured" where no spectrum covers the ion's m/z and polarity.
	// Found takes a Score of 3, a second peak, and no grave one among [Fit.Doubts].
	Verdict string

	// The tallest peak's calculated m/z, and its measured m/z and height, which are NaN if it is not found.
	MZ, MeasuredMZ, Intensity float64
	// The same for the monoisotopic peak. MonoMeasuredMZ is 0 unless that is seen by itself,
	// so that the fit of an ion that is found holds no NaN, and can be compared or written as JSON.
	MonoMZ, MonoMeasuredMZ float64

	hit *verdict.Hit // a pointer, so that fits stay comparable

	// The score sums over the instruments that the options allow. These are of the
	// likeliest: the spread of its calibration in ppm, and m/z ÷ FWHM at the ion. They
	// are 0 if nothing is found.
	Accuracy, Resolution float64

	// Measured is set by [MatchRun] if it finds the ion: the spectrum at its apex,
	// cut to the points around it.
	Measured *Spectrum
}

// MissingMZ lists the expected m/z of the peaks that Missing counts.
func (f Fit) MissingMZ() []float64 {
	if f.hit == nil {
		return nil
	}
	return slices.Clone(f.hit.Missing)
}

// maxPPM is a tenth of the m/z, far beyond any instrument's error.
const maxPPM = 1e5

// A Doubt is a sign that a hit is false, which its score cannot show. Its Code is one of these:
//
//   - "mass-error": its error is beyond both 10 ppm and 0.003, or unlike that of the surest other ions.
//   - "one-hydrogen-off": the ion with one H more or less explains its peaks better.
//   - "isotope-peak": its peak fits the 13C peak of a taller one, at MZ.
//   - "shared-peak": the candidate Rival explains the same peak, and has a higher score.
type Doubt struct {
	Code, Text string
	MZ         float64
	Rival      int
}

// Doubts lists those of a fit that scores 1 or more.
func (f Fit) Doubts() (doubts []Doubt) {
	for i := 0; f.hit != nil && i < len(f.hit.Doubts); i++ {
		d := f.hit.Doubts[i]
		doubts = append(doubts, Doubt{d.Code, d.Text, d.MZ, d.Rival})
	}
	return doubts
}

// A FitPeak is one expected peak of a [Fit], beside what was measured there.
type FitPeak struct {
	Shift    int    // its nucleons above the monoisotopic peak
	Isotopes string // of its tallest isotopologue, as in [Pattern]

	MZ, MeasuredMZ, PPM        float64 // the last two are NaN if it was not found
	Relative, MeasuredRelative float64 // in percent of the tallest peak; the second is NaN too
}

// Peaks lists the expected peaks by m/z.
func (f Fit) Peaks() ([]FitPeak, error) {
	if f.hit == nil {
		return nil, errNoFit
	}
	rows, err := f.hit.Peaks()
	peaks := make([]FitPeak, len(rows))
	for i, row := range rows {
		peaks[i] = FitPeak(row)
	}
	return peaks, err
}

// HRMS returns the line for a paper, such as "HRMS m/z: [M+H]+ calcd for C8H11N4O2+ 195.0877; found 195.0875."
// It quotes the monoisotopic peak, or where that is not seen by itself, the tallest and its isotopes.
// An ion that is neither found nor possible gets an error.
func (f Fit) HRMS() (string, error) {
	if f.hit == nil {
		return "", errNoFit
	}
	return f.hit.HRMS()
}

var errNoFit = errors.New("the fit is not one that Match or MatchRun has made")

// PoolFits weighs the fits of one molecule's ions together, such as a protein's charges. It returns the
// best of them with the Score, Verdict and Found of all, and the Candidate of each ion that was seen.
// In a run, only ions that elute with the best one count.
func PoolFits(fits []Fit) (pooled Fit, seen []int, err error) {
	var hits []verdict.Hit
	for _, f := range fits {
		if f.hit == nil {
			return Fit{}, nil, errNoFit
		}
		hits = append(hits, *f.hit)
	}
	if hits == nil {
		return Fit{}, nil, errors.New("there are no fits to pool")
	}
	hit, seen := verdict.Pool(hits)
	pooled = fitOf(&hit)
	pooled.Measured = fits[slices.IndexFunc(fits, func(f Fit) bool { return f.hit.Candidate == hit.Candidate })].Measured
	return pooled, seen, nil
}

// Match scores ions against a spectrum, and returns the best first. A profile is
// centroided. One ion's score does not depend on the others. Peaks that belong to
// something else lower it only by making a chance match likelier. docs/match.md gives
// the model.
func Match(s Spectrum, candidates []*Molecule, o MatchOptions) ([]Fit, error) {
	ions, options, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	hits, err := verdict.Match((*measured.Scan)(&s), ions, options)
	if err != nil {
		return nil, err
	}
	fits := make([]Fit, len(hits))
	for i := range hits {
		fits[i] = fitOf(&hits[i])
	}
	return fits, nil
}

// A RunFit is how well a run shows one candidate.
//
// The Fit is that of the ion's apex: the tallest of the spectra that show it convincingly.
// But its Score is the whole run's: L is the mean over the spectra, so that looking in many
// gives an absent ion no better chance. If L is below 1, the run speaks against the ion, and
// the rest of the Fit is that of one that is not found.
type RunFit struct {
	Fit

	// OtherTimes are the seconds at which the ion also elutes, as isomers do. Each is a lower
	// peak beyond a valley, which alone would score 3. There are at most five.
	OtherTimes []float64

	// Area is the tallest peak's height, integrated over the elution peak, in seconds. It is 0 if
	// the ion is not found, or the spectra have no times.
	Area float64
}

// MatchRun looks for ions in all the spectra of a run, which come in the order of time, and
// returns the best first. An ion is looked for only in spectra that may have its sign and
// cover its m/z. The memory does not grow with the run.
func MatchRun(run iter.Seq2[Spectrum, error], candidates []*Molecule, o MatchOptions) ([]RunFit, error) {
	return MatchRunWithin(run, candidates, nil, o)
}

// MatchRunWithin is [MatchRun] for ions whose retention times are known. Each is looked for only from
// the first to the second of its times, in seconds, which may be infinite.
func MatchRunWithin(run iter.Seq2[Spectrum, error], candidates []*Molecule, times [][2]float64, o MatchOptions) ([]RunFit, error) {
	if run == nil {
		return nil, errors.New("the run is nil")
	}
	if times != nil && len(times) != len(candidates) {
		return nil, fmt.Errorf("there are %d pairs of times for %d candidates", len(times), len(candidates))
	}
	ions, options, err := o.check(candidates)
	if err != nil {
		return nil, err
	}
	hits, err := lcms.Search(scansOf(run), ions, times, options, pipeline.Threads(o.Threads))
	if err != nil {
		return nil, err
	}
	fits := make([]RunFit, len(hits))
	for i, hit := range hits {
		fits[i] = RunFit{Fit: fitOf(&hits[i]), OtherTimes: hit.Elution.OtherTimes}
		if fits[i].Measured = (*Spectrum)(hit.Scan); hit.Elution.End > hit.Elution.Start {
			fits[i].Area = hit.Elution.Area
		}
	}
	return fits, nil
}

func scansOf(run iter.Seq2[Spectrum, error]) iter.Seq2[*measured.Scan, error] {
	return func(yield func(*measured.Scan, error) bool) {
		run(func(s Spectrum, err error) bool { return yield((*measured.Scan)(&s), err) })
	}
}

// check validates the options and the candidates, and returns their inner forms.
func (o MatchOptions) check(candidates []*Molecule) ([]*molecule.Data, score.Options, error) {
	options := score.Options{Known: measured.Known{PPM: o.PPM}, Context: o.Context}
	if !(o.PPM >= 0 && o.PPM <= maxPPM) {
		return nil, options, fmt.Errorf("ppm must lie above 0 and at most at 100,000, not %v", o.PPM)
	}
	if o.Threads < 0 {
		return nil, options, fmt.Errorf("threads must be at least 1, not %d", o.Threads)
	}
	if o.Instrument.IsSet() {
		if err := o.Instrument.Validate(); err != nil {
			return nil, options, err
		}
		options.Width = o.Instrument.FWHM
	}
	ions := make([]*molecule.Data, len(candidates))
	for i, ion := range candidates {
		var err error
		if ions[i], err = contentOf(ion); err != nil {
			return nil, options, err
		}
	}
	return ions, options, nil
}

func fitOf(h *verdict.Hit) Fit {
	mz, intensity := h.Measured()
	mono := h.MonoMeasured()
	if math.IsNaN(mono) {
		mono = 0
	}
	return Fit{
		Candidate: h.Candidate, Score: h.Score(), Verdict: h.Verdict,
		PPM: h.PPM, Cosine: h.Cosine, Wasserstein: h.Wasserstein, Found: h.Found, Missing: len(h.Missing),
		MZ: h.MZ, MeasuredMZ: mz, Intensity: intensity, MonoMZ: h.Ion.Monoisotopic, MonoMeasuredMZ: mono,
		Expected: patternOf(h.Expected), Accuracy: h.Accuracy, Resolution: h.Resolution,
		hit: h,
	}
}

func patternOf(tallestFirst []score.Peak) *Pattern {
	p := &Pattern{Tallest: tallestFirst[0].Height, LogTallest: math.Log(tallestFirst[0].Height)}
	p.resize(len(tallestFirst), &Query{})
	for i, peak := range tallestFirst {
		p.MZ[i], p.Probability[i] = peak.MZ, peak.Height
		p.Covered = min(1, p.Covered+peak.Height)
	}
	return p
}
