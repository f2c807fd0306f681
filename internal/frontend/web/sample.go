package web

import (
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A sample is what the Spectrum view shows of the user's file.
type sample struct {
	// Spectra are those of a pick, one for each polarity and voltage. With no pick it is the
	// file's strongest, or none if each must be picked by name.
	Spectra []shownSpectrum `json:"spectra"`
	Notes   []said          `json:"notes"`
	contents
}

// A shownSpectrum is one whole spectrum.
type shownSpectrum struct {
	ID      string   `json:"id"`
	Minutes *float64 `json:"minutes"`
	Mode    string   `json:"mode"`
	Text    string   `json:"text"` // a peak list, which the readers take back with nothing lost
	Peaks   points   `json:"peaks"`
	Profile points   `json:"profile"`
}

// points are pairs of a place and a height.
type points [][2]float64

// openSample reads the body, of which rt or scan may pick a part.
func openSample(x *exchange) error {
	// mostAveraged bounds the memory of a range's mean, which is about 100 bytes a point.
	const mostAveraged = 10_000_000
	pick := spectrum.Pick{Time: x.takeLast("rt"), Scan: x.takeLast("scan"), MaxPoints: maxPeaks}
	if x.large != nil && pick.Time != "" {
		pick.MaxPoints = mostAveraged
	}
	body, err := x.spectra()
	if err != nil {
		return err
	}
	file, err := spectrum.Open(body, pick)
	if err != nil {
		return err
	}
	s := sample{Spectra: []shownSpectrum{}}
	var scans []measured.Scan
	if pick.Time == "" && pick.Scan == "" {
		scans, err = s.survey(x.ctx, file)
	} else {
		scans, err = picked(file)
	}
	if err != nil {
		return err
	}
	for i := range scans {
		shown, err := x.show(&scans[i])
		if err != nil {
			return err
		}
		s.Spectra = append(s.Spectra, shown)
	}
	isOnPick := func(r remark.Remark) bool { return r.Code == spectrum.Picked } // the page says that itself
	s.Notes = x.messages(slices.DeleteFunc(file.Remarks, isOnPick))
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(s)
}

func picked(file *spectrum.File) (scans []measured.Scan, err error) {
	for one, err := range file.Spectra() {
		if err != nil {
			return nil, err
		}
		scans = append(scans, one)
	}
	return scans, nil
}

func (x *exchange) show(one *measured.Scan) (shownSpectrum, error) {
	shown := shownSpectrum{ID: one.ID, Mode: modeOf(one), Peaks: points{}, Profile: points{}}
	if len(one.MZ) > maxPeaks {
		return shown, errors.New("the mean has more than the page's limit of a million points; pick a shorter range")
	}
	prepared, err := measured.Prepare(x.ctx, one)
	if err != nil {
		return shown, err
	}
	if minutes := one.RT / 60; one.ID != "" && !math.IsNaN(minutes) {
		shown.Minutes = &minutes
	}
	for i, peak := range prepared.Peaks {
		if !prepared.IsNoise(i) {
			shown.Peaks = append(shown.Peaks, [2]float64{peak.MZ, prepared.TopOf(i)})
		}
	}
	for _, point := range prepared.Profile {
		shown.Profile = append(shown.Profile, [2]float64{point.MZ, point.Height})
	}
	shown.Text, err = peakList(one)
	return shown, err
}

// peakList writes each number with all the digits that it needs to be read back the same.
func peakList(one *measured.Scan) (string, error) {
	scanned, err := spectrum.ScannedLine(one)
	text := []byte(scanned + "m/z\tintensity\n")
	for i, mz := range one.MZ {
		text = append(strconv.AppendFloat(text, mz, 'g', -1, 64), '\t')
		text = append(strconv.AppendFloat(text, one.Intensity[i], 'g', -1, 64), '\n')
	}
	return string(text), err
}
