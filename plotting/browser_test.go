package plotting

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/internal/echarts"
)

func TestBrowserShowsTooltips(t *testing.T) {
	b := newTab(t)
	for _, c := range []struct {
		chart *Chart
		x, y  float64
		want  string
	}{
		{Lines(series(5, 1234.5, 7)).LogY().HLine(9, "a guide"), 1, 100, "Step: 1\n● v: 1234.5"},
		{Bars(countries()), 1, 0.5, "Country: Japan\n● NRR: 0.92\n● Entropy: 1.2"},
		{Scatter(countries(), "NRR", "Entropy"), 2.14, 1.8, "Togo\nNRR: 2.14\nEntropy: 1.8"},
		{Band(countries(), "NRR", "Entropy"), 1, 1, "Country: Japan\n● NRR: 0.92\n● Entropy: 1.2"},
		{HeatMap(countries()), 0, 2, "Column: NRR\nCountry: Austria\n0.7"},
	} {
		b.open(ownCopy, c.chart.HTML())
		b.until("live() == 1 && pictures() == 0")
		b.hover(c.x, c.y)
		b.until("tip() == %q", c.want)
	}
}

func TestBrowserSliderAndLegend(t *testing.T) {
	b := newTab(t)
	b.open(ownCopy, sliding().Start(0.2).HTML())
	b.until(`live() == 1 && one("input").ariaValueText == "0.2"`)
	curve, ticks := evaluate[string](b, "curve()"), evaluate[string](b, "texts().join()")
	b.do(chromedp.Focus(chromedp.CSS("input")), chromedp.KeyEvent(kb.ArrowRight))
	b.until(`one("label b").textContent == "0.3" && curve() != %q`, curve)
	b.do(chromedp.KeyEvent(kb.End))
	b.until(`one("label b").textContent == "4" && texts().join() == %q`, ticks)
	b.do(chromedp.Click(chromedp.CSS("input"))) // in the middle
	b.until(`one("label b").textContent == "2"`)

	b.do(chromedp.Click(chromedp.CSS("button:first-child")))
	b.until(`!curve() && one("button").ariaPressed == "false"`)
	b.do(chromedp.Click(chromedp.CSS("button:first-child")))
	b.until("curve()")
}

func TestBrowserFollowsThePage(t *testing.T) {
	b := newTab(t)
	chart := Lines(waves(0)).HTML()
	b.open(ownCopy, chart, chart, `<div id="folded" hidden>`, chart, "</div>")
	b.until(`live() == 2 && texts().includes("2000")`)
	b.until(`!(one("#folded").hidden = false) && live() == 3`)

	b.do(chromedp.EmulateViewport(400, 800))
	b.until(`all("[role=img] svg").every((e) => e.clientWidth < 400) && document.documentElement.scrollWidth <= 400`)
	b.until(`all("[role=img] text").map((e) => e.getBoundingClientRect()).every((a, i, boxes) =>
		boxes.slice(0, i).every((b) => a.left >= b.right || b.left >= a.right || a.top >= b.bottom || b.top >= a.bottom))`)
	b.do(chromedp.EmulateViewport(1000, 800))
	b.until(`one("[role=img] svg").clientWidth == 700`)

	for _, ink := range []string{"rgb(20, 20, 20)", "rgb(240, 240, 240)"} {
		b.until(`(document.body.style.color = %q) && all("[role=img] text").every((e) => getComputedStyle(e).fill == %[1]q)`, ink)
	}
}

