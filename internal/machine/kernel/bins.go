package kernel

// CountCells adds 1 to the cell of each value, which is the whole part of
// (value - low) × scale. spare is scratch memory for each value.
func CountCells(cells, spare []uint32, values []float64, low, scale float64) {
	if Active >= AVX2 {
		cellsAVX2(spare, values, low, scale)
		countAVX2(cells, spare[:len(values)])
		return
	}
	// Here and in TakePlaces, four values are read before anything is written. That is
	// quicker on a processor that may not run a load ahead of an earlier store.
	cell := func(x float64) *uint32 { return &cells[int((x-low)*scale)] }
	for ; len(values) >= 4; values = values[4:] {
		a, b, c, d := cell(values[0]), cell(values[1]), cell(values[2]), cell(values[3])
		*a++
		*b++
		*c++
		*d++
	}
	for _, x := range values {
		*cell(x)++
	}
}

// TakePlaces gives each value the next free place in its bin, and counts that up. binOf
// holds the bin of each cell, and a value's cell is as in CountCells.
func TakePlaces(places, next, binOf []uint32, values []float64, low, scale float64) {
	if Active >= AVX2 {
		cellsAVX2(places, values, low, scale)
		takePlacesAVX2(places[:len(values)], next, binOf)
		return
	}
	free := func(x float64) *uint32 { return &next[binOf[int((x-low)*scale)]] }
	take := func(free *uint32) uint32 {
		*free++
		return *free - 1
	}
	for ; len(values) >= 4 && len(places) >= 4; values, places = values[4:], places[4:] {
		a, b, c, d := free(values[0]), free(values[1]), free(values[2]), free(values[3])
		places[0], places[1], places[2], places[3] = take(a), take(b), take(c), take(d)
	}
	for i, x := range values {
		places[i] = take(free(x))
	}
}
