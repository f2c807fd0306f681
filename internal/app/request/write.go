package request

import (
	"cmp"
	"io"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// WritePeaks writes the table of the ions' peaks, and tells progress how far it is.
func (j *Job) WritePeaks(out io.Writer, format tabular.Format, w *Worker, ions []*isopeak.Molecule, progress func(done, total int)) error {
	table, done := tabular.NewWriter(out, format, j.Header(), j.Threads()), 0
	// One block is written while the engine fills the other.
	filling, writing, written := j.Header(), j.Header(), make(chan error, 1)
	written <- nil
	err := j.Stream(w, ions, func(part Part, total int) error {
		progress(done, total)
		done += part.Len()
		filling.Clear()
		part.AppendTo(filling, 0, part.Len())
		err := <-written
		switch filling, writing = writing, filling; {
		case err != nil:
			written <- err
		case j.Threads() == 1 || done == total:
			written <- table.Write(writing)
		default:
			go func(b tabular.Block) { written <- table.Write(b) }(writing)
		}
		return err
	})
	if err = cmp.Or(err, <-written); err != nil {
		return err
	}
	return table.Close()
}
