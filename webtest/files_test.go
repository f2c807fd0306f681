package webtest

import (
	"fmt"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"
)

func (p tab) isShown(id string) bool {
	return value[bool](p, fmt.Sprintf("document.getElementById(%q).checkVisibility()", id))
}

// choose picks from a menu by the start of a label.
func (p tab) choose(id, label string) {
	p.Helper()
	p.until("the menu "+id, func() bool { return p.isShown(id) })
	value[bool](p, fmt.Sprintf(`(menu => (menu.value = [...menu.options].find((o) => o.text.startsWith(%q)).value,
		menu.dispatchEvent(new Event("change", { bubbles: true }))))(document.getElementById(%q))`, label, id))
}

// limitUpload sets the bytes a second, so that a fast machine has a middle too. -1 lifts the limit.
func (p tab) limitUpload(rate float64) {
	_, err := chromedp.Call(p.ctx, network.EmulateNetworkConditionsByRule, network.EmulateNetworkConditionsByRuleParams{
		MatchedNetworkConditions: []*network.Conditions{{UploadThroughput: rate, DownloadThroughput: -1}},
	})
	check(err)
}
