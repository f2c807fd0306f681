package nnls

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A solution is the best if no amount could move, within its bound, to lower the residual (Karush, Kuhn and Tucker).
func TestSolutionsAreOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		rows := 1 + random.IntN(10)
		draw := func() []float64 {
			values := make([]float64, rows)
			for i := range values {
				values[i] = float64(random.IntN(5) - 1) // small numbers, so that columns often depend on one another
			}
			return values
		}
		columns := make([][]float64, 1+random.IntN(10))
		for j := range columns {
			columns[j] = draw()
		}
		p, measured := New(columns), draw()
		amounts := p.Solve(measured)
		for j, column := range columns {
			slope := dot(column, measured) - dot(column, p.Fitted(amounts))
			if !(amounts[j] >= 0) || slope > 1e-7 || amounts[j] > 0 && slope < -1e-7 {
				t.Fatalf("%v, %v: amount %d is %v, with the slope %v", columns, measured, j, amounts[j], slope)
			}
		}
	}
}

func TestCovarianceOfALine(t *testing.T) {
	covariance, logDeterminant := New([][]float64{{1, 1, 1}, {0, 1, 2}}).Covariance()
	for _, pair := range [][2]float64{{covariance[0][0], 5.0 / 6}, {covariance[0][1], -0.5}, {covariance[1][1], 0.5}, {logDeterminant, -math.Log(6)}} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%v, want %v", pair[0], pair[1])
		}
	}
}
