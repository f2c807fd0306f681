package options

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/isopeak/isopeak/internal/text/number"
	"github.com/isopeak/isopeak/internal/text/syntax"
)

var polarities = []string{"positive", "negative"}

// setPolarity also takes the signs that a spectrum's own polarity is given as.
func (o *Options) setPolarity(text string) error {
	switch strings.ToLower(strings.TrimSpace(syntax.ASCII(text))) {
	case "positive", "+", "1", "+1":
		o.Polarity = 1
	case "negative", "-", "-1":
		o.Polarity = -1
	default:
		return fmt.Errorf("%q is not one of %s", syntax.Clip(text), strings.Join(polarities, ", "))
	}
	return nil
}

func (o *Options) setMinScore(text string) error {
	score, err := number.Float(text)
	if err == nil && math.IsNaN(score) {
		return errors.New("it must be a number")
	}
	o.MinScore = &score
	return err
}
