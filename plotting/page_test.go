package plotting

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/browser"
)

// ownCopy tells a page's charts where the test serves ECharts.
const ownCopy = `<script>window.ergodicECharts = "/echarts.js"</script>`

// A tab is a browser with a server of pages on loopback. Its test fails if the
// console has an error at the end.
type tab struct {
	*testing.T
	ctx   context.Context
	url   string
	pages *sync.Map
	late  chan struct{} // closing it lets /late.js answer with ECharts
}

func newTab(t *testing.T) tab {
	echarts := testenv.NodeModule(t, "echarts", "dist", "echarts.min.js")
	requireJS := testenv.NodeModule(t, "requirejs", "require.js")
	b := tab{T: t, pages: new(sync.Map), late: make(chan struct{})}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/late.js":
			select {
			case <-b.late:
			case <-r.Context().Done():
			}
			fallthrough
		case "/echarts.js":
			http.ServeFile(w, r, echarts)
		case "/require.js":
			http.ServeFile(w, r, requireJS)
		default:
			page, _ := b.pages.Load(r.URL.Path)
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			fmt.Fprint(w, page)
		}
	}))
	t.Cleanup(server.Close)
	b.url, b.ctx = server.URL, browser.Start(t)
	t.Cleanup(func() {
		if errors := browser.Errors(b.ctx); errors != nil {
			t.Errorf("console errors: %q", errors)
		}
	})
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b tab) open(parts ...string) {
	b.Helper()
	b.pages.Store("/", "<!doctype html><body>"+strings.Join(parts, ""))
	b.do(chromedp.Navigate(b.url))
}

// helpers are in scope for every expression.
const helpers = `const all = (s) => [...document.querySelectorAll(s)], one = (s) => all(s)[0];
	const shown = (e) => e.getBoundingClientRect().height > 50;
	const pictures = () => all(".ergodic-chart > img").filter((e) => e.naturalWidth && shown(e)).length;
	const live = () => all(".ergodic-chart[data-state=live]").filter((e) => shown(e.querySelector("[role=img] svg"))).length;
	const texts = () => all(".ergodic-live text").map((e) => e.textContent);
	const tip = () => all(".ergodic-tooltip").map((e) => e.innerText).join();
	const curve = () => one('[role=img] path[stroke="#0072b2"]')?.getAttribute("d");`

func evaluate[T any](b tab, expression string) T {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("{"+helpers+expression+"}"))
	if err != nil {
		b.Fatalf("%s: %v", expression, err)
	}
	return v
}

// until waits for an expression to be true.
func (b tab) until(format string, args ...any) {
	b.Helper()
	expression := fmt.Sprintf(format, args...)
	for end := time.Now().Add(30 * time.Second); !evaluate[bool](b, "Boolean("+expression+")"); time.Sleep(25 * time.Millisecond) {
		if time.Now().After(end) {
			b.Fatalf("never true: %s\nthe page reads: %s", expression, evaluate[string](b, "document.body.innerText"))
		}
	}
}

// hover points at a place in the first chart, given in the data's coordinates.
func (b tab) hover(x, y float64) {
	b.Helper()
	at := evaluate[[]float64](b, fmt.Sprintf(`const box = one("[role=img]"), r = box.getBoundingClientRect();
		const [x, y] = echarts.getInstanceByDom(box).convertToPixel({xAxisIndex: 0, yAxisIndex: 0}, [%g, %g]); [r.x + x, r.y + y]`, x, y))
	b.do(chromedp.MouseEvent(chromedp.MouseMoved, at[0], at[1]))
}
