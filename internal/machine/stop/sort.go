package stop

import "context"

// comparisonsPerPoll is well under a millisecond of sorting.
const comparisonsPerPoll = 1 << 14

// Comparing returns a comparison with which a sort of n values ends soon after ctx
// does: from then on it finds all values equal. The order is then meaningless, so
// the caller must ask [Err] after the sort.
func Comparing[T any](ctx context.Context, n int, compare func(a, b T) int) func(a, b T) int {
	if ctx == nil || n < comparisonsPerPoll {
		return compare
	}
	calls := 0
	ended := false
	return func(a, b T) int {
		if ended {
			return 0
		}
		calls++
		if calls%comparisonsPerPoll == 0 {
			ended = ctx.Err() != nil
		}
		return compare(a, b)
	}
}
