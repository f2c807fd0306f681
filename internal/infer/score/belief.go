package score

// A line is a Gaussian belief about how something measured depends on a peak's log share
// of the tallest expected one. One gives its log height, and one the error of its m/z.
type line struct {
	top, slope                             float64
	topVariance, slopeVariance, covariance float64
}

func (l *line) predict(logShare float64) (mean, variance float64) {
	return l.top + l.slope*logShare, l.topVariance + logShare*(2*l.covariance+logShare*l.slopeVariance)
}

// update moves the belief by a measurement with noise of its own. An outlier, whose
// excess is large, moves it little.
func (l *line) update(logShare, residual, noise, excess float64) {
	_, variance := l.predict(logShare)
	variance += noise * excess * excess
	withTop := l.topVariance + logShare*l.covariance
	withSlope := l.covariance + logShare*l.slopeVariance
	l.top += withTop / variance * residual
	l.slope += withSlope / variance * residual
	l.topVariance -= withTop * withTop / variance
	l.slopeVariance -= withSlope * withSlope / variance
	l.covariance -= withTop * withSlope / variance
}
