// Package webtest tries the page in headless Chromium. Run it with go -C webtest test .
package webtest

import (
	"bufio"
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

var (
	address string
	browser context.Context
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "isopeak")
	check(err)
	defer os.RemoveAll(folder)
	command := filepath.Join(folder, "isopeak")
	if output, err := exec.Command("go", "-C", "..", "build", "-o", command, "./cmd/isopeak").CombinedOutput(); err != nil {
		log.Panicf("%s%v", output, err)
	}
	server := exec.Command(command, "serve", "--addr", "127.0.0.1:0")
	out, err := server.StdoutPipe()
	check(err)
	check(server.Start())
	defer func() {
		check(server.Process.Signal(os.Interrupt))
		check(server.Wait())
	}()
	address, err = bufio.NewReader(out).ReadString('\n')
	check(err)
	address = strings.TrimSpace(address)

	// No name resolves, so neither the page nor the browser can reach anything else.
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:], chromedp.NoSandbox,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))...)
	defer release()
	browser, release = chromedp.NewContext(allocator)
	defer release()
	check(chromedp.Do(browser))
	m.Run()
}

// A tab fails its test on any error, and on any exception or policy violation in the page.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, query string) tab {
	ctx, closeTab := chromedp.NewContext(browser)
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	p := tab{t, ctx}
	p.do(chromedp.EmulateViewport(1200, 1000))
	_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: `window.faults = [];
		for (const type of ["error", "unhandledrejection", "securitypolicyviolation"])
			addEventListener(type, (e) => faults.push(String(e.message ?? e.reason ?? e.violatedDirective)));`})
	check(err)
	t.Cleanup(func() {
		defer closeTab()
		defer cancel()
		if faults := value[[]string](p, "faults"); len(faults) > 0 {
			t.Error(faults)
		}
	})
	p.do(chromedp.Navigate(address + query))
	p.settle()
	return p
}

func (p tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func run[T any](p tab, action chromedp.Action[T]) T {
	p.Helper()
	result, err := chromedp.Run(p.ctx, action)
	if err != nil {
		p.Fatal(err)
	}
	return result
}

func value[T any](p tab, expression string) T {
	p.Helper()
	return run(p, chromedp.Evaluate[T](expression))
}

func (p tab) until(what string, holds func() bool) {
	p.Helper()
	for end := time.Now().Add(30 * time.Second); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(end) {
			p.Fatalf("%s never came; the page says:\n%s", what, value[string](p, "document.body.innerText"))
		}
	}
}

func (p tab) settle() {
	p.Helper()
	p.until("an answer", func() bool { return value[bool](p, `document.getElementById("result").ariaBusy === "false"`) })
}

func (p tab) text(selector string) string {
	p.Helper()
	return value[string](p, fmt.Sprintf("document.querySelector(%q).textContent", selector))
}

// shows waits for an element to hold a text.
func (p tab) shows(selector, text string) {
	p.Helper()
	p.until(text+" in "+selector, func() bool { return strings.Contains(p.text(selector), text) })
}

// enter types over a field's text, key by key.
func (p tab) enter(id, text string) {
	p.Helper()
	value[bool](p, fmt.Sprintf("(e => (e.focus(), e.select(), true))(document.getElementById(%q))", id))
	p.do(chromedp.KeyEvent(text))
	p.settle()
}

func (p tab) click(selector string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.CSS(selector)))
	p.settle()
}

// across is a place at a share of the plot's width, half way up.
func (p tab) across(share float64) (x, y float64) {
	box := value[struct{ X, Y, Width, Height float64 }](p,
		`(b => ({X: b.x, Y: b.y, Width: b.width, Height: b.height}))(document.querySelector(".u-over").getBoundingClientRect())`)
	return box.X + share*box.Width, box.Y + box.Height/2
}

func (p tab) picture() string {
	return value[string](p, `document.querySelector("canvas").toDataURL()`)
}
