package web

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/read/spectrum"
)

// contents are what a file offers to pick from: a run's chromatogram, or else its records.
type contents struct {
	Searched int      `json:"searched"` // how many spectra a question about the whole file looks at
	Traces   []trace  `json:"traces"`
	Records  []record `json:"records"`
}

// A trace is the total ion current of one mode, by the minute.
type trace struct {
	Mode   string `json:"mode"`
	Points points `json:"points"`
}

type record struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// mostRecords is what a menu can hold. A later record is picked by its number or title.
const mostRecords = 2000

// survey reads a whole file, and returns its strongest spectrum, if any is searched unasked.
func (c *contents) survey(ctx context.Context, file *spectrum.File) (strongest []measured.Scan, err error) {
	count := 0
	isLibrary := false // its records may have times, which make no chromatogram
	file.Met = func(s *scan.Scan) {
		count++
		isLibrary = isLibrary || s.Field("record") != ""
		if s.Length > 0 && len(c.Records) < mostRecords {
			c.Records = append(c.Records, record{s.ID, s.Name()})
		}
	}
	greatest := 0.0
	for one, err := range file.Spectra() {
		if errors.Is(err, spectrum.ErrNoneToPick) && len(c.Records) > 0 {
			break
		}
		if err != nil {
			return nil, err
		}
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		total := totalCurrent(&one)
		if c.Searched++; c.Searched == 1 || total > greatest {
			strongest, greatest = []measured.Scan{one}, total
		}
		c.addToTrace(&one, total)
	}
	if isLibrary || !c.spansTime() {
		c.Traces = nil
	}
	if c.Traces != nil || count < 2 {
		c.Records = nil
	}
	return strongest, nil
}

// totalCurrent leaves out any value that is no height, which is refused if its scan is picked.
func totalCurrent(one *measured.Scan) (total float64) {
	for _, height := range one.Intensity {
		if height > 0 && height < measured.MaxValue {
			total += height
		}
	}
	return total
}

func (c *contents) addToTrace(one *measured.Scan, total float64) {
	if math.IsNaN(one.RT) {
		return
	}
	mode := modeOf(one)
	i := slices.IndexFunc(c.Traces, func(t trace) bool { return t.Mode == mode })
	if i < 0 {
		i, c.Traces = len(c.Traces), append(c.Traces, trace{Mode: mode})
	}
	c.Traces[i].Points = append(c.Traces[i].Points, [2]float64{one.RT / 60, total})
}

func (c *contents) spansTime() bool {
	return slices.ContainsFunc(c.Traces, func(t trace) bool { return t.Points[0][0] != t.Points[len(t.Points)-1][0] })
}

// modeOf names what sets apart the spectra that a run has at one time. It may be empty.
func modeOf(one *measured.Scan) string {
	var parts []string
	if one.Polarity != 0 {
		parts = append(parts, spectrum.SignName(one.Polarity)+" ions")
	}
	if one.CompensationVoltage != 0 {
		parts = append(parts, fmt.Sprintf("FAIMS at %g V", one.CompensationVoltage))
	}
	return strings.Join(parts, ", ")
}
