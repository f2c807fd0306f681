// Command bridge is the C interface of the Python package, built as a shared
// library. Package internal/frontend/python describes the messages.
//
// Python uses ctypes only to load the library and call isopeak_connect. From then on it
// calls the built-in functions of builtins.c, which call the functions here.
package main

// #include "cpython.h"
import "C"

import (
	"runtime/cgo"
	"strings"
	"unsafe"

	"github.com/isopeak/isopeak/internal/frontend/python"
)

// isopeak_connect is called before any request. It takes the addresses of what the
// bridge borrows from Python, and returns the built-in functions.
//
//export isopeak_connect
func isopeak_connect(borrowed *C.Python) *C.PyMethodDef {
	return C.connect_python(borrowed)
}

// isopeak_call answers a request, in a room of ROOM_SIZE bytes that starts with the header.
// It returns the size of a quiet message, and otherwise 0. A handle in the header must be
// given to isopeak_release once.
//
//export isopeak_call
func isopeak_call(text *C.char, size C.int64_t, words unsafe.Pointer, count C.int64_t, room unsafe.Pointer) C.int {
	request := strings.Clone(unsafe.String((*byte)(unsafe.Pointer(text)), size))
	reply := python.Call(request, unsafe.Slice((*int)(words), count), unsafe.Slice((*byte)(room), C.ROOM_SIZE), checkSignals)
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
