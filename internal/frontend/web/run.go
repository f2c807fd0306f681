package web

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/spectrum"
)

// A searched run is what the page keeps of a large file, so that it is not sent again at each zoom.
type searched struct {
	Fits     json.RawMessage `json:"fits"`
	Notes    []said          `json:"notes"`
	Scan     string          `json:"scan"`
	Spectrum string          `json:"spectrum"` // the best candidate's, as a peak list
	Scanned  string          `json:"scanned"`  // a first line for that list, with its windows, analyzer and voltage
}

// searchRun ranks a molecule and other candidates over a whole run.
func searchRun(x *exchange) error {
	texts, err := x.takeMolecules(1)
	if err != nil {
		return err
	}
	texts = x.takeCandidates(texts[0])
	j, err := x.candidatesJob(x.ctx, options.ForMatch, texts)
	if err != nil {
		return err
	}
	ranking, err := x.match(j, texts)
	if err != nil {
		return err
	}
	_, best := ranking.Best()
	if best.Measured == nil {
		return errors.New("no spectrum of the run has any of the ions; check the molecule and its adduct")
	}
	scanned, err := spectrum.ScannedLine((*measured.Scan)(best.Measured))
	if err != nil {
		return err
	}
	var peaks strings.Builder
	for i, mz := range best.Measured.MZ {
		fmt.Fprintln(&peaks, mz, best.Measured.Intensity[i])
	}
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(searched{inJSON(report.Fits(ranking)), x.messages(j.Remarks, ranking.Remarks), best.Measured.ID, peaks.String(), scanned})
}
