package compounds

import (
	"cmp"
	"io"
	"strings"
	"unicode"

	"github.com/isopeak/isopeak/internal/read/sheet"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

func isRemark(line string) bool { return strings.HasPrefix(line, ";") || strings.HasPrefix(line, "#") }

// A fasta has read one line past each record.
type fasta struct {
	rows   *sheet.Reader
	prefix string
	kept   int
	next   sheet.Row
	err    error
}

func (r *Reader) openFASTA(o Options, start []sheet.Row) error {
	if o.Formula+o.Name+o.Adduct+o.Charge != "" {
		return fault.New("no-column", "this is a FASTA file, which has no columns to name")
	}
	for _, heading := range o.Keep {
		if r.Kept = append(r.Kept, "description"); sheet.Word(heading) != "description" {
			return fault.New("no-column", "a FASTA file has no column %q; only its description can be kept", syntax.Clip(heading))
		}
	}
	if letters, kinds := bases(start); o.Sequence == "" && letters > 0 {
		const advice = "the sequences hold only letters of nucleic acids; give {sequence=dna}, rna or peptide"
		if letters >= 12 && kinds >= 3 {
			return fault.New("sequence-kind", advice)
		}
		r.Remarks = append(r.Remarks, remark.Warnf("sequence-kind", "they are read as peptides, but "+advice))
	}
	f := &fasta{rows: r.rows, prefix: cmp.Or(o.Sequence, "peptide") + ":", kept: len(o.Keep)}
	for r.read = f.read; f.err == nil && !strings.HasPrefix(f.next.Cell(0), ">"); {
		f.next, f.err = r.rows.Read(nil)
	}
	return nil
}

// bases counts the letters of some lines, and their kinds, if nearly all could be
// bases. The few others may be ambiguity codes.
func bases(lines []sheet.Row) (letters, kinds int) {
	var text strings.Builder
	for _, row := range lines {
		if line := row.Cell(0); !isRemark(line) && line[0] != '>' {
			text.WriteString(strings.ToUpper(strings.Join(strings.Fields(line), "")))
		}
	}
	for _, base := range "ACGTUN" {
		n := strings.Count(text.String(), string(base))
		letters, kinds = letters+n, kinds+min(n, 1)
	}
	if letters*100 < text.Len()*95 {
		return 0, 0
	}
	return letters, kinds
}

func (f *fasta) read(e *Entry) error {
	if f.err != nil {
		return f.err
	}
	title := strings.TrimSpace(f.next.Cell(0)[1:])
	e.Line, e.Name, e.Prefix = f.next.Line, title, f.prefix
	if end := strings.IndexFunc(title, unicode.IsSpace); end >= 0 {
		e.Name = title[:end]
	}
	for range f.kept {
		e.Kept = append(e.Kept, strings.TrimSpace(title[len(e.Name):]))
	}
	var sequence strings.Builder
	for {
		if f.next, f.err = f.rows.Read(f.next.Cells); f.err != nil || f.next.Cell(0)[0] == '>' {
			break
		}
		if line := f.next.Cell(0); !isRemark(line) && sequence.Len() <= syntax.MaxLength { // the parser names the limit
			for part := range strings.FieldsSeq(line) {
				sequence.WriteString(part)
			}
		}
	}
	e.Molecule = strings.TrimSuffix(sequence.String(), "*") // a stop codon
	if f.err == io.EOF {
		return nil
	}
	return f.err
}
