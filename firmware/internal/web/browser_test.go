package web

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/accessibility"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	patience   = 90 * time.Second // for one condition, on a machine that may be very busy
	phoneWidth = 360
	deskWidth  = 1280
)

var screenshots = flag.String("screenshots", "", "a folder for pictures of each view, at phone and desk size")

var stopBrowser = func() {}

func TestMain(m *testing.M) {
	defer func() { stopBrowser() }()
	m.Run()
}

// oneTab is shared by all the tests, since a browser is slow to start.
var oneTab = sync.OnceValues(func() (context.Context, error) {
	path, err := exec.LookPath("chromium")
	if err != nil {
		return nil, err
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ := chromedp.NewContext(allocator)
	stopBrowser = func() {
		_ = chromedp.Cancel(ctx)
		stop()
	}
	return ctx, chromedp.Do(ctx)
})

// tab drives the page of a rig. A script error or a breach of the page's own policy fails the test.
type tab struct {
	*rig
	ctx context.Context
}

func openTab(t *testing.T, pin string) *tab {
	if _, err := exec.LookPath("chromium"); err != nil {
		t.Skip("chromium is not on PATH")
	}
	shared, err := oneTab()
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(shared)
	p := &tab{newRig(t, pin), ctx}
	var listening sync.WaitGroup
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for message, err := range messages {
			if err == nil && (message.IsException() || message.Type == "error" && message.Source != "network") {
				t.Errorf("console: %s", message)
			}
		}
	})
	t.Cleanup(func() {
		// Unsaved work would ask before the page is left.
		p.run(`addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), true)`)
		p.do(chromedp.Navigate("about:blank"))
		stop()
		listening.Wait()
	})
	p.resize(deskWidth)
	return p
}

func (p *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func (p *tab) visit(hash string) { p.do(chromedp.Navigate(p.url + "/" + hash)) }
func (p *tab) keys(keys string)  { p.do(chromedp.KeyEvent(keys)) }
func (p *tab) resize(width int64) {
	p.do(chromedp.EmulateViewport(width, map[int64]int64{phoneWidth: 640, deskWidth: 800}[width]))
}

func (p *tab) run(script string) string {
	return must(chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+script+")", chromedp.EvalAwaitPromise)))
}

// until waits for a condition, even across a reload.
func (p *tab) until(condition string, values ...any) {
	p.Helper()
	condition = fmt.Sprintf(condition, values...)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline) && !p.Failed(); time.Sleep(30 * time.Millisecond) {
		if met, _ := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("Boolean("+condition+")")); met {
			return
		}
	}
	p.Fatalf("never true: %s\nfocus: %.200s\n%s", condition, p.run("document.activeElement.outerHTML"), p.run("document.body.innerText"))
}

func (p *tab) sees(selector, words string) {
	p.Helper()
	p.until("[...document.querySelectorAll(%q)].some((node) => node.innerText.includes(%q))", selector, words)
}

func (p *tab) focusIs(selector string) {
	p.Helper()
	p.until("document.activeElement.matches(%q)", selector)
}

// asks waits until a doubtful cell has the focus and has been on show long enough to confirm.
func (p *tab) asks(sheet int, field string) {
	p.Helper()
	p.focusIs(fmt.Sprintf(`[aria-label="Sheet %d"] .spotlight [data-seen] [name=%q]`, sheet, field))
}

// tabTo presses Tab until the focus is on the control with this text or label.
func (p *tab) tabTo(words string) {
	p.Helper()
	const name = "(document.activeElement.labels?.[0] ?? document.activeElement).textContent"
	for range 100 {
		if p.keys(kb.Tab); strings.HasPrefix(p.run(name), words) {
			return
		}
	}
	p.Fatalf("Tab never reaches %q in\n%s", words, p.run("document.body.innerText"))
}

func (p *tab) press(words string) {
	p.Helper()
	p.tabTo(words)
	p.keys(kb.Enter)
}

// repeatEnter sends what follows the first press while Enter is held down.
func (p *tab) repeatEnter() {
	for range 5 {
		must(chromedp.Call(p.ctx, input.DispatchKeyEvent, input.DispatchKeyEventParams{
			Type: "keyDown", Key: "Enter", Code: "Enter", Text: "\r", WindowsVirtualKeyCode: '\r', AutoRepeat: new(true),
		}))
	}
}

// heard returns what a screen reader is given, as "role: name".
func (p *tab) heard() (nodes []string) {
	text := func(value *accessibility.Value) (words string) {
		if value != nil {
			_ = json.Unmarshal(value.Value, &words)
		}
		return words
	}
	for _, node := range must(chromedp.Call(p.ctx, accessibility.GetFullAXTree, accessibility.GetFullAXTreeParams{})).Nodes {
		if !node.Ignored {
			nodes = append(nodes, text(node.Role)+": "+strings.TrimSpace(text(node.Name)))
		}
	}
	return nodes
}

// inspect checks the view as a screen reader, a phone and weak eyes would find it.
func (p *tab) inspect(name string, wanted ...string) {
	p.Helper()
	heard := p.heard()
	for _, want := range append(wanted, "main: ") {
		if !slices.Contains(heard, want) {
			p.Errorf("%s: a screen reader is not given %q in %q", name, want, heard)
		}
	}
	for _, role := range []string{"button", "link", "textbox", "searchbox", "spinbutton", "combobox", "checkbox", "slider", "image", "heading"} {
		if slices.Contains(heard, role+": ") {
			p.Errorf("%s: a %s has no name", name, role)
		}
	}
	for _, width := range []int64{phoneWidth, deskWidth} {
		p.resize(width)
		if faults := p.run(string(must(os.ReadFile("testdata/audit.js")))); faults != "" {
			p.Errorf("%s at %d px: %s", name, width, faults)
		}
		if *screenshots != "" {
			picture := must(chromedp.Run(p.ctx, chromedp.FullScreenshot(100)))
			must(0, os.WriteFile(filepath.Join(*screenshots, fmt.Sprintf("%s-%d.png", name, width)), picture, 0o644))
		}
	}
}
