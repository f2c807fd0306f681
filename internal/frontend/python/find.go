package python

import (
	"cmp"
	"io"
	"slices"
	"strings"
	"unsafe"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/machine/scratch"
	"github.com/isopeak/isopeak/internal/text/fault"
)

// find takes a spectrum, or "" for none, an m/z, and whether that was a "text" or a "float".
func find(c call, r *Reply) error {
	search, err := job.NewSearch(c.args[1])
	if err != nil {
		return err
	}
	if path, isFile := strings.CutPrefix(c.args[0], inFile); isFile {
		err = c.readSpectra(path, func(file io.Reader) error { return c.job.ReadSpectrumFor(search, file) })
	} else if c.args[0] != "" {
		s := c.givenSpectrum(r, c.job.ProbeIons())
		search.Spectrum = &s
	}
	if err != nil {
		return err
	}
	findings, err := c.job.Find(search)
	for i, said := range search.Remarks {
		if said.Code == job.CoarseMZ && c.args[2] == "float" {
			search.Remarks[i].Text += `; a float drops its last zeros, so give a text with all the digits, as in "301.1400"`
		}
	}
	r.addRemarks(search.Remarks)
	r.addBlock(report.Findings(findings))
	r.addOrigins(slices.Repeat([]*isopeak.Spectrum{search.Spectrum}, len(findings)))
	return err
}

// compositions takes an m/z. Its counts have 32 bits, and go as pairs in words.
func compositions(c call, r *Reply) error {
	if err := c.job.CheckOneIon(); err != nil {
		return err
	}
	search, err := job.NewSearch(c.args[0])
	if err != nil {
		return err
	}
	var all isopeak.Compositions
	err = c.job.Compose(search, func(part *isopeak.Compositions, _ []float64) error {
		all.Ion, all.Atoms = part.Ion, part.Atoms
		const mostOff = 1.3 // of the estimate; a list that is nearer the limit is counted as it comes
		count := len(all.MZ) + len(part.MZ)
		if err := c.job.CheckTotal(max(count, int(float64(part.Estimate)/mostOff)), "compositions"); err != nil {
			return err
		}
		expected := min(part.Estimate, cmp.Or(c.job.Query.MaxPeaks, isopeak.DefaultMaxPeaks))
		if bytes := roomFor(max(count, expected)) * (8 + 4*len(part.Atoms)); count > cap(all.MZ) && !scratch.CanTake(bytes) {
			return fault.Errorf(isopeak.ErrSearchTooLarge, "the compositions need %.1f GB, which the system refuses", float64(bytes)/1e9)
		}
		all.Counts = appendExpecting(all.Counts, part.Counts, expected*len(part.Atoms))
		all.MZ = appendExpecting(all.MZ, part.MZ, expected)
		return nil
	})
	if err != nil {
		return err
	}
	all.Counts = slices.Grow(all.Counts, 1) // for an odd number of them
	r.addRemarks(search.Remarks)
	addArray(r, "mz", all.MZ)
	addArray(r, "counts", unsafe.Slice((*int)(unsafe.Pointer(unsafe.SliceData(all.Counts))), (len(all.Counts)+1)/2))
	r.head.Value = map[string]any{"ion": all.Ion, "atoms": append([]string{}, all.Atoms...)}
	return nil
}

// roomFor is half as many again as are expected, since a copy costs as much as the listing.
func roomFor(expected int) int { return expected * 3 / 2 }

func appendExpecting[T any](values, more []T, expected int) []T {
	if n := len(values) + len(more); n > cap(values) {
		values = append(scratch.Make[T](roomFor(max(n, expected)))[:0], values...)
	}
	return append(values, more...)
}
