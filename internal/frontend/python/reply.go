package python

import (
	"encoding/json"
	"runtime"
	"strconv"
	"sync"
	"unsafe"

	"github.com/isopeak/isopeak/internal/app/job"
	"github.com/isopeak/isopeak/internal/app/options"
	"github.com/isopeak/isopeak/internal/app/report"
	"github.com/isopeak/isopeak/internal/read/spectrum"
	"github.com/isopeak/isopeak/internal/text/remark"
	"github.com/isopeak/isopeak/internal/write/tabular"
)

// A Reply holds its memory in place until Release.
type Reply struct {
	head      head
	arrays    []byte // their part of the head, written by hand since every small call pays for it
	message   []byte
	pinner    runtime.Pinner
	onRelease func()
}

type head struct {
	Error *report.Fault       `json:"error,omitempty"`
	Notes []string            `json:"notes,omitempty"`
	Keep  bool                `json:"keep,omitempty"` // the reply is still needed once its message is read
	Texts map[string][]string `json:"texts,omitempty"`
	Value any                 `json:"value,omitempty"`
}

var replies = sync.Pool{New: func() any { return new(Reply) }}

// lendFrom is the length from which an array is lent, and not copied.
const lendFrom = 1 << 10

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
	r.head.Notes = append(r.head.Notes, textsOf(remarks)...)
}

// textsOf leaves out the kinds, since Python gives every remark as a warning. It also
// leaves out the notes that every match has, which Python's results hold as fields.
func textsOf(remarks []remark.Remark) (texts []string) {
	for _, r := range remarks {
		if topic := remark.Topic(r); topic != job.ErrAssumed && topic != spectrum.ErrPicked {
			texts = append(texts, options.Advised(r).Text)
		}
	}
	return texts
}

func (r *Reply) fail(err error) {
	r.head, r.arrays, r.message = head{Error: report.FaultOf(err)}, r.arrays[:0], r.message[:0]
}

// Message finishes the message. head is the offset of its head, and keep is whether the
// reply is still needed once that is read.
func (r *Reply) Message() (message []byte, head int, keep bool) {
	text, err := json.Marshal(&r.head)
	if err != nil {
		r.fail(err)
		return r.Message()
	}
	head, r.message = len(r.message), append(append(append(append(r.message, '['), text...), r.arrays...), ']')
	return r.message, head, r.head.Keep
}

// Pin holds the finished message in place, and returns its address.
func (r *Reply) Pin() int {
	r.pinner.Pin(&r.message[0])
	return int(uintptr(unsafe.Pointer(&r.message[0])))
}

// Release ends the reply, and whatever it has lent.
func (r *Reply) Release() {
	if r.pinner.Unpin(); r.onRelease != nil {
		r.onRelease()
	}
	r.head, r.arrays, r.message, r.onRelease = head{}, r.arrays[:0], r.message[:0], nil
	if cap(r.message) <= 1<<16 {
		replies.Put(r)
	}
}
