package python

import (
	"errors"

	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/notation/series"
)

// expand takes a batch's texts, and gives their members, each with its text's position and its
// letters' values. A text that cannot be expanded has one empty member, with a fault.
func expand(c call, r *Reply) error {
	const mostMembers = 100 * series.MaxMembers // Python holds them all at once, in about a gigabyte
	x := c.job.NewExpansion()
	letters := report.WithLetters(nil, c.job.Series.Names())
	faults := map[int]*report.Fault{}
	var texts []string
	var positions []int
	for position, text := range c.args {
		members, err := x.Members(text)
		if err != nil {
			faults[len(texts)], members = faultOf(err, nil), []series.Member{{}}
		}
		for _, m := range members {
			texts, positions = append(texts, m.Text), append(positions, position)
			report.AppendValues(letters, m.Values, 1)
		}
		if len(texts)-position > mostMembers {
			return errors.New("the series make more than the limit of ten million molecules; narrow the ranges, or divide the list")
		}
		if err := c.job.Stopped(); err != nil {
			return err
		}
	}
	r.addRemarks(x.Remarks())
	r.addBlock(letters)
	r.addTexts("texts", texts)
	addArray(r, "positions", positions)
	r.head.Value = faults
	return nil
}

// massOfSeries replies with the command's table.
func massOfSeries(c call, r *Reply) error {
	b, remarks, err := report.Masses(c.job, c.args)
	r.addRemarks(remarks)
	r.addBlock(b)
	return err
}
