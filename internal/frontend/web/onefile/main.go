//go:build js

// Onefile is the page's handler as WebAssembly, for dist/isopeak.html. There transport.js takes the
// place of the page's own, and gives each request to a worker, in which worker.js runs this program.
// tools/release/page.py joins them.
package main

import (
	"bufio"
	"errors"
	"io"
	"net/http"
	"runtime/debug"
	"strings"
	"syscall/js"

	"github.com/isopeak/isopeak/internal/frontend/web"
)

const (
	// pieceBytes is how much of a body or an answer crosses to JavaScript at once.
	pieceBytes = 256 << 10
	// memoryGoal makes the collector work harder well before WebAssembly's 4 GB are used up.
	memoryGoal = 3 << 30
)

// host is the object of that name in worker.js.
var host = js.Global().Get("host")

func main() {
	debug.SetMemoryLimit(memoryGoal)
	handler := web.InBrowser(func(ticket string, progress []byte) { host.Call("progress", ticket, string(progress)) })
	host.Call("ready", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go answer(handler, args[0].String(), args[1].String(), int64(args[2].Float()))
		return nil
	}))
	select {}
}

// answer recovers from no panic. The program then ends, and worker.js reports that.
func answer(handler http.Handler, method, address string, size int64) {
	request, err := http.NewRequest(method, address, bufio.NewReaderSize(io.NewSectionReader(body{}, 0, size), pieceBytes))
	if err != nil {
		panic(err)
	}
	request.ContentLength = size
	w := &response{Writer: bufio.NewWriterSize(pieces{}, pieceBytes), header: http.Header{}, status: http.StatusOK}
	handler.ServeHTTP(w, request)
	_ = w.Flush() // pieces never fails
	var header strings.Builder
	_ = w.header.Write(&header) // nor does a Builder
	host.Call("end", w.status, bytesOf([]byte(header.String())))
}

// body reads the request's Blob, which stays with the browser.
type body struct{}

func (body) ReadAt(p []byte, offset int64) (int, error) {
	piece := host.Call("read", offset, len(p))
	if piece.IsNull() || js.CopyBytesToGo(p, piece) < len(p) {
		return 0, errors.New("the file has changed or cannot be read; open it again")
	}
	return len(p), nil
}

type response struct {
	*bufio.Writer
	header http.Header
	status int
}

func (r *response) Header() http.Header    { return r.header }
func (r *response) WriteHeader(status int) { r.status = status }

// pieces hands an answer over as it is written.
type pieces struct{}

func (pieces) Write(p []byte) (int, error) {
	host.Call("write", bytesOf(p))
	return len(p), nil
}

func bytesOf(p []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(p))
	js.CopyBytesToJS(array, p)
	return array
}
