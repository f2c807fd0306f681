package python

import (
	"strings"
	"testing"
)

func noSignals() (isMainThread, raised bool) { return false, false }

func request(fields ...string) string { return strings.Join(fields, "\x00") }

func BenchmarkCall(b *testing.B) {
	room := make([]byte, 100<<10)
	for name, text := range map[string]string{
		"caffeine": request("peaks", "threshold", "1e-6", "sort", "none", "threads", "1", "", "C8H10N4O2"),
		"insulin":  request("peaks", "threshold", "1e-6", "sort", "none", "threads", "1", "", "C254H377N65O75S6"),
		"mass":     request("mass", "", "C8H10N4O2"),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				r := Call(text, nil, room, noSignals)
				r.Finish()
				r.Release()
			}
		})
	}
}
