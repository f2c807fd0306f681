// Package nnls solves least squares with no negative amounts, by the active-set method of
// Lawson and Hanson (1974).
//
// It works on the columns' dot products, so one Problem serves any number of measurements
// at a cost that does not depend on the number of rows. That squares the condition number,
// which suits isotope patterns: each has a peak where the others are weak.
package nnls

import (
	"math"
	"slices"
)

// dependent is the share of a column's square that must lie outside the others' span for it
// to count. Rounding leaves about a thousandth of that.
const dependent = 1e-13

// A Problem is some columns of one length.
type Problem struct {
	columns [][]float64
	gram    [][]float64 // their dot products
}

// New keeps the columns.
func New(columns [][]float64) *Problem {
	p := &Problem{columns: columns, gram: make([][]float64, len(columns))}
	for i := range columns {
		p.gram[i] = make([]float64, len(columns))
		from, to := nonZero(columns[i])
		for j := range i + 1 {
			product := dot(columns[i][from:to], columns[j][from:to])
			p.gram[i][j], p.gram[j][i] = product, product
		}
	}
	return p
}

func nonZero(values []float64) (from, to int) {
	to = len(values)
	for to > 0 && values[to-1] == 0 {
		to--
	}
	for from < to && values[from] == 0 {
		from++
	}
	return from, to
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += float64(x * b[i])
	}
	return sum
}

// Fitted is the sum of the columns, each times its amount.
func (p *Problem) Fitted(amounts []float64) []float64 {
	sum := make([]float64, len(p.columns[0]))
	for j, amount := range amounts {
		if amount == 0 {
			continue
		}
		for i, x := range p.columns[j] {
			sum[i] += float64(amount * x)
		}
	}
	return sum
}

// Solve returns the amounts, none below 0, whose sum of columns lies nearest the measured values.
func (p *Problem) Solve(measured []float64) []float64 {
	const stepsPerColumn = 5 // it ends after about one; this stops a cycle from rounding
	n := len(p.columns)
	s := solver{factor: factor{gram: p.gram}, amounts: make([]float64, n), targets: make([]float64, n), isBarred: make([]bool, n)}
	for j, column := range p.columns {
		s.targets[j] = dot(column, measured)
	}
	s.scale = math.Sqrt(dot(measured, measured))
	for range stepsPerColumn * n {
		j := s.steepest()
		if j < 0 {
			break
		}
		s.admit(j)
	}
	return s.amounts
}

type solver struct {
	factor
	amounts, targets []float64
	scale            float64 // the length of the measurement
	isBarred         []bool  // these were tried in vain since the amounts last changed
}

// steepest returns the column at 0 that would lower the residual fastest, or -1.
func (s *solver) steepest() int {
	const rounding = 1e-14
	best, steepest := -1, rounding*s.scale
	for j, row := range s.gram {
		if s.amounts[j] > 0 || s.isBarred[j] || row[j] == 0 {
			continue
		}
		slope := s.targets[j]
		for _, k := range s.free {
			slope -= float64(row[k] * s.amounts[k])
		}
		if slope /= math.Sqrt(row[j]); slope > steepest {
			best, steepest = j, slope
		}
	}
	return best
}

// admit frees a column, and moves towards the unconstrained solution of the free ones.
// Each that reaches 0 on the way is held there.
func (s *solver) admit(j int) {
	if !s.add(j, 0) {
		s.isBarred[j] = true
		return
	}
	goal := s.solve(s.targets)
	if goal[len(goal)-1] <= 0 {
		s.keep(s.free[:len(s.free)-1])
		s.isBarred[j] = true
		return
	}
	clear(s.isBarred)
	for {
		step, blocking := 1.0, -1
		for i, k := range s.free {
			if goal[i] > 0 {
				continue
			}
			if reach := s.amounts[k] / (s.amounts[k] - goal[i]); reach <= step {
				step, blocking = reach, k
			}
		}
		for i, k := range s.free {
			s.amounts[k] = max(0, s.amounts[k]+float64(step*(goal[i]-s.amounts[k])))
		}
		if blocking < 0 {
			return
		}
		s.amounts[blocking] = 0
		s.keep(slices.DeleteFunc(slices.Clone(s.free), func(k int) bool { return s.amounts[k] == 0 }))
		goal = s.solve(s.targets)
	}
}

// Covariance returns that of the amounts, were they unconstrained and each row's variance 1, and
// the logarithm of its determinant. Columns that depend on others get a huge variance, and an
// empty column gets none.
func (p *Problem) Covariance() (covariance [][]float64, logDeterminant float64) {
	const ridge = 100 * dependent
	n := len(p.columns)
	f := factor{gram: p.gram}
	for j := range n {
		if f.add(j, ridge) {
			row := f.rows[len(f.rows)-1]
			logDeterminant -= 2 * math.Log(row[len(row)-1])
		}
	}
	covariance = make([][]float64, n)
	unit := make([]float64, n)
	for j := range n {
		unit[j] = 1
		covariance[j] = make([]float64, n)
		for i, x := range f.solve(unit) {
			covariance[j][f.free[i]] = x
		}
		unit[j] = 0
	}
	return covariance, logDeterminant
}
