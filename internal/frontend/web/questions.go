package web

import (
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/figure"
	"github.com/isopeak/isopeak/internal/write/tabular"
	"github.com/isopeak/isopeak/internal/write/thin"
)

// questionsPath starts the routes of the page's questions about a spectrum or a run, which is their body.
const questionsPath = "/ask/"

// questionControls are the labels of the questions' controls, by the options that they set.
var questionControls = map[string]string{
	"adduct": "Adduct or charge", "charge": "Adduct or charge", "abundance": "Enrichment",
	"resolution": "Resolving power", "fwhm": "Peak width", "analyzer": "Analyzer", "ppm": "Tolerance",
	"atoms": "Atoms", "label": "Label", "sites": "Sites", "min-labels": "Count every species",
	"polarity": "Polarity", "averagine": "Kind of molecule",
}

// An outcome is what a question finds.
type outcome struct {
	sentence string
	hrms     []string
	remarks  []chem.Remark
	picture  *thin.Picture // or nil
	table    tabular.Block
}

// An answer is an outcome for the page. It holds the downloads too, so that a run is read once, and they cannot differ from what is shown.
type answer struct {
	Sentence string          `json:"sentence"`
	HRMS     []string        `json:"hrms"`
	Notes    []said          `json:"notes"`
	SVG      string          `json:"svg"`
	Rows     json.RawMessage `json:"rows"`
	CSV      string          `json:"csv"`
}

// question makes the route of a question that takes some options, and at most so many molecules.
func question(scope options.Scope, molecules int, work func(*exchange, task) (outcome, error)) route {
	return route{http.MethodPost, func(x *exchange) error {
		t, err := x.task(scope, molecules)
		if err != nil {
			return err
		}
		o, err := work(x, t)
		if err != nil {
			return err
		}
		if t.job.Instrument.IsSet() {
			o.remarks = append(o.remarks, remark.Notef("fixed-width", "the answer is held to the peaks' width under “Instrument”; with none, the spectrum decides it"))
		}
		return x.writeAnswer(t.job, o)
	}}
}

func (x *exchange) writeAnswer(j *job.Job, o outcome) error {
	var svg, csv strings.Builder
	if o.picture != nil {
		if err := figure.Write(&svg, "svg", o.picture); err != nil {
			return err
		}
	}
	if err := tabular.WriteAll(&csv, tabular.CSV, o.table); err != nil {
		return err
	}
	remarks := slices.Concat(j.Remarks, o.remarks)
	warningsFirst := slices.Concat(slices.DeleteFunc(slices.Clone(remarks), func(r chem.Remark) bool { return !isWarning(r) }), remarks)
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(answer{o.sentence, o.hrms, x.messages(warningsFirst), svg.String(), inJSON(o.table), csv.String()})
}

func isWarning(r chem.Remark) bool { return r.Kind == remark.Warning }

// checkFormula ranks a molecule and any other candidates.
func checkFormula(x *exchange, t task) (outcome, error) {
	ranking, err := x.match(t.job, t.texts)
	if err != nil {
		return outcome{}, err
	}
	table, err := report.Screening{Rankings: []*job.Ranking{ranking}}.Table()
	if err != nil {
		return outcome{}, err
	}
	o := outcome{sentence: rankingInWords(ranking, len(t.job.Ions) > 1), hrms: ranking.HRMSLines(), table: table}
	o.remarks = slices.DeleteFunc(ranking.Remarks, func(r chem.Remark) bool { return r.Code == "no-hrms-line" }) // the sentence says why
	if _, best := ranking.Best(); best.Measured != nil {
		o.picture = report.MatchPicture(t.job, ranking)
	}
	return o, nil
}

// nameThePeak finds the formulas of the peak at mz.
func nameThePeak(x *exchange) error {
	search, err := job.NewSearch(x.takeLast("mz"))
	if err != nil {
		return err
	}
	return question(options.ForFind, 0, func(x *exchange, t task) (outcome, error) {
		if err := x.readSpectrumFor(t.job, search); err != nil {
			return outcome{}, err
		}
		findings, err := t.job.Find(search)
		if err != nil {
			return outcome{}, err
		}
		o := outcome{sentence: findingsInWords(search.Measured, findings), remarks: search.Remarks, table: report.Findings(findings)}
		if len(findings) > 0 {
			o.picture = report.FindPicture(t.job, search, findings[0])
		}
		return o, nil
	}).answer(x)
}

// listTheMasses deconvolves.
func listTheMasses(x *exchange, t task) (outcome, error) {
	d, err := x.deconvolve(t.job)
	if err != nil {
		return outcome{}, err
	}
	o := outcome{sentence: massesInWords(d), remarks: d.Remarks, table: report.Deconvolved(d)}
	if len(d.Masses) > 0 {
		o.picture = report.DeconvolutionPicture(t.job, d)
	}
	return o, nil
}

// fitTheShares fits a label, or with none the candidates.
func fitTheShares(x *exchange, t task) (outcome, error) {
	if t.job.Label == "" && len(t.texts)*max(1, len(t.job.Ions)) < 2 {
		return outcome{}, errors.New("shares need two ions or more; list other candidates")
	}
	f, err := x.fit(t.job, t.texts)
	if err != nil {
		return outcome{}, err
	}
	return outcome{sentence: fittingInWords(t.job, f), remarks: f.Remarks, picture: report.FitPicture(t.job, f), table: report.Shares(t.job, f)}, nil
}
