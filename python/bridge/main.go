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

// roomSize is _ROOM in _library.py. It holds three of the longest arrays that are not lent.
const roomSize = 100 << 10

// isopeak_call answers a request, in a room of roomSize bytes that starts with the header.
// It returns the size of a quiet message, and otherwise 0. A handle in the header must be
// given to isopeak_release once.
//
//export isopeak_call
func isopeak_call(text *C.char, size C.int64_t, words unsafe.Pointer, count C.int64_t, room unsafe.Pointer) C.int {
	request := strings.Clone(unsafe.String((*byte)(unsafe.Pointer(text)), size))
	reply := python.Call(request, unsafe.Slice((*int)(words), count), unsafe.Slice((*byte)(room), roomSize), checkSignals)
	header, isQuiet, isNeeded := reply.Finish()
	if isNeeded {
		header.Handle = int(cgo.NewHandle(reply))
		return 0
	}
	reply.Release()
	if !isQuiet {
		return 0
	}
	return C.int(header.Size)
}

// isopeak_call_short is isopeak_call for a request that has no words, and whose size fits
// an int. ctypes passes such arguments unconverted, in half the time.
//
//export isopeak_call_short
func isopeak_call_short(text *C.char, size C.int, room unsafe.Pointer) C.int {
	return isopeak_call(text, C.int64_t(size), nil, 0, room)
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
