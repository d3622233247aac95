package jupytertest

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// hostile holds what HTML, MathJax, go-echarts and ECharts would each take for code.
const hostile = `</script><img src=x onerror=hacked=1> __f__ {a} $x$ \(y\)`

var executed struct {
	sync.Once
	nb  *notebook.Notebook
	err error
}

// sample returns a notebook as "ergodic run" executes it. It has two formulas and four
// charts: the same one twice, one with a slider, and one with hostile labels.
func sample(t *testing.T) *notebook.Notebook {
	runtest.NeedPipes(t)
	executed.Do(func() {
		executed.nb = runtest.Notebook(`# Growth at the rate $\lambda^t$`,
			`func power(p float64) *plotting.Chart {
				f := func(x float64) float64 { return math.Pow(x, p) }
				return plotting.Lines(display.Tabulate("Step", plotting.Range(0, 4, 1), "Power", f)).Size(700, 220)
			}`,
			"%%\npower(2).Show()\npower(2).Show()\ndisplay.Formula(`\\lambda = \\frac{%d}{2}`, 3).Show()",
			"%%\nplotting.Slider(`p`, []float64{1, 2, 3}, power).Show()",
			"%%\nh := `"+hostile+"`"+`
			table := display.NewTable(h).Rows(h, h).Column(h, []float64{1}).Note(h)
			plotting.Bars(table).Size(900, 300).Show()
			table.Show()
			display.Check(h, 1, 2).Hint(h).Mark()`)
		failures, err := headless.Run(t.Context(), executed.nb, headless.Options{Dir: t.TempDir(), Library: testenv.Root(t), Env: []string{"GOPROXY=off"}})
		if executed.err = err; len(failures) > 0 {
			executed.err = fmt.Errorf("%s", failures[0].Report())
		}
	})
	must(t, executed.err)
	return executed.nb
}

// seeLiveCharts uses the sample's charts as a reader does.
func (b tab) seeLiveCharts() {
	b.Helper()
	b.see("four live charts", "charts.length == 4 && pictures.length == 0")
	for _, twin := range []string{"charts[0]", "charts[1]"} {
		b.see("a tooltip", twin+`.innerText.includes("Power: 4") && tooltip.includes("Step: 2")`, b.pointing(twin, 0.53, 0.4))
	}
	b.see("a hostile tooltip", fmt.Sprintf("tooltip.includes(%q)", hostile), b.pointing("charts[3]", 0.55, 0.3))

	const slider, curve = `$$(".ergodic-live input")[0]`, `echarts.getInstanceByDom(charts[2]).getOption().series[0].data.flat(2)`
	const drawn = `$$("path[fill=none]", charts[2]).map((e) => e.getAttribute("d")).join()`
	for _, move := range []struct {
		do   func()
		last int
	}{
		{func() { b.click(slider, 0.98, 0.5) }, 64},
		{func() { b.do(chromedp.KeyEvent(kb.ArrowLeft)) }, 16},
	} {
		before := b.value("%s", drawn)
		move.do()
		b.see("the slider change its chart", fmt.Sprintf("/\\b%d\\b/.test(JSON.stringify(%s)) && %s != %q", move.last, curve, drawn, before))
	}

	const width = `$$("svg", charts[0])[0].clientWidth`
	wide := b.value("%s", width)
	b.do(chromedp.EmulateViewport(640, tall))
	b.see("a chart shrink", width+" < 600 && charts[0].getBoundingClientRect().right <= 640")
	b.do(chromedp.EmulateViewport(1300, tall))
	b.see("a chart grow again", width+" == "+wide)
}

// seePictures checks that each of the sample's charts shows its still picture.
func (b tab) seePictures() {
	b.Helper()
	b.see("four pictures", "pictures.length == 4 && charts.length == 0")
	b.see("no script's text", `!outputs.some((o) => /use strict|"@"/.test(o.innerText))`)
}

// seeFormulas checks that both formulas are typeset, as elements that match css, and
// that nothing else is.
func (b tab) seeFormulas(css string) {
	b.Helper()
	b.see("two typeset formulas", strings.ReplaceAll(`$$("h1 CSS").filter(visible).length == 1 && $$("CSS").length == 2 &&
		$$(".jp-OutputArea-output CSS").filter(visible).length == 1 && !$$("mjx-merror, .mjx-merror, .MathJax_Error").length`, "CSS", css))
}

// seeTextAsText looks for the hostile label in the table (title, two headers, row, note)
// and in the check (name, hint).
func (b tab) seeTextAsText() {
	b.Helper()
	for i, times := range []int{2, 5} {
		b.see("labels as text", fmt.Sprintf("outputs.at(%d).innerText.split(%q).length == %d", -1-i, hostile, times+1))
	}
	b.see("nothing injected", `!("hacked" in window) && !$$("img[src$=x]").length`)
}
