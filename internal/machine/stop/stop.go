// Package stop lets long loops ask whether their caller still wants the result.
package stop

import "context"

// Err returns the cause once ctx has ended, and nil until then. A nil ctx never
// ends. It takes a few nanoseconds, so a loop asks once for each row or block, and
// not for each value.
func Err(ctx context.Context) error {
	if ctx == nil || ctx.Err() == nil {
		return nil
	}
	return context.Cause(ctx)
}
