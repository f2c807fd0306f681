package web

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"time"
)

// The limits of the page's files on loopback, where the user and the server share a machine.
const (
	maxRun  = 2 << 30
	maxList = 50 << 20
	// maxPause is how long such a file, or its answer, may stand still.
	maxPause = time.Minute
)

var (
	errLargeRun  = refusal(http.StatusRequestEntityTooLarge, "the run is larger than the limit of 2 GB; use isopeak match")
	errLargeList = refusal(http.StatusRequestEntityTooLarge, "the list is larger than the limit of 50 MB; use isopeak batch")
)

// writeLimits lets the page refuse a file before sending it.
func writeLimits(x *exchange, isLocal bool) error {
	limits := map[string]int64{"run": maxBody, "list": maxBody}
	if isLocal {
		limits = map[string]int64{"run": maxRun, "list": maxList}
	}
	x.w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(x).Encode(limits)
}

// A bound is the most bytes that a route takes on loopback, and its refusal of more.
type bound struct {
	bytes   int64
	refusal error
}

// serveLarge streams a body to its answer. The work has no time limit: it ends when the client leaves.
func (g *gate) serveLarge(w http.ResponseWriter, r *http.Request, most bound, answer func(*exchange) error) {
	if len(r.URL.RawQuery) > maxQuery {
		readerOf(r).fail(w, errLongQuery)
		return
	}
	if r.ContentLength > most.bytes {
		readerOf(r).fail(w, most.refusal)
		return
	}
	paced := &pacedWriter{w, http.NewResponseController(w)}
	_ = paced.control.SetWriteDeadline(time.Time{}) // a writer without deadlines needs none lifted
	body := &pacedReader{in: r.Body, control: paced.control, left: most}
	x := &exchange{reader: readerOf(r), params: parseParams(r.URL.RawQuery), ctx: r.Context(), w: paced, large: body, enlarge: func() error { return nil }}
	leave, err := g.files.take(r.Context())
	defer leave()
	if err == nil {
		err = answer(x)
	}
	_, _ = io.Copy(io.Discard, body) // a browser hears no answer until it has sent everything
	if err != nil && errors.Is(body.err, most.refusal) {
		err = most.refusal // a reader may have taken it for damage
	}
	x.finish(err)
}

// A pacedReader has a deadline for each read, in place of the server's for the whole request.
type pacedReader struct {
	in      io.Reader
	control *http.ResponseController
	left    bound
	err     error
}

func (r *pacedReader) Read(p []byte) (n int, err error) {
	if r.err != nil { // a deadline that is set after the body's end would cancel the request
		return 0, r.err
	}
	_ = r.control.SetReadDeadline(time.Now().Add(maxPause))
	n, r.err = r.in.Read(p)
	if r.left.bytes -= int64(n); r.left.bytes < 0 {
		r.err = r.left.refusal
	}
	return n, r.err
}

// A pacedWriter has a deadline for each write.
type pacedWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w *pacedWriter) Write(p []byte) (int, error) {
	_ = w.control.SetWriteDeadline(time.Now().Add(maxPause))
	return w.ResponseWriter.Write(p)
}
