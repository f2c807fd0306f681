package nnls

import "math"

// A factor is Cholesky's, of the dot products of some columns. It grows a column at a time.
type factor struct {
	gram [][]float64
	free []int       // the columns
	rows [][]float64 // of the lower triangle
}

// add takes in a column, with its square raised by a share. It declines one that depends on the others.
func (f *factor) add(j int, ridge float64) bool {
	row := make([]float64, len(f.free)+1)
	for i, k := range f.free {
		row[i] = (f.gram[j][k] - dot(row[:i], f.rows[i])) / f.rows[i][i]
	}
	outside := float64(f.gram[j][j]*(1+ridge)) - dot(row, row)
	if !(outside > dependent*f.gram[j][j]) {
		return false
	}
	row[len(f.free)] = math.Sqrt(outside)
	f.free = append(f.free, j)
	f.rows = append(f.rows, row)
	return true
}

// keep leaves only some of the columns, in their order. The rows before the first that goes stay as they are.
func (f *factor) keep(columns []int) {
	same := 0
	for same < len(columns) && columns[same] == f.free[same] {
		same++
	}
	f.free, f.rows = f.free[:same], f.rows[:same]
	for _, j := range columns[same:] {
		f.add(j, 0)
	}
}

// solve returns the free columns' amounts, from every column's dot product with the measurement.
func (f *factor) solve(targets []float64) []float64 {
	x := make([]float64, len(f.free))
	for i, k := range f.free {
		x[i] = (targets[k] - dot(x[:i], f.rows[i])) / f.rows[i][i]
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] /= f.rows[i][i]
		for k, below := range f.rows[i][:i] {
			x[k] -= float64(below * x[i])
		}
	}
	return x
}
