// Command bridge is the C interface of the Python package, built as a shared
// library. Package internal/bridge describes the messages.
package main

// #include <stdint.h>
import "C"

import (
	"runtime/cgo"
	"strings"
	"unsafe"

	"github.com/isopeak/isopeak/internal/bridge"
)

// isopeak_call answers a request. It sets out to the message's address and size,
// where its head starts, and a handle that isopeak_release must be given once.
//
//export isopeak_call
func isopeak_call(text *C.char, size C.int64_t, words unsafe.Pointer, count C.int64_t, out *C.int64_t) {
	request := strings.Clone(unsafe.String((*byte)(unsafe.Pointer(text)), size))
	reply := bridge.Call(request, unsafe.Slice((*int)(words), count))
	address, length, head := reply.Message()
	*(*[4]int)(unsafe.Pointer(out)) = [4]int{address, length, head, int(cgo.NewHandle(reply))}
}

//export isopeak_release
func isopeak_release(number C.int64_t) {
	handle := cgo.Handle(number)
	handle.Value().(*bridge.Reply).Release()
	handle.Delete()
}

func main() {}
