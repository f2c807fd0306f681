package webtest

import (
	"os"
	"path/filepath"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

func (p tab) drop(path string) {
	path, err := filepath.Abs(path)
	check(err)
	for _, kind := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		_, err := chromedp.Call(p.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{
			Type: kind, X: 300, Y: 300, Data: &input.DragData{Items: []*input.DragDataItem{}, Files: []string{path}, DragOperationsMask: 1},
		})
		check(err)
	}
}

func (p tab) file(name string, content []byte) string {
	path := filepath.Join(p.TempDir(), name)
	check(os.WriteFile(path, content, 0o666))
	return path
}

// fitsAPhone takes a screenshot at both widths.
func (p tab) fitsAPhone(name string) {
	p.shoot(name)
	p.do(chromedp.EmulateViewport(360, 740))
	p.until("a page that fits", func() bool { return value[bool](p, "document.documentElement.scrollWidth <= 360") })
	p.until("tables that fit", func() bool {
		return value[bool](p, `[...document.querySelectorAll(".scroll")].every((box) => box.scrollWidth <= box.clientWidth)`)
	})
	p.shoot(name + "-phone")
}
