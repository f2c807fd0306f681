package web

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/isopeak/isopeak/internal/app/batch"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// mostShown is how many rows the page gets to leaf through, in about 10 MB. The CSV has all.
const mostShown = 50_000

// listPeaks answers with every row's peaks, as isopeak batch does.
func (b *board) listPeaks(x *exchange) error {
	kind, usual := x.takeLast("sticks"), x.takeAutoWidth()
	x.params = append(x.params, usual...)
	var err error
	if x.params, err = x.forSticks(kind); err != nil {
		return err
	}
	return b.answerList(x, wholeBody, options.ForPeaks, func(table *batch.Table, log *listLog, out io.Writer) (err error) {
		if table.List.IsFASTA && table.Job.IsFine() && !table.Job.HasCutOff() {
			note := remark.Notef("nominal-for-fasta", "FASTA gets nominal peaks; for the fine structure, give a cut-off")
			log.Notes = append(log.Notes, x.messages([]remark.Remark{note})...)
			if table.Job, err = append(x.params, [2]string{"nominal", "true"}).job(x.ctx, options.ForPeaks, 1); err != nil {
				return err
			}
		}
		w := tabular.NewWriter(out, tabular.CSV, table.Header(), 1)
		if log.Rows, err = table.Write(w); err != nil {
			return err
		}
		return w.Close()
	})
}

// listMasses answers with the masses of every row's ions.
func (b *board) listMasses(x *exchange) error {
	return b.answerList(x, wholeBody, options.Abundances|options.Ions, func(table *batch.Table, log *listLog, out io.Writer) (err error) {
		w := tabular.NewWriter(out, tabular.CSV, batch.MassColumns, 1)
		shown := slices.Clone(batch.MassColumns)
		log.Rows, err = table.Masses(func(rows tabular.Block) error {
			if log.Ions += rows.Len(); log.Ions <= mostShown {
				shown.Append(rows, 0)
			}
			return w.Write(rows)
		})
		if err != nil {
			return err
		}
		log.Shown = inJSON(shown)
		return w.Close()
	})
}

// screenList answers as isopeak match --list does. The body is the list, of list-bytes, and then the spectra.
func (b *board) screenList(x *exchange) error {
	size, err := strconv.ParseInt(x.takeLast("list-bytes"), 10, 64)
	if err != nil || size < 0 {
		return errors.New("list-bytes must give the list's length")
	} else if size > maxList {
		return errLargeList
	}
	return b.answerList(x, size, options.ForMatch, func(table *batch.Table, log *listLog, out io.Writer) (err error) {
		var ranking *job.Ranking
		if ranking, log.Rows, err = table.Suspects(); err != nil {
			return err
		}
		if len(ranking.Candidates) == 0 {
			return errors.New("the list has no row to look for")
		}
		spectra, err := x.spectra()
		if err == nil {
			err = table.Job.MatchFile(ranking, spectra)
		}
		if err != nil {
			return fmt.Errorf("the spectra cannot be searched: %w", err)
		}
		log.Ions, log.Summary, log.SearchNotes = len(ranking.Fits), ranking.Summary(), x.messages(ranking.Remarks)
		log.Shown = inJSON(shownFits(*ranking))
		return tabular.WriteAll(out, tabular.CSV, screeningOf(ranking))
	})
}

func screeningOf(r *job.Ranking) tabular.Block {
	rows, _ := report.Screening{Rankings: []*job.Ranking{r}}.Table() // only chosen columns and peaks can fail
	return rows
}

// shownFits has the best rows, and the prefix with which each one's molecule can be read outside its list.
func shownFits(r job.Ranking) tabular.Block {
	r.Fits = r.Fits[:min(len(r.Fits), mostShown)]
	prefixes := tabular.Column{Name: "prefix", Kind: tabular.Text}
	for _, f := range r.Fits {
		prefixes.Texts = append(prefixes.Texts, r.Candidates[f.Candidate].Prefix)
	}
	return append(screeningOf(&r), prefixes)
}
