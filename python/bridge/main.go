// Command bridge is the C interface of the Python package, built as a shared
// library. Package internal/frontend/python describes the messages.
package main

// #include <stdint.h>
import "C"

import (
	"runtime/cgo"
	"strings"
	"unsafe"

	"github.com/isopeak/isopeak/internal/frontend/python"
)

// isopeak_call answers a request. It sets the first four words of out to the message's
// address and size, where its head starts, and a handle that isopeak_release must be given
// once. A message that lends nothing, and fits the room after those words, is copied
// there and has no handle.
//
//export isopeak_call
func isopeak_call(text *C.char, size C.int64_t, words unsafe.Pointer, count C.int64_t, out unsafe.Pointer, room C.int64_t) {
	request := strings.Clone(unsafe.String((*byte)(unsafe.Pointer(text)), size))
	reply := python.Call(request, unsafe.Slice((*int)(words), count), checkSignals)
	message, head, keep := reply.Message()
	header := (*[4]int)(out)
	if *header = [4]int{0, len(message), head, 0}; keep || len(message) > int(room) {
		header[0], header[3] = reply.Pin(), int(cgo.NewHandle(reply))
		return
	}
	copy(unsafe.Slice((*byte)(unsafe.Add(out, unsafe.Sizeof(*header))), room), message)
	reply.Release()
}

//export isopeak_release
func isopeak_release(number C.int64_t) {
	handle := cgo.Handle(number)
	handle.Value().(*python.Reply).Release()
	handle.Delete()
}

// isopeak_watch is called once, before any request. It takes a function that names the
// current thread, the name of Python's main thread, and a function that runs Python's
// signal handlers and returns whether one raised.
//
//export isopeak_watch
func isopeak_watch(currentThread unsafe.Pointer, mainThread C.uint64_t, handlers unsafe.Pointer) {
	watchSignals(currentThread, uint64(mainThread), handlers)
}

func main() {}
