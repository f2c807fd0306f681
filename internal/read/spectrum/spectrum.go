// Package spectrum reads measured spectra. It tells a file's format, and picks the
// spectra that a user asks for among its scans.
package spectrum

import (
	"fmt"
	"io"
	"iter"
	"math"
	"slices"

	"github.com/isopeak/isopeak/internal/measured"
	"github.com/isopeak/isopeak/internal/read/brukerascii"
	"github.com/isopeak/isopeak/internal/read/filetype"
	"github.com/isopeak/isopeak/internal/read/jcamp"
	"github.com/isopeak/isopeak/internal/read/massbank"
	"github.com/isopeak/isopeak/internal/read/mgf"
	"github.com/isopeak/isopeak/internal/read/msp"
	"github.com/isopeak/isopeak/internal/read/mzml"
	"github.com/isopeak/isopeak/internal/read/mzxml"
	"github.com/isopeak/isopeak/internal/read/scan"
	"github.com/isopeak/isopeak/internal/read/sirius"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/fault"
	"github.com/isopeak/isopeak/internal/text/remark"
)

// A Pick names spectra by their scan or their time. With neither, it is all of level 1.
type Pick struct {
	Scan     string // an id, a field of one, the scan number in it, or a record's title
	Time     string // such as 90s, for the nearest of level 1, or 1.5..2min, for their mean
	Polarity int    // the sign of the ions, or 0 for any

	// Ions gives the m/z that are wanted, or is nil. A time then picks scans that cover them.
	// It is called only where a run leaves a choice, but then often.
	Ions         func() []float64
	AreIonsApart bool    // each may have a spectrum of its own; or else windows are stitched to hold them all
	LabelReach   float64 // how far above an ion its labelled forms may lie, in m/z

	MaxPoints int // a longer spectrum is refused; 50 million by default
	Threads   int // that read a whole run; with 0 or 1, the caller's alone does
}

const defaultMaxPoints = 50_000_000

// The errors that another Pick would avoid.
var (
	ErrSeveral    = fault.New("several-spectra", "the file holds several spectra; pick one with {scan} or {rt}")
	ErrNoTimes    = fault.New("no-times", "no spectrum of MS level 1 has a time; pick one with {scan}")
	ErrOutsideRun = fault.New("outside-run", "the time is outside the run")
	ErrNoneToPick = fault.New("none-to-pick", "the file holds no spectrum that is picked unasked; pick one with {scan}")
)

// Picked is the code of the note that says which spectrum was used.
const Picked = "spectrum-picked"

// A File is read once, by Spectra or One.
type File struct {
	Remarks []remark.Remark // for the user; they are complete once the file is read

	// Experiments are those of the spectra that were decoded.
	Experiments Experiments

	// Met, if it is set, is told of each scan that is read, whether or not that is picked.
	Met func(*scan.Scan)

	pick  Pick
	text  *textfile.File
	scans scan.Stream // nil for a peak list

	count       int // of the scans so far
	first, last string
	firstScan   *scan.Scan
	doubts      int // the scans whose count of peaks was warned of
	expansion   scan.Expansion

	mended map[windowsKey][][2]float64 // the declared windows that points have contradicted
	picks  map[string][]string         // for the text of each note on a spectrum, the ids that it is about
}

// Open tells the format from the content.
func Open(r io.Reader, pick Pick) (*File, error) {
	in, err := textfile.Open(r)
	if err != nil {
		return nil, err
	}
	if pick.MaxPoints == 0 {
		pick.MaxPoints = defaultMaxPoints
	}
	if in.Format != filetype.MzML && in.Format != filetype.XML && in.Format != filetype.MzXML {
		pick.Threads = 1 // only those have arrays to decode
	}
	f := &File{pick: pick, text: in, Experiments: Experiments{}, mended: map[windowsKey][][2]float64{}, picks: map[string][]string{}}
	switch in.Format {
	case filetype.MzML, filetype.XML: // the root may lie beyond the start
		f.scans = mzml.Scans(in)
	case filetype.MzXML:
		f.scans = mzxml.Scans(in)
	case filetype.JCAMP:
		f.scans = jcamp.Scans(in)
	case filetype.MGF:
		f.scans = mgf.Scans(in)
	case filetype.MSP:
		f.scans = msp.Scans(in)
	case filetype.MassBank:
		f.scans = massbank.Scans(in)
	case filetype.SIRIUS:
		f.scans = sirius.Scans(in)
	case filetype.BrukerASCII:
		f.scans = brukerascii.Scans(in)
	case filetype.Plain, filetype.Zip:
		if pick.Scan != "" || pick.Time != "" {
			return nil, fault.New("nothing-to-pick", "a scan or a time picks from a file of several spectra, but this is a peak list")
		}
	default:
		return nil, in.Format.Refuse()
	}
	return f, nil
}