func TestBrowserIsNeverBlank(t *testing.T) {
	b := newTab(t)
	chart := sliding().HTML()

	// A saved page, with the network blocked.
	b.pages.Store("/saved", string(save(t, sliding(), "a.html")))
	b.do(chromedp.Navigate(b.url + "/saved"))
	b.until(`one("[data-state=static]") && pictures() == 1 && !one("input")`)
	if asked := browser.Blocked(b.ctx); len(asked) != 1 || !strings.Contains(asked[0], echarts.URL) {
		t.Errorf("the page asked for %q, want only the pinned ECharts", asked)
	}

	// A viewer that strips scripts and styles, as for an untrusted notebook.
	b.open()
	b.until(`(document.body.setHTML ? document.body.setHTML(%q, {sanitizer: {}}) : document.body.innerHTML = %[1]q, true)`, chart)
	b.until("pictures() == 1 && live() == 0")

	// ECharts arrives late.
	b.open(`<script>window.ergodicECharts = "/late.js"</script>`)
	b.until(`!document.body.append(document.createRange().createContextualFragment(%q))`, chart)
	b.until(`one("[data-state=loading]") && pictures() == 1`)
	close(b.late)
	b.until("live() == 1 && pictures() == 0")

	// ECharts rejects the options.
	b.open(ownCopy, Lines(waves(0)).EditECharts(func(e *charts.Line) { e.MultiSeries[0].XAxisIndex = 7 }).HTML())
	b.until(`one("[data-state=static]") && pictures() == 1`)

	// Scripts are off.
	if _, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}); err != nil {
		t.Fatal(err)
	}
	b.open(ownCopy, chart)
	b.until(`!one("[data-state]") && pictures() == 1`)
}

func TestBrowserFindsECharts(t *testing.T) {
	b := newTab(t)
	chart := Lines(waves(0)).HTML()
	for head, after := range map[string]string{
		`<script id="jupyter-config-data" type="application/json">{"ergodicECharts": "/echarts.js"}</script>`: "true",
		`<script src="/echarts.js"></script>`:                     `all("script[src]").length == 1`,
		`<script src="/require.js"></script>` + ownCopy:           "define.amd.jQuery",
		`<script>echarts = {version: "4.0.0"}</script>` + ownCopy: `echarts.version == "4.0.0"`,
	} {
		b.open(head, chart, chart)
		b.until("live() == 2 && %s", after)
	}
	same(t, "requests beyond loopback", browser.Blocked(b.ctx), "[]")
}

func TestBrowserKeepsTextAsText(t *testing.T) {
	b := newTab(t)
	table := hostileTable()
	for _, c := range []struct {
		chart *Chart
		x, y  float64
	}{
		{Bars(table).HLine(1, hostile), 0, 1},
		{Scatter(table, hostile, hostile).VLine(1.5, hostile), 1, 1},
		{Slider(hostile, []float64{1}, func(float64) *Chart { return HeatMap(table).HLine(1.5, hostile) }), 0, 0},
	} {
		b.open(ownCopy, c.chart.Subtitle(hostile).Alt(hostile).Size(1100, 800).HTML())
		b.until("live() == 1")
		b.hover(c.x, c.y)
		b.until(`tip().includes(%q) && one(".ergodic-live").innerText.startsWith(%[1]q) && one("img").alt == %[1]q`, hostile)
		b.until("texts().filter((s) => s == %q).length >= 2", hostile)
		b.until(`!window.hacked && all("img").length == 1`)
	}

	// go-echarts' own page, from the object that ECharts hands over.
	own := Bars(table).ECharts()
	page := strings.Replace(string(own.RenderContent()), own.AssetsHost+"echarts.min.js", "/echarts.js", 1)
	b.open(page)
	b.until(`one("canvas") && !window.hacked && !one("img")`)
}

func TestBrowserAppliesEdits(t *testing.T) {
	b := newTab(t)
	b.open(ownCopy, Lines(series(1, 2)).EditECharts(func(e *charts.Line) {
		e.YAxisList[0].Max = 500
		e.AddSeries("Added", []opts.LineData{{Value: []int{0, 300}}, {Value: []int{1, 400}}})
		e.SetGlobalOptions(charts.WithDataZoomOpts(opts.DataZoom{Type: "inside"}))
	}).HTML())
	b.until(`live() == 1 && texts().includes("400")`)
	b.hover(0.1, 100)
	b.until(`tip().includes("Added: 300")`)
}
