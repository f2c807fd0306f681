package webtest

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"
)

// A firefox is a tab of Debian's Firefox, which is driven by WebDriver BiDi.
type firefox struct {
	*testing.T
	ctx    context.Context
	socket *websocket.Conn
	tab    string
}

type object = map[string]any

// No name resolves, so neither the page nor the browser can reach anything else.
const firefoxSettings = `user_pref("network.dns.disabled", true);
user_pref("network.proxy.type", 0);
user_pref("network.trr.mode", 5);
user_pref("browser.download.folderList", 2);
user_pref("browser.download.dir", %q);
`

func openFirefox(t *testing.T, downloads string) firefox {
	profile := t.TempDir()
	check(os.WriteFile(filepath.Join(profile, "user.js"), fmt.Appendf(nil, firefoxSettings, downloads), 0o600))
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	program := exec.CommandContext(ctx, "firefox-esr", "--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0")
	program.Env = append(os.Environ(), "HOME="+profile)
	program.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	program.Cancel = func() error { return syscall.Kill(-program.Process.Pid, syscall.SIGKILL) }
	log, err := program.StderrPipe()
	check(err)
	if err := program.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		_ = program.Wait() // it was killed
	})
	var endpoint string
	for lines := bufio.NewScanner(log); endpoint == "" && lines.Scan(); {
		_, endpoint, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	socket, _, err := websocket.Dial(ctx, endpoint+"/session", nil)
	if err != nil {
		t.Fatal(err)
	}
	socket.SetReadLimit(-1)
	f := firefox{T: t, ctx: ctx, socket: socket}
	f.call("session.new", object{"capabilities": object{}})
	f.call("script.addPreloadScript", object{"functionDeclaration": "() => {" + watchFaults + "}"})
	f.tab = f.call("browsingContext.create", object{"type": "tab"})["context"].(string)
	return f
}

// call sends a command. Nothing is subscribed to, so the next message is its answer.
func (f firefox) call(method string, params object) object {
	f.Helper()
	var answer struct {
		Result         object
		Error, Message string
	}
	err := wsjson.Write(f.ctx, f.socket, object{"id": 1, "method": method, "params": params})
	if err == nil {
		err = wsjson.Read(f.ctx, f.socket, &answer)
	}
	if err != nil || answer.Error != "" {
		f.Fatalf("%s: %v %s %s", method, err, answer.Error, answer.Message)
	}
	return answer.Result
}

// evaluate gives BiDi's description of an expression's value. In it, $ finds an element.
func (f firefox) evaluate(expression string) object {
	f.Helper()
	answer := f.call("script.evaluate", object{"expression": "(($) => (" + expression + "))((s) => document.querySelector(s))",
		"target": object{"context": f.tab}, "awaitPromise": true, "userActivation": true})
	result, ok := answer["result"].(object)
	if !ok {
		details, _ := json.Marshal(answer)
		f.Fatalf("%s: %s", expression, details)
	}
	return result
}

func (f firefox) until(what string, holds func() bool) {
	f.Helper()
	for end := time.Now().Add(time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(end) {
			f.Fatalf("%s never came; the page says:\n%s", what, f.evaluate("document.body.innerText")["value"])
		}
	}
}

// shows waits for an element to hold a text.
func (f firefox) shows(selector, text string) {
	f.Helper()
	f.until(text+" in "+selector, func() bool {
		return f.evaluate(fmt.Sprintf("$(%q).textContent.includes(%q)", selector, text))["value"] == true
	})
}

func (f firefox) click(selector string) {
	f.Helper()
	f.evaluate(fmt.Sprintf("$(%q).click()", selector))
}

func (f firefox) enter(selector, text string) {
	f.Helper()
	f.evaluate(fmt.Sprintf(`$(%q).focus(), document.activeElement.select(), document.execCommand("insertText", false, %q)`, selector, text))
}

func (f firefox) choose(selector, file string) {
	f.Helper()
	path, err := filepath.Abs(file)
	check(err)
	input := object{"sharedId": f.evaluate(fmt.Sprintf("$(%q)", selector))["sharedId"]}
	f.call("input.setFiles", object{"context": f.tab, "element": input, "files": []string{path}})
}

func TestEachViewInFirefox(t *testing.T) {
	downloads := t.TempDir()
	f := openFirefox(t, downloads)
	start := time.Now()
	f.call("browsingContext.navigate", object{"context": f.tab, "url": address + "?molecule=H2O", "wait": "complete"})
	f.shows("#peaks", "18.0105")
	t.Log("the first pattern took", time.Since(start))
	f.enter("#molecule", "C8H10N4O2")
	f.shows("#peaks", "194.0803")
	f.click("#csv")
	f.until("the download", func() bool {
		files, _ := filepath.Glob(filepath.Join(downloads, "*.csv"))
		if len(files) == 0 {
			return false
		}
		table, _ := os.ReadFile(files[0])
		return strings.Contains(string(table), "194.0803")
	})

	f.click("#spectrum-tab")
	f.choose("#file", "../examples/spectrum.txt")
	f.shows("#file-name", "spectrum.txt")
	f.until("the questions", func() bool { return f.evaluate(`$("#questions").hidden`)["value"] == false })
	f.click("#ask-check")
	f.enter("#ask-molecule", "C8H10N4O2")
	f.click("#ask")
	f.shows("#answer-sentence", "C8H10N4O2 is found")
	f.until("the picture", func() bool { return f.evaluate(`$("#answer-picture").naturalWidth > 0`)["value"] == true })

	f.click("#list-tab")
	f.choose("#list-file", "../examples/compounds.csv")
	f.shows("#list-rows", "195.0876")
	f.click("#screen")
	f.shows("#screen-rows", "found")

	if faults := f.evaluate("faults.join()")["value"]; faults != "" {
		t.Error(faults)
	}
}
