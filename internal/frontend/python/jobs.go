package python

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"strings"
	"sync"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/textfile"
	"github.com/isopeak/isopeak/internal/text/syntax"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

const (
	maxJobs       = 64      // more sets of options than a loop takes turns with
	maxOptionText = 1 << 10 // bytes; a longer text holds a file, whose job may be large
)

// A checkedJob has what every call with its options would otherwise work out again.
type checkedJob struct {
	job    *job.Job      // with no context
	arrays tabular.Block // the columns of its peaks, with no rows
	shown  []byte        // the job's Shown, in JSON
}

// A jobCache remembers checked jobs by their options' text. A loop repeats its options,
// and checking them costs as much as a small molecule's peaks. A job must follow from
// that text alone, so an option that is a file comes as the file's bytes.
type jobCache struct {
	mutex  sync.Mutex
	byText map[string]*checkedJob
}

var jobs = jobCache{byText: map[string]*checkedJob{}}

// get returns a job that others share.
func (c *jobCache) get(optionText string) (*checkedJob, error) {
	if len(optionText) > maxOptionText {
		return newJob(optionText)
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if j := c.byText[optionText]; j != nil {
		return j, nil
	}
	optionText = strings.Clone(optionText) // or it would hold on to a whole batch's request
	j, err := newJob(optionText)
	if err != nil {
		return nil, err
	}
	if len(c.byText) == maxJobs {
		clear(c.byText)
	}
	c.byText[optionText] = j
	return j, nil
}

func newJob(optionText string) (*checkedJob, error) {
	var o options.Options
	for optionText != "" {
		name, value, rest := cutOption(optionText)
		if err := set(&o, name, value); err != nil {
			return nil, err
		}
		optionText = rest
	}
	j, err := job.New(o)
	if err != nil {
		return nil, err
	}
	return &checkedJob{job: j, arrays: report.Arrays(j), shown: appendList(nil, j.Shown, appendText)}, nil
}

// set takes any option, since Python's signatures keep each call to its own. The
// value of a file's option is its bytes in hexadecimal, a space, and its name.
func set(o *options.Options, name, value string) error {
	if name != "elements" && name != "resolution-table" {
		return o.Set(options.Any, name, value)
	}
	digits, path, _ := strings.Cut(value, " ")
	data, err := hex.DecodeString(digits)
	switch file := bytes.NewReader(data); {
	case err != nil:
	case name == "elements":
		o.ElementsName = syntax.Printable(path)
		o.Elements, err = textfile.ReadAll(file, options.MaxElements)
	default:
		o.Instrument.Table, err = job.ReadResolutions(file)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", syntax.Printable(path), err)
	}
	return nil
}
