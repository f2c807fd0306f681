// Package webtest tries the page in headless Chromium. Run it with go -C webtest test .
// With -onefile, the same tests try the single file, opened from disk.
package webtest

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"
)

var (
	isOneFile = flag.Bool("onefile", false, "try the single file in place of the served page")

	address       string // of the page that is tried
	serverAddress string
	browser       context.Context
)

func check(err error) {
	if err != nil {
		log.Panic(err)
	}
}

// build runs a command at the root of the source.
func build(name string, args ...string) {
	command := exec.Command(name, args...)
	command.Dir = ".."
	if output, err := command.CombinedOutput(); err != nil {
		log.Panicf("%s%v", output, err)
	}
}

func TestMain(m *testing.M) {
	flag.Parse()
	folder, err := os.MkdirTemp("", "isopeak")
	check(err)
	defer os.RemoveAll(folder)
	command := filepath.Join(folder, "isopeak")
	build("go", "build", "-o", command, "./cmd/isopeak")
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
	serverAddress = address
	if *isOneFile {
		file := filepath.Join(folder, "isopeak.html")
		build("python3", "tools/release/page.py", file)
		address = "file://" + file
	}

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

const watchFaults = `window.faults = [];
	for (const type of ["error", "unhandledrejection", "securitypolicyviolation"])
		addEventListener(type, (e) => faults.push(String(e.message ?? e.reason ?? e.violatedDirective)));`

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
	_, err := chromedp.Call(ctx, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: watchFaults})
	check(err)
	t.Cleanup(func() {
		defer closeTab()
		defer cancel()
		if faults := value[[]string](p, "faults"); len(faults) > 0 {
			t.Error(faults)
		}
	})
	if *isOneFile {
		p.forbidRequests()
	}
	p.do(chromedp.Navigate(address + query))
	p.settle()
	return p
}

// forbidRequests fails the test if the page asks for anything but itself and what it has made.
func (p tab) forbidRequests() {
	var asked sync.Map
	check(chromedp.Listen(p.ctx, func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok {
			asked.Store(sent.Request.URL, true)
		}
	}))
	p.Cleanup(func() {
		sawPage := false
		for key := range asked.Range {
			switch url := key.(string); {
			case strings.HasPrefix(url, address):
				sawPage = true
			case !strings.HasPrefix(url, "blob:") && !strings.HasPrefix(url, "data:"):
				p.Errorf("the single file asked for %s", url)
			}
		}
		if !sawPage {
			p.Error("the page's requests were not watched")
		}
	})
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