// IsRun reports whether a file that has been read was searched whole, for want of a pick.
func (f *File) IsRun() bool { return f.count > 1 && f.pick.Scan == "" && f.pick.Time == "" }

// Spectra yields what the pick asks for: at least one spectrum, or an error. With no
// polarity, a time gives one of each sign that the run has, the nearest first. It gives one
// for each FAIMS voltage too.
func (f *File) Spectra() iter.Seq2[measured.Scan, error] {
	return func(yield func(measured.Scan, error) bool) {
		emit := func(s measured.Scan) bool { return yield(s, nil) }
		var err error
		switch {
		case f.scans == nil:
			err = f.list(emit)
		case f.pick.Scan != "":
			err = f.byName(emit)
		case f.pick.Time != "":
			err = f.byTime(emit)
		default:
			err = f.whole(emit)
		}
		if err != nil {
			yield(measured.Scan{}, err)
		}
	}
}

// One returns the spectrum of a pick that leaves no choice.
func (f *File) One() (one measured.Scan, err error) {
	found := 0
	for s, err := range f.Spectra() {
		switch found++; {
		case err != nil:
			return one, err
		case f.pick.Time != "":
			f.warnOfOtherVoltages(&s)
			return s, nil
		case found > 1:
			return measured.Scan{}, fault.Errorf(ErrSeveral, "the file holds several spectra, starting with %q", f.first)
		}
		one = s
	}
	return one, nil
}

// warnOfOtherVoltages is for a caller who gets only one voltage's spectrum, and may not know of the others.
func (f *File) warnOfOtherVoltages(s *measured.Scan) {
	for e := range f.Experiments {
		if e.Polarity == s.Polarity && e.CompensationVoltage != s.CompensationVoltage {
			f.noteOnce(remark.Warnf("other-voltages", "the spectrum is that of FAIMS at %g V, and the run's other voltages show other ions; pick those with {scan}", s.CompensationVoltage))
		}
	}
}

// RemarksOn leaves out the notes on the spectra that were yielded but not used.
func (f *File) RemarksOn(usedIDs ...string) []remark.Remark {
	return slices.DeleteFunc(slices.Clone(f.Remarks), func(r remark.Remark) bool {
		ids, isOnSpectrum := f.picks[r.Text]
		return isOnSpectrum && !slices.ContainsFunc(ids, func(id string) bool { return slices.Contains(usedIDs, id) })
	})
}

func (f *File) addPick(s *measured.Scan, note remark.Remark) {
	f.Remarks = append(f.Remarks, note)
	f.picks[note.Text] = append(f.picks[note.Text], s.ID)
}

func (f *File) list(emit func(measured.Scan) bool) error {
	about, err := readScanned(f.text.Reader)
	if err != nil {
		return err
	}
	s, remarks, err := readList(f.text, heightColumn)
	if err == nil {
		about.describe(&s)
		f.Remarks = append(f.Remarks, remarks...)
		emit(s)
	}
	return err
}

// counted is the file's scans, which it counts.
func (f *File) counted(yield func(*scan.Scan, error) bool) {
	for s, err := range f.scans {
		if err == nil {
			f.count++
			f.last = s.Name()
		}
		if err == nil && f.Met != nil {
			f.Met(s)
		}
		if err == nil && s.Length == 0 { // it is passed over, and never decoded
			f.warnOfCount(s)
		}
		if err == nil && f.count == 1 {
			f.first, f.firstScan = f.last, s
		}
		if !yield(s, err) {
			return
		}
	}
}

