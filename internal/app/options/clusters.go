package options

import (
	"fmt"
	"strings"

	"github.com/isopeak/isopeak"
	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

// shiftRange reads 2, M+2, -3..1 or M..M+2.
func shiftRange(text string) (r isopeak.ShiftRange, err error) {
	shift := func(text string) (int, error) {
		text = strings.TrimSpace(text)
		if text == "M" {
			return 0, nil
		}
		return number.Whole(strings.TrimPrefix(text, "M"))
	}
	from, to, isRange := strings.Cut(text, "..")
	r.Low, err = shift(from)
	r.High = r.Low
	if err == nil && isRange {
		r.High, err = shift(to)
	}
	if err != nil || r.Low > r.High {
		return r, fmt.Errorf("%q is not a shift such as 2, or a rising range such as 0..3", syntax.Clip(text))
	}
	return r, nil
}

func (o *Options) setShift(text string) error {
	r, err := shiftRange(text)
	o.Query.Clusters = &r
	return err
}

func (o *Options) addIsolated(text string) error {
	const most = 1000 // far more than any window isolates
	for one := range strings.SplitSeq(text, ",") {
		r, err := shiftRange(one)
		if err != nil {
			return err
		}
		if float64(r.High)-float64(r.Low)+float64(len(o.Isolated)) >= most {
			return fmt.Errorf("there are more than the limit of %d shifts", most)
		}
		for i := range r.High - r.Low + 1 {
			o.Isolated = append(o.Isolated, r.Low+i)
		}
	}
	return nil
}
