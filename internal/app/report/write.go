package report

import (
	"cmp"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// WritePeaks fills and closes a table with the job's Header, and tells progress how
// far it is.
func WritePeaks(table *tabular.Writer, j *job.Job, ions []*isopeak.Molecule, progress func(done, total int)) error {
	// One block is written while the engine fills the other.
	filling, writing := Header(j), Header(j)
	lastWrite := make(chan error, 1)
	lastWrite <- nil
	done := 0
	err := j.Stream(new(job.Worker), ions, func(part job.Part, total int) error {
		progress(done, total)
		done += part.Len()
		filling.Clear()
		AppendPeaks(filling, part, 0, part.Len())
		err := <-lastWrite
		filling, writing = writing, filling
		switch {
		case err != nil:
			lastWrite <- err
		case j.Query.Threads == 1 || done == total:
			lastWrite <- table.Write(writing)
		default:
			go func(b tabular.Block) { lastWrite <- table.Write(b) }(writing)
		}
		return err
	})
	if err := cmp.Or(err, <-lastWrite); err != nil {
		return err
	}
	return table.Close()
}
