package instrument

import (
	"fmt"

	"github.com/isopeak/isopeak/internal/text/fault"
)

// ErrTooManyPoints is in the error for a profile that neither way can give in some
// seconds.
var ErrTooManyPoints = fault.New("too-many-points", "too many points; lower {resolution}, or raise {threshold}; or raise {step}; or take the fine structure with {top}")

// The limits keep a profile to about a gigabyte and some seconds.
const (
	maxPoints = 1 << 24
	maxWork   = 6e9
)

// A cost is what one way of drawing a profile takes.
type cost struct {
	points int     // held at once
	work   float64 // roughly in nanoseconds
}

// allowance is the share of the limits that a caller gets. One who takes few peaks,
// such as a server, wants little memory spent too.
func (c Curve) allowance() float64 {
	const (
		pointsPerPeak = 4 // most points lie below the threshold
		leastShare    = 0.25
	)
	share := float64(c.MaxPeaks) * pointsPerPeak / maxPoints
	return max(leastShare, min(1, share))
}

func (c Curve) allows(need cost) bool {
	return float64(need.points) <= c.allowance()*maxPoints && need.work <= c.allowance()*maxWork
}

func (c Curve) tooManyPoints() error {
	millions := int(c.allowance()*maxPoints) >> 20
	return fmt.Errorf("%w: the profile would pass the limit of %d million points", ErrTooManyPoints, millions)
}
