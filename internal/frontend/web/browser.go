package web

import (
	"encoding/json"
	"math"
	"net/http"
	"time"
)

// InBrowser is the handler of the single file, which has the limits of a server on loopback, except
// that on time: the work holds up nobody else, and the page cancels it by ending its worker.
// A busy worker cannot be asked for /progress, so tell is given that answer as it changes.
func InBrowser(tell func(ticket string, progress []byte)) http.Handler {
	const interval = 50 * time.Millisecond // more often than the page asks
	var told time.Time
	g := newGate()
	g.maxWork = math.MaxInt64
	g.onProgress = func(ticket string, p progress) {
		if time.Since(told) >= interval {
			told = time.Now()
			text, _ := json.Marshal(p) // it holds only finite numbers
			tell(ticket, text)
		}
	}
	return g.handler(true)
}
