package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// defaultTimeWindow is how many seconds a retention time may have drifted, either way.
const defaultTimeWindow = 30

// A matchRun is one run of match: its own flags, and the files that it searches.
type matchRun struct {
	*app
	listPath   string
	list       *listFlags
	timeWindow float64 // in seconds
	columns    []string

	paths []string
}

func (m *matchRun) hasSeveralFiles() bool { return len(m.paths) > 1 }

func (m *matchRun) matchMolecules(args []string) error {
	j, err := m.job()
	if err != nil {
		return err
	}
	texts, err := m.moleculeTexts(args)
	if err != nil {
		return err
	}
	ranking, err := j.Candidates(texts)
	if err != nil {
		return pointToList(err, args, "isopeak match "+syntax.Printable(m.paths[0])+" --list")
	}
	return m.rank(j, ranking)
}

func (m *matchRun) matchList() error {
	j, err := m.job()
	if err != nil {
		return err
	}
	for _, path := range m.paths[1:] {
		if _, err := os.Stat(path); err != nil && path != "-" && j.IsMolecule(path) {
			return options.Usagef("give molecules or --list, not both")
		}
	}
	suspects, listErr := m.readSuspects(j, m.listPath, m.list, m.paths...)
	if suspects == nil {
		return listErr
	}
	suspects.TimeWindow = m.timeWindow
	if err := m.rank(j, suspects); err != nil {
		return err
	}
	return listErr
}

// settleTimeUnit reads the runs once more, if only their times can tell the unit of the list's.
func (m *matchRun) settleTimeUnit(j *job.Job, suspects *job.Ranking) error {
	if !suspects.LacksTimeUnit() {
		return nil
	}
	var runs [][2]float64
	for _, path := range m.paths {
		if info, err := os.Stat(path); path == "-" || err == nil && !info.Mode().IsRegular() && !info.IsDir() {
			return fmt.Errorf("the column %q may be in minutes or seconds, and %s cannot be read twice to tell; head it as in \"RT [min]\"",
				syntax.Clip(suspects.TimeHeading), inputName(path))
		}
		_ = m.readSpectra(path, func(file io.Reader) error { // the search reports a file's faults
			if times, isRun := j.RunTimes(file); isRun {
				runs = append(runs, times)
			}
			return nil
		})
	}
	if settled := suspects.SettleTimeUnit(runs); runs != nil {
		m.remarks([]remark.Remark{settled})
	}
	return nil
}

// rank scores the candidates against each file, and writes the result.
func (m *matchRun) rank(j *job.Job, candidates *job.Ranking) error {
	// A search may take minutes, so what can be checked comes first.
	format, err := m.outputFormat()
	if err != nil {
		return err
	}
	s := report.Screening{Rankings: []*job.Ranking{candidates}, NamesFiles: m.hasSeveralFiles(),
		EachPeak: j.EachPeak, Columns: m.columns, ForReading: format == tabular.Table}
	if j.HRMS && m.columns != nil {
		return options.Usagef("--columns and --hrms cannot be used together")
	}
	if _, err := s.Table(); err != nil {
		return options.Usagef("--columns: %w", err)
	}
	if err := m.settleTimeUnit(j, candidates); err != nil {
		return err
	}
	if s.Rankings, err = m.search(j, candidates); err != nil {
		return err
	}
	if err := m.writeResults(j, s); err != nil {
		return err
	}
	for _, r := range s.Rankings {
		if r.IsList || r.IsRun && len(r.Fits) > 1 {
			m.statusf("%s%s", m.prefixOf(r), r.Tally())
		}
	}
	if unread := len(m.paths) - len(s.Rankings); unread > 0 {
		fmt.Fprintf(os.Stderr, "isopeak: %d of %d files failed\n", unread, len(m.paths))
		return status(statusBadRows)
	}
	return nil
}

// search returns a ranking for each file. One of several that cannot be read is passed over, as a bad row is.
func (m *matchRun) search(j *job.Job, candidates *job.Ranking) (rankings []*job.Ranking, err error) {
	for _, path := range m.paths {
		r := candidates.For(path)
		err := m.readSpectra(path, func(file io.Reader) error { return j.MatchFile(r, file) })
		switch {
		case err == nil:
			m.tellRemarks(r)
			rankings = append(rankings, r)
		case !m.hasSeveralFiles() || m.list.log.strict || errors.As(err, new(options.UsageError)):
			return nil, err
		default:
			fmt.Fprintln(os.Stderr, "isopeak:", options.MessageOf(err).Write(m.spell))
		}
	}
	if rankings == nil {
		return nil, fmt.Errorf("all %d files failed", len(m.paths))
	}
	return rankings, nil
}

// prefixOf starts a message on one of several files.
func (m *matchRun) prefixOf(r *job.Ranking) string {
	if !m.hasSeveralFiles() {
		return ""
	}
	return inputName(r.File) + ": "
}

func (m *matchRun) tellRemarks(r *job.Ranking) {
	remarks := slices.Clone(r.Remarks)
	for i := range remarks {
		remarks[i].Text = m.prefixOf(r) + remarks[i].Text
	}
	m.remarks(remarks)
}

func (m *matchRun) writeResults(j *job.Job, s report.Screening) error {
	if m.plot != "" {
		if err := m.plotBest(j, s.Rankings); err != nil {
			return err
		}
	}
	if j.HRMS {
		return m.writeHRMS(s)
	}
	table, err := s.Table()
	if err != nil {
		return err
	}
	return m.writeBlock(table)
}

func (m *matchRun) plotBest(j *job.Job, rankings []*job.Ranking) error {
	best := rankings[0]
	for _, r := range rankings {
		if r.Fits[0].Score > best.Fits[0].Score {
			best = r
		}
	}
	if best.IsList {
		m.notef("plot-shows", "%sthe picture shows the best hit, %s", m.prefixOf(best), best.BestName())
	}
	return m.writePlot(report.MatchPicture(j, best))
}

func (m *matchRun) writeHRMS(s report.Screening) error {
	var lines []string
	for _, r := range s.Rankings {
		lines = append(lines, r.HRMSLines()...)
		m.tellRemarks(r)
	}
	if m.hasSeveralFiles() {
		return m.writeBlock(s.HRMS())
	}
	if m.format != "" {
		m.warnf("option-ignored", "{format} does nothing with {hrms}, which writes plain lines")
	}
	return m.write(m.output, func(out io.Writer) error {
		_, err := io.WriteString(out, strings.Join(append(lines, ""), "\n"))
		return err
	})
}
