package python

import (
	"runtime"
	"strconv"
	"sync"
	"unsafe"

	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A Reply holds its memory in place until Release.
type Reply struct {
	head      head
	value     []byte // JSON that stands in for the head's Value
	arrays    []byte // their part of the JSON
	rows      int
	room      []byte // the caller's memory
	message   []byte // in room, until it outgrows that
	pinner    runtime.Pinner
	result    *result // what a reply to peaks may lend
	frame     frame   // the table whose lines the messages name
	onRelease func()
}

// A Header starts a message. A copy starts the room, if the message has outgrown that.
type Header struct {
	Rows    int // of the last block
	Head    int // the offset of the JSON
	Size    int
	Address int // of a message that is not in the room
	Handle  int // of a reply that Python must release
}

const headerSize = int(unsafe.Sizeof(Header{}))

type head struct {
	Error *report.Fault       `json:"error,omitempty"`
	Notes []said              `json:"notes,omitempty"`
	Keep  bool                `json:"keep,omitempty"` // the reply is still needed once its message is read
	Texts map[string][]string `json:"texts,omitempty"`
	Value any                 `json:"value,omitempty"`
}

var replies = sync.Pool{New: func() any { return new(Reply) }}

func newReply(room []byte) *Reply {
	r := replies.Get().(*Reply)
	r.room, r.message = room, room[:headerSize:len(room)]
	return r
}

// lendFrom is the length from which an array is lent. Below it, copying takes less time
// than Python needs to set up a loan and end it.
const lendFrom = 1 << 12

func addArray[T int | float64](r *Reply, name string, values []T) {
	kind, start := "i8", unsafe.Pointer(unsafe.SliceData(values))
	if _, isFloat := any(T(0)).(float64); isFloat {
		kind = "f8"
	}
	place, lent := len(r.message), len(values) >= lendFrom
	if lent {
		r.pinner.Pin(start)
		place, r.head.Keep = int(uintptr(start)), true
	} else {
		r.message = append(r.message, unsafe.Slice((*byte)(start), 8*len(values))...)
	}
	text := append(append(append(append(append(r.arrays, `,["`...), name...), `","`...), kind...), `",`...)
	text = append(strconv.AppendInt(text, int64(len(values)), 10), ',')
	text = append(strconv.AppendInt(text, int64(place), 10), ',')
	r.arrays = append(strconv.AppendBool(text, lent), ']')
}

func (r *Reply) addTexts(name string, texts []string) {
	if r.head.Texts == nil {
		r.head.Texts = map[string][]string{}
	}
	if r.head.Texts[name] = texts; texts == nil {
		r.head.Texts[name] = []string{}
	}
}

func (r *Reply) addBlock(b tabular.Block) {
	r.rows = b.Len()
	for _, c := range b {
		switch c.Kind {
		case tabular.Float:
			addArray(r, c.Name, c.Floats)
		case tabular.Int:
			addArray(r, c.Name, c.Ints)
		default:
			r.addTexts(c.Name, c.Texts)
		}
	}
}

func (r *Reply) addRemarks(remarks []remark.Remark) {
	r.head.Notes = append(r.head.Notes, saidOf(remarks, r.frame)...)
}

func (r *Reply) fail(err error) {
	r.head = head{Error: faultOf(err, r.frame)}
	r.value, r.arrays, r.message = r.value[:0], r.arrays[:0], r.message[:headerSize]
}

// Finish ends the message, and returns the header at the start of the room. If the reply
// is still needed, the caller sets Handle there. If not, it releases the reply.
func (r *Reply) Finish() (header *Header, isQuiet, isNeeded bool) {
	text, err := r.head.marshal()
	if err != nil {
		r.fail(err)
		return r.Finish()
	}
	start := len(r.message)
	r.appendJSON(text)
	header = (*Header)(unsafe.Pointer(&r.room[0]))
	*header = Header{Rows: r.rows, Head: start, Size: len(r.message)}
	if &r.message[0] != &r.room[0] {
		r.pinner.Pin(&r.message[0])
		header.Address = int(uintptr(unsafe.Pointer(&r.message[0])))
		copy(r.message, r.room[:headerSize])
	}
	r.room, r.message = nil, nil // the caller may free the room before Release
	isNeeded = r.head.Keep || header.Address != 0
	return header, !isNeeded && r.head.Error == nil && len(r.head.Notes) == 0, isNeeded
}

// Release ends the reply, and whatever it has lent.
func (r *Reply) Release() {
	r.pinner.Unpin()
	if r.result != nil {
		results.Put(r.result)
	}
	if r.onRelease != nil {
		r.onRelease()
	}
	r.head, r.rows, r.frame = head{}, 0, nil
	r.result, r.onRelease = nil, nil
	r.value, r.arrays = r.value[:0], r.arrays[:0]
	replies.Put(r)
}
