package webtest

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
)

// openOneFile opens a tab for a test of what only the single file has.
func openOneFile(t *testing.T) tab {
	if !*isOneFile {
		t.Skip("this needs -onefile")
	}
	return open(t, "")
}

// outcome runs the body of an async function in the page, and gives what it returns or throws.
func (p tab) outcome(script string) string {
	p.Helper()
	value[bool](p, `window.outcome = null, (async () => {`+script+`})().then(String, String).then((text) => outcome = text), true`)
	p.until("the script's end", func() bool { return value[bool](p, "outcome !== null") })
	return value[string](p, "outcome")
}

func TestOneFileGivesTheServersAnswers(t *testing.T) {
	p := openOneFile(t)
	for _, c := range []struct{ route, example string }{
		{"api/v1/peaks?molecule=C254H377N65O75S6&charge=5&top=20000", ""},
		{"api/v1/peaks?molecule=C12H27Sn+&resolution=5000&format=csv", ""},
		{"api/v1/peaks?molecule=peptide:EM[Oxidation]EVEESPEK&charge=-2&nominal=true", ""},
		{"api/v1/mass?molecule=[13C:99%25]6H12O6&adduct=[2M-H]-", ""},
		{"api/v1/mass?molecule=C6Xx%C3%A9", ""},
		{"api/v1/match?molecule=C8H10N4O2&molecule=C7H14O6&charge=1", "spectrum.txt"},
		{"api/v1/find?mz=195.0877", "spectrum.txt"},
		{"api/v1/deconvolve", "protein.txt"},
		{"api/v1/fit?molecule=C12HD8N&charge=-1&label=2H", "deuterated.txt"},
		{"limits", ""},
	} {
		method, body, sending := http.MethodGet, "", "{}"
		if c.example != "" {
			content, err := os.ReadFile("../examples/" + c.example)
			check(err)
			quoted, err := json.Marshal(string(content))
			check(err)
			method, body, sending = http.MethodPost, string(content), fmt.Sprintf("{body: new Blob([%s])}", quoted)
		}
		request, err := http.NewRequest(method, serverAddress+c.route, strings.NewReader(body))
		check(err)
		served, err := http.DefaultClient.Do(request)
		check(err)
		answer, err := io.ReadAll(served.Body)
		check(err)
		check(served.Body.Close())
		want := fmt.Sprintf("%d,%s,%s", served.StatusCode, strings.Join(served.Header.Values("Isopeak-Remark"), ", "), answer)
		got := p.outcome(fmt.Sprintf(`const r = await isopeak.send(%q, %s);
			return [r.status, r.headers.get("Isopeak-Remark"), await r.text()];`, c.route, sending))
		if got == want {
			continue
		}
		// Compositions have the same bits everywhere. Peak shapes use math.Exp, whose last bit is the processor's.
		gap := widestGap(got, want)
		t.Logf("%s differs by %.1g", c.route, gap)
		if hasShapes := c.example != "" || strings.Contains(c.route, "resolution"); !hasShapes || gap > 1e-12 {
			t.Errorf("%s gives\n%.600s\nand the server\n%.600s", c.route, got, want)
		}
	}
}

// widestGap is the greatest difference between two texts' numbers, relative to those above 1.
// It is infinite if anything else differs.
func widestGap(a, b string) (gap float64) {
	number := regexp.MustCompile(`-?\d+(\.\d+)?(e[+-]?\d+)?`)
	if number.ReplaceAllString(a, "0") != number.ReplaceAllString(b, "0") {
		return math.Inf(1)
	}
	others := number.FindAllString(b, -1)
	for i, text := range number.FindAllString(a, -1) {
		x, _ := strconv.ParseFloat(text, 64)
		y, _ := strconv.ParseFloat(others[i], 64)
		gap = max(gap, math.Abs(x-y)/max(1, math.Abs(y)))
	}
	return gap
}

// longList is a script for a request that takes many seconds.
const longList = `(ticket, signal) => isopeak.send("list?top=1&ticket=" + ticket,
	{ body: "Formula\n" + "C254H377N65O75S6\n".repeat(1e6), signal })`