func (f *File) content() string {
	switch f.count {
	case 0:
		return "the file holds no spectrum"
	case 1:
		return fmt.Sprintf("the file holds only %q", f.first)
	}
	return fmt.Sprintf("the file holds %d spectra, from %q to %q", f.count, f.first, f.last)
}

func (f *File) isOtherSign(s *scan.Scan) bool { return s.Polarity*f.pick.Polarity < 0 }

// SignName is "positive" or "negative".
func SignName(polarity int) string {
	if polarity < 0 {
		return "negative"
	}
	return "positive"
}

// use passes on the one frame that a pick has led to, and says which that is.
func (f *File) use(slices frame, emit func(measured.Scan) bool) (more bool, err error) {
	s, err := f.decode(slices)
	if err != nil {
		return false, err
	}
	f.notePicked(slices, &s)
	return emit(s), nil
}

func (f *File) notePicked(slices frame, s *measured.Scan) {
	first := slices[0]
	note := remark.Notef(Picked, "the spectrum is %s%s", slices.name(), f.Experiments.Describe(s))
	if !math.IsNaN(s.RT) {
		note.Text += fmt.Sprintf(", at %.1f s (%.2f min)", s.RT, s.RT/60)
	}
	if slices.isSummed() {
		note.Text += ", summed over mobility"
	}
	f.addPick(s, note)
	if !first.IsSurvey {
		f.Remarks = append(f.Remarks, remark.Warnf("not-ms1", "%s is not of MS level 1, so it may lack isotope peaks", slices.name()))
	}
	f.warnOfSign(first, slices.name())
}

func (f *File) warnOfSign(s *scan.Scan, name string) {
	if f.isOtherSign(s) {
		f.Remarks = append(f.Remarks, OtherSign(name, s.Polarity))
	}
}

// OtherSign is the warning on a spectrum whose polarity is not that of the ions that are looked for.
func OtherSign(name string, polarity int) remark.Remark {
	return remark.Warnf("wrong-polarity", "%s holds %s ions, but %s ones are looked for", name, SignName(polarity), SignName(-polarity))
}

// whole passes on every survey of the wanted sign, or else a file's only scan.
func (f *File) whole(emit func(measured.Scan) bool) error {
	f.scans = scan.Ahead(f.scans, f.pick.Threads, func(s *scan.Scan) bool {
		return s.IsSurvey && !f.isOtherSign(s) && s.Length <= f.pick.MaxPoints
	})
	var held frame // the first, until it is known whether there are more
	used := 0
	send := func(slices frame) (bool, error) {
		s, err := f.decode(slices)
		f.Experiments[s.Experiment()] = true
		return err == nil && emit(s), err
	}
	for slices, err := range f.surveys {
		if err != nil {
			return err
		}
		if f.isOtherSign(slices[0]) {
			continue
		}
		if used++; used == 1 {
			held = slices
			continue
		}
		if used == 2 {
			if more, err := send(held); !more {
				return err
			}
		}
		if more, err := send(slices); !more {
			return err
		}
	}
	return f.finishWhole(used, held, emit)
}

func (f *File) finishWhole(used int, held frame, emit func(measured.Scan) bool) (err error) {
	switch {
	case used > 1:
		note := remark.Notef(Picked, "%d spectra are searched; each ion is shown where it is strongest, and its score is lowered for the many chances of a false match", used)
		f.Remarks = append(f.Remarks, note)
	case used == 1:
		_, err = f.use(held, emit)
	case f.count == 1:
		_, err = f.use(frame{f.firstScan}, emit)
	case f.count == 0:
		err = fault.New("no-peaks", "%s", f.content())
	case f.pick.Polarity != 0:
		err = fault.Errorf(ErrNoneToPick, "%s, but no %s one of MS level 1 with peaks", f.content(), SignName(f.pick.Polarity))
	default:
		err = fault.Errorf(ErrNoneToPick, "%s, but none of MS level 1 with peaks", f.content())
	}
	return err
}
