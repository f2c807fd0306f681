package report

import (
	"github.com/isopeak/isopeak/chem"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// Masses returns a row for each ion of each molecule, and the remarks on them.
func Masses(j *job.Job, texts []string) (b tabular.Block, remarks []chem.Remark, err error) {
	b = tabular.Block{
		{Name: "formula", Kind: tabular.Text},
		{Name: "charge", Kind: tabular.Int},
		{Name: "monoisotopic", Style: "%.6f"},
		{Name: "average", Style: "%.6f"},
		{Name: "most_abundant", Style: "%.6f"},
		{Name: "lightest", Style: "%.6f"},
		{Name: "ion", Kind: tabular.Text},
	}
	members, remarks, err := j.Members(texts)
	if err != nil {
		return nil, nil, err
	}
	letters := WithLetters(nil, j.Series.Names())
	for _, member := range members {
		subject, err := j.Read(member.Text)
		if err != nil {
			return nil, nil, j.AdviseSeries(member.Text, err)
		}
		remarks = append(remarks, subject.Remarks...)
		AppendValues(letters, member.Values, len(subject.Ions))
		for _, ion := range subject.Ions {
			tallest, err := j.MostAbundant(ion)
			if err != nil {
				return nil, nil, err
			}
			b.Add(ion.String(), ion.Charge(), ion.Monoisotopic(), ion.Average(), tallest, ion.Lightest(), ion.Ion())
		}
	}
	if len(j.Ions) <= 1 { // no column is needed to tell the ions apart
		b = b[:len(b)-1]
	}
	return append(b, letters...), remarks, nil
}
