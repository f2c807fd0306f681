package web

import (
	"bytes"
	"context"
	"io"
	"net/http"
	"time"
)

// The limits of one request, which docs/web.md states.
const (
	maxQuery = 256 << 10
	maxBody  = 8 << 20
	maxPeaks = 1_000_000
	maxIons  = 100
	maxWait  = 5 * time.Second
	maxWork  = 10 * time.Second
)

// A gate bounds the work in progress. A client that is slow to send or to read holds
// a place of its own kind, and never one for computing a small answer.
type gate struct {
	uploads, computing, streams, files places
	maxWork                            time.Duration
	onProgress                         func(ticket string, p progress) // it may be nil
}

func newGate() *gate {
	return &gate{uploads: make(places, 8), computing: make(places, 8), streams: make(places, 2), files: make(places, 2), maxWork: maxWork}
}

type places chan struct{}

// take waits a while for a place. The function gives it back, and may be called twice.
func (p places) take(ctx context.Context) (func(), error) {
	ctx, cancel := context.WithTimeout(ctx, maxWait)
	defer cancel()
	select {
	case p <- struct{}{}:
		held := true
		return func() {
			if held {
				held = false
				<-p
			}
		}, nil
	case <-ctx.Done():
		return func() {}, refusal(http.StatusTooManyRequests, "the server is busy; try again")
	}
}

// An exchange is a request, and a writer that holds its answer back while it is small.
type exchange struct {
	params
	reader
	body  []byte
	large io.Reader       // in place of body, for a file that is streamed
	ctx   context.Context // it ends when the client leaves, or the time for work is up

	w         http.ResponseWriter
	held      bytes.Buffer
	streaming bool
	enlarge   func() error
}

func (x *exchange) Write(p []byte) (int, error) {
	const small = 1 << 20
	if !x.streaming {
		if x.held.Len()+len(p) <= small {
			return x.held.Write(p)
		}
		if err := x.enlarge(); err != nil {
			return 0, err
		}
		x.streaming = true
		if _, err := x.held.WriteTo(x.w); err != nil {
			return 0, err
		}
	}
	return x.w.Write(p)
}

func (g *gate) serve(w http.ResponseWriter, r *http.Request, answer func(*exchange) error) {
	x := &exchange{reader: readerOf(r), w: w}
	x.finish(g.run(x, r, answer))
}

func (x *exchange) finish(err error) {
	switch {
	case err == nil:
		_, _ = x.held.WriteTo(x.w) // the client has gone
	case x.streaming: // a part must not pass for the whole
		panic(http.ErrAbortHandler)
	default:
		x.fail(x.w, err)
	}
}

func (g *gate) run(x *exchange, r *http.Request, answer func(*exchange) error) (err error) {
	if len(r.URL.RawQuery) > maxQuery {
		return errLongQuery
	}
	x.params = parseParams(r.URL.RawQuery)
	if r.ContentLength > maxBody {
		return errLargeBody
	} else if r.ContentLength != 0 && r.Method == http.MethodPost {
		leave, err := g.uploads.take(r.Context())
		if err != nil {
			return err
		}
		defer leave()
		if x.body, err = readBody(r.Body); err != nil {
			return err
		}
	}
	leave, err := g.computing.take(r.Context())
	if err != nil {
		return err
	}
	defer func() { leave() }()
	ctx, cancel := context.WithCancelCause(r.Context())
	defer cancel(nil)
	timer := time.AfterFunc(g.maxWork, func() { cancel(errSlow) })
	defer timer.Stop()
	x.ctx = ctx
	x.enlarge = func() (err error) {
		timer.Stop() // what is left is bounded by maxPeaks, and goes at the client's pace
		leave()
		leave, err = g.streams.take(r.Context())
		return err
	}
	return answer(x)
}

var (
	errLongQuery = refusal(http.StatusRequestURITooLong, "the parameters are longer than the limit of 256 kB")
	errLargeBody = refusal(http.StatusRequestEntityTooLarge, "the spectrum is larger than the limit of 8 MB; export one scan, or use isopeak match")
	errSlow      = refusal(http.StatusUnprocessableEntity, "the work would pass the limit of 10 seconds; ask for less, or use the command")
)

func readBody(r io.Reader) ([]byte, error) {
	body, err := io.ReadAll(io.LimitReader(r, maxBody+1))
	if len(body) > maxBody {
		return nil, errLargeBody
	}
	return body, err
}
