package live_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/ndnlab/ndnlab/internal/testbed/web"
	"github.com/ndnlab/ndnlab/internal/testutil/testenv"
)

type browser struct {
	t   *testing.T
	ctx context.Context
}

func newBrowser(t *testing.T) browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.NoSandbox, chromedp.WindowSize(1440, 900),
		chromedp.WSURLReadTimeout(2*time.Minute), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
	)
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	check(b.t, chromedp.Do(b.ctx, steps...))
}

// await waits until a JavaScript condition holds.
func (b browser) await(format string, args ...any) {
	b.t.Helper()
	condition := fmt.Sprintf(format, args...)
	until(b.t, condition, func() bool {
		holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("{const all = (s) => [...document.querySelectorAll(s)]; !!("+condition+")}"))
		return err == nil && holds
	})
}

func (b browser) awaitText(selector, text string) {
	b.t.Helper()
	b.await(`all(%q).some((e) => e.textContent.includes(%q))`, selector, text)
}

func (b browser) click(selector string) {
	b.t.Helper()
	b.await(`all(%q).length`, selector)
	at, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](fmt.Sprintf(
		`{const box = document.querySelector(%q).getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2]}`, selector)))
	check(b.t, err)
	b.do(chromedp.MouseClickXY(at[0], at[1]))
}

func (b browser) fill(selector, text string) {
	b.t.Helper()
	b.await(`all(%q)[0].value = %q`, selector, text)
}

func TestPage(t *testing.T) {
	t.Parallel()
	const hostile = `<img src=x onerror=alert(1)>北京`
	b := newBrowser(t)
	l := up(t, "netns", strings.ReplaceAll(square, "near", "'"+hostile+"'"), "--name", "<b>"+uniqueName())

	b.do(chromedp.Navigate(l.URL))
	b.awaitText("#banner", "View only")
	b.await(`all(".changes").every((button) => button.disabled)`)

	b.do(chromedp.Navigate(l.Page))
	b.awaitText("#name", l.Name)
	b.await(`all(".node").length == 5 && all(".link").length == 5 && all("#banner")[0].hidden && !location.href.includes("token")`)
	b.await(`["latency", "hops", "origin"].every((id) => all("#" + id + " .series")[0].getTotalLength() > 5)`)
	b.await(`new Set(all(".node .body").map((e) => getComputedStyle(e).fill)).size >= 3`)
	b.await(`all("[data-link='0'] .wire")[0].getAttribute("stroke-width") > 2 && all("[data-link='2'] .wire")[0].getAttribute("stroke-width") == 1`)

	b.click(`[data-node="1"]`)
	b.awaitText("#router-name", hostile)
	b.awaitText("#table td", "/lab/origin/")
	b.click(`[data-table="faces"]`)
	b.awaitText("#table td", "edge")
	b.click("#get-form .primary")
	b.awaitText("#get-reply", "From the")
	b.await(`all(".node.served").length == 1`)

	b.click(`[data-link="2"]`)
	b.await(`all("#link-form [name=delay]")[0].value == "2ms"`)
	b.fill("#link-form [name=delay]", "soon")
	b.click("#link-form .primary")
	b.awaitText("#link-reply.bad", "soon")
	b.fill("#link-form [name=delay]", "30 ms")
	b.click("#link-form .primary")
	b.awaitText("#link-reply", "Changed")
	b.click("#link-toggle")
	b.awaitText("#events", "origin–far down")
	b.await(`all(".link.down").length == 1 && all("#hops .event").length == 2`)
	if got := testenv.JSON[web.Link](t, "link", l.Name, "origin", "far"); !got.Down || got.DelayMs != 30 {
		t.Errorf("the link is %+v", got)
	}

	b.click(`[data-node="1"]`)
	b.awaitText("#router-toggle", "Stop")
	b.click("#router-toggle")
	b.awaitText("#events", hostile)
	b.await(`all(".node.stopped").length == 1 && all("img, #name b").length == 0`)
	b.await(`performance.getEntriesByType("resource").every((r) => r.name.startsWith(location.origin))`)

	expect(t, 0, []string{"down", l.Name})
	b.awaitText("#banner", "has ended")
}
