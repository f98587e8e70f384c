package e2e

import (
	"os"
	"os/exec"
	"sync"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"
)

// tab is a page in headless Chromium. Rod's Must methods on it end the test when they fail.
type tab struct {
	*rod.Page
	t *testing.T

	mutex    sync.Mutex
	requests []string
}

// newTab starts a browser, which is closed when the test ends.
func newTab(t *testing.T) *tab {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	process := launcher.New().Bin(chromium).Leakless(false).UserDataDir(t.TempDir()).NoSandbox(os.Geteuid() == 0).
		Set("disable-gpu").Set("disable-quic").Set("disable-component-update")
	address, err := process.Launch()
	if err != nil {
		t.Fatal(err)
	}
	browser := rod.New().ControlURL(address).WithPanic(func(err any) { t.Fatal(err) }).MustConnect()
	t.Cleanup(func() {
		_ = browser.Close()
		process.Kill()
		process.Cleanup()
	})
	opened := &tab{Page: browser.MustPage().Timeout(patience), t: t}
	go opened.EachEvent(func(event *proto.NetworkRequestWillBeSent) {
		opened.mutex.Lock()
		defer opened.mutex.Unlock()
		opened.requests = append(opened.requests, event.Request.URL)
	})()
	return opened
}

// requested returns the address of everything that the tab has asked for.
func (b *tab) requested() []string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return append([]string{}, b.requests...)
}

// waitFor waits until a JavaScript function returns something true.
func (b *tab) waitFor(what, function string) {
	b.t.Helper()
	if err := b.Wait(rod.Eval(function)); err != nil {
		b.t.Fatalf("waiting for %s: %v", what, err)
	}
}

// list returns the strings that a JavaScript function returns.
func (b *tab) list(function string) []string {
	var items []string
	for _, item := range b.MustEval(function).Arr() {
		items = append(items, item.Str())
	}
	return items
}

// figures counts the images under selector that take up room and have ink in them.
func (b *tab) figures(selector string) int {
	return b.MustEval(`async selector => {
		let count = 0;
		for (const image of document.querySelectorAll(selector + " img")) {
			try { await image.decode(); } catch { continue; }
			const pen = new OffscreenCanvas(200, 200).getContext("2d");
			pen.drawImage(image, 0, 0, 200, 200);
			const colours = new Set(new Uint32Array(pen.getImageData(0, 0, 200, 200).data.buffer));
			const box = image.getBoundingClientRect();
			if (colours.size > 10 && box.width > 100 && box.height > 50) count++;
		}
		return count;
	}`, selector).Int()
}