func TestOneFileCancelsOnlyWhatIsCancelled(t *testing.T) {
	got := openOneFile(t).outcome(`
		const start = ` + longList + `;
		const rows = async (ticket) => (await (await isopeak.send("progress?ticket=" + ticket)).json())?.rows ?? -1;
		const until = async (holds) => { while (!await holds()) await new Promise((go) => setTimeout(go, 20)); };
		let ended = 0;
		const terminate = Worker.prototype.terminate;
		Worker.prototype.terminate = function () { ended++; terminate.call(this); };

		const [first, second] = [new AbortController(), new AbortController()];
		const cancelled = start("a", first.signal).catch((error) => error.name);
		start("b", second.signal).catch(() => {});
		await until(async () => await rows("a") >= 0 && await rows("b") >= 0);
		const meanwhile = await isopeak.send("api/v1/mass?molecule=H2O");
		first.abort();
		await until(() => ended > 0);
		const before = await rows("b");
		await until(async () => await rows("b") > before);
		second.abort();
		return [meanwhile.status, await cancelled, await rows("a"), ended];`)
	if want := "200,AbortError,-1,1"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOneFileStatesAndKeepsItsLimits(t *testing.T) {
	p := openOneFile(t)
	p.shows("#file-limits", "a list of up to 50 MB")
	p.shows("body > footer details", "Leon Sorokin")
	got := p.outcome(`return (await isopeak.send("list", { body: new Blob([new Uint8Array(51 << 20)]) })).text();`)
	if !strings.Contains(got, "larger than the limit of 50 MB") {
		t.Error(got)
	}
}

func TestOneFileOutOfMemory(t *testing.T) {
	// The next worker is refused more memory, as a browser refuses it, by a lower maximum in the module's memory section.
	got := openOneFile(t).outcome(`
		const packed = Uint8Array.from(atob(document.getElementById("embedded-handler").textContent), (c) => c.charCodeAt(0));
		const code = new Uint8Array(await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());
		let at = 8;
		const number = () => { let n = 0, shift = 0; do { n |= (code[at] & 127) << shift; shift += 7; } while (code[at++] & 128); return n; };
		const MEMORY = 5, PAGES_64MB = [0x80, 0x08];
		while (code[at++] !== MEMORY) { const length = number(); at += length; }
		const start = at, length = number(), least = code.slice(at + 2, at + length);
		const section = Uint8Array.of(length + 2, 1, 1, ...least, ...PAGES_64MB);
		const module = await WebAssembly.compile(await new Blob([code.slice(0, start), section, code.slice(at + length)]).arrayBuffer());

		const post = Worker.prototype.postMessage;
		Worker.prototype.postMessage = function (message) {
			if (!message.address?.endsWith("held")) post.call(this, message.module ? { module } : message);
		};
		const busy = new AbortController();
		for (let i = 0; i < 3; i++) isopeak.send("held", { signal: busy.signal }).catch(() => {}); // these occupy the earlier workers
		const failure = await isopeak.send("list", { body: new Blob([new Uint8Array(50 << 20)]) }).catch((error) => error.message);
		busy.abort();
		Worker.prototype.postMessage = post;
		return [failure, (await isopeak.send("api/v1/mass?molecule=H2O")).status];`)
	if !strings.HasPrefix(got, "the browser has run out of memory") || !strings.HasSuffix(got, ",200") {
		t.Error(got)
	}
}

func TestOneFileOnAStaticHost(t *testing.T) {
	if !*isOneFile {
		t.Skip("this needs -onefile")
	}
	onDisk := address
	var others atomic.Int32
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/lab/tools.html" {
			others.Add(1)
		}
		http.ServeFile(w, r, strings.TrimPrefix(onDisk, "file://"))
	}))
	defer host.Close()
	t.Cleanup(func() { address = onDisk })
	address = host.URL + "/lab/tools.html"
	p := open(t, "?molecule=H2O")
	p.shows("#peaks", "18.0105")
	if got := p.outcome(`await fetch("other");`); !strings.Contains(got, "Failed to fetch") || others.Load() > 0 {
		t.Errorf("the page may use the network: %s, and %d requests", got, others.Load())
	}
	p.until("the policy's report", func() bool { return value[bool](p, `faults.pop() === "connect-src"`) })
}
