package cli

import (
	"os"
	"sync/atomic"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// A progress shows a bar on a terminal, once a run has taken a while. A nil
// progress shows nothing.
type progress struct {
	label string
	start time.Time
	bars  *mpb.Progress
	bar   *mpb.Bar
}

func (a *app) progress(label string) *progress {
	if isStandard(a.output) && isTerminal(os.Stdout) { // the rows would run through the bar
		return nil
	}
	return a.progressBeforeOutput(label)
}

// progressBeforeOutput is for work that has ended before anything is written.
func (a *app) progressBeforeOutput(label string) *progress {
	if a.quiet || !isTerminal(os.Stderr) {
		return nil
	}
	return &progress{label: label, start: time.Now()}
}

// set shows how much is done. total is 0 if it is not known.
func (p *progress) set(done, total int64) {
	const patience = 300 * time.Millisecond
	if p == nil || p.bar == nil && time.Since(p.start) < patience {
		return
	}
	if p.bar == nil {
		p.bars = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(40))
		style, share := mpb.BarFillerBuilder(mpb.BarStyle()), decor.Percentage(decor.WC{W: 5})
		if total == 0 {
			style, share = mpb.SpinnerStyle().PositionLeft(), decor.Name("")
		}
		p.bar = p.bars.New(total, style, mpb.BarRemoveOnComplete(), mpb.PrependDecorators(decor.Name(p.label+" ")),
			mpb.AppendDecorators(share, decor.NewElapsed(decor.ET_STYLE_GO, p.start, decor.WC{W: 6})))
	}
	p.bar.SetCurrent(done)
}

// end removes the bar.
func (p *progress) end() {
	if p != nil && p.bar != nil {
		p.bar.Abort(true)
		p.bars.Wait()
		p.bar = nil
	}
}

// A countingReader knows how much of a file has been read.
type countingReader struct {
	file   *os.File
	read   atomic.Int64
	onRead func() // may be nil
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.file.Read(p)
	c.read.Add(int64(n))
	if c.onRead != nil {
		c.onRead()
	}
	return n, err
}

// size is the file's, or 0 if that says nothing of the work that is left.
func (c *countingReader) size() int64 {
	if info, err := c.file.Stat(); err == nil && info.Mode().IsRegular() && info.Size() > c.read.Load() {
		return info.Size() + 1 // a full bar would vanish before the last rows
	}
	return 0
}
