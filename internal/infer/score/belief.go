package score

// An offset is a Gaussian belief about the measured less the expected m/z.
type offset struct{ mean, variance float64 }

// update moves the belief by a measurement with noise of its own. An outlier, whose
// excess is large, moves it little.
func (o *offset) update(residual, noise, excess float64) {
	gain := o.variance / (o.variance + noise*excess*excess)
	o.mean += gain * residual
	o.variance *= 1 - gain
}

// A scale is a Gaussian belief about the line that gives a peak's log measured height
// from its log share of the tallest expected one.
type scale struct {
	top, slope                             float64
	topVariance, slopeVariance, covariance float64
}

func (s *scale) predict(logShare float64) (mean, variance float64) {
	return s.top + s.slope*logShare, s.topVariance + logShare*(2*s.covariance+logShare*s.slopeVariance)
}

// update is the offset's, for both of the line's numbers.
func (s *scale) update(logShare, residual, noise, excess float64) {
	_, variance := s.predict(logShare)
	variance += noise * excess * excess
	withTop := s.topVariance + logShare*s.covariance
	withSlope := s.covariance + logShare*s.slopeVariance
	s.top += withTop / variance * residual
	s.slope += withSlope / variance * residual
	s.topVariance -= withTop * withTop / variance
	s.slopeVariance -= withSlope * withSlope / variance
	s.covariance -= withTop * withSlope / variance
}
