package fit

import "math"

// Alike groups the pools that the spectrum cannot tell apart, from their shares' standard errors. A pool is the
// indices of some components that have one share. Such pools are each very uncertain, and one can stand in for the other.
func (r *Result) Alike(pools [][]int, shares, errors []float64) (groups [][]int) {
	const (
		uncertain = 0.25 // of the pair's joint share: two such errors either way span all of it
		opposed   = -0.5 // the correlation of their errors
		trace     = 0.01 // a joint share that matters
		sameShape = 0.98 // the cosine of two patterns
	)
	groupOf := map[int]int{}
	for j, a := range pools {
		for k := j + 1; k < len(pools); k++ {
			b, joint := pools[k], shares[j]+shares[k]
			correlation := r.covarianceOf(a, b) / math.Sqrt(r.covarianceOf(a, a)*r.covarianceOf(b, b))
			if !(correlation < opposed && joint > trace && min(errors[j], errors[k]) > uncertain*joint) {
				continue
			}
			// A weak pair is uncertain because it is weak, unless their patterns are alike too.
			if min(errors[j], errors[k]) < uncertain && r.greatestCosine(a, b) < sameShape {
				continue
			}
			group, isGrouped := groupOf[j]
			if !isGrouped {
				group, isGrouped = groupOf[k]
			}
			if !isGrouped {
				group, groups = len(groups), append(groups, nil)
			}
			for _, member := range []int{j, k} {
				if _, isIn := groupOf[member]; !isIn {
					groupOf[member] = group
					groups[group] = append(groups[group], member)
				}
			}
		}
	}
	return groups
}

// covarianceOf is that of two pools' amounts, under even noise.
func (r *Result) covarianceOf(a, b []int) (sum float64) {
	for _, j := range a {
		for _, k := range b {
			sum += r.noises[0].all.covariance[j][k]
		}
	}
	return sum
}

// greatestCosine is that of the two patterns, one from each pool, that are most alike.
func (r *Result) greatestCosine(a, b []int) (greatest float64) {
	for _, j := range a {
		for _, k := range b {
			x, y := r.Columns[j], r.Columns[k]
			if cosine := dot(x, y) / math.Sqrt(sumOfSquares(x)*sumOfSquares(y)); cosine > greatest {
				greatest = cosine
			}
		}
	}
	return greatest
}
