package jupytertest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

var must = runtest.Must

// A tab is a browser whose test fails if its console has an error at the end. If
// ERGODIC_SCREENSHOTS names a folder, a picture of the last screen is saved there.
type tab struct {
	*testing.T
	ctx context.Context
}

// tall is a height at which a whole test notebook is in view.
const tall = 2600

func open(t *testing.T, address string) tab {
	b := tab{t, browser.Start(t)}
	t.Cleanup(func() {
		if errors := browser.Errors(b.ctx); errors != nil {
			t.Errorf("console errors: %q", errors)
		}
		if dir := os.Getenv("ERGODIC_SCREENSHOTS"); dir != "" {
			picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
			must(t, err)
			must(t, os.WriteFile(filepath.Join(dir, strings.ReplaceAll(t.Name(), "/", "-")+".png"), picture, 0o644))
		}
	})
	b.do(chromedp.EmulateViewport(1300, tall), chromedp.Navigate(address))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(b, chromedp.Do(b.ctx, steps...))
}

// vocabulary is in scope for every expression.
const vocabulary = `const $$ = (css, within = document) => [...within.querySelectorAll(css)];
	const visible = (e) => e.checkVisibility() && e.getBoundingClientRect().height > 5;
	const outputs = $$(".jp-OutputArea-output").filter(visible);
	const pictures = outputs.flatMap((o) => $$("img", o)).filter((e) => visible(e) && e.naturalWidth > 100);
	const charts = $$(".ergodic-chart[data-state=live] [role=img]").filter((e) => visible(e) && $$("svg path", e).length > 5);
	const tooltip = $$(".ergodic-tooltip").filter((e) => e.checkVisibility({visibilityProperty: true})).map((e) => e.innerText).join();`

func (b tab) value(format string, args ...any) string {
	b.Helper()
	v, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("{"+vocabulary+"String("+fmt.Sprintf(format, args...)+")}"))
	must(b, err)
	return v
}

// see waits for an expression to be true, taking the steps again before each look.
func (b tab) see(what, expression string, steps ...func()) {
	b.Helper()
	for end := time.Now().Add(2 * time.Minute); ; time.Sleep(100 * time.Millisecond) {
		for _, step := range steps {
			step()
		}
		if b.value("Boolean(%s)", expression) == "true" {
			return
		}
		if time.Now().After(end) {
			b.Fatalf("never saw %s: %s\nthe page reads: %.3000s", what, expression, b.value("document.body.innerText"))
		}
	}
}

// at returns a point of an element, given as shares of its width and height.
func (b tab) at(element string, across, down float64) (x, y float64) {
	b.Helper()
	_, err := fmt.Sscanf(b.value(`((e) => { e.scrollIntoView({block: "nearest"}); const r = e.getBoundingClientRect();
		return [r.x + %g * r.width, r.y + %g * r.height] })(%s)`, across, down, element), "%g,%g", &x, &y)
	must(b, err)
	return x, y
}

// pointing returns a step that moves the mouse within an element.
func (b tab) pointing(element string, across, down float64) func() {
	return func() {
		x, y := b.at(element, across, down)
		b.do(chromedp.MouseEvent(chromedp.MouseMoved, x-2, y), chromedp.MouseEvent(chromedp.MouseMoved, x, y))
	}
}

func (b tab) click(element string, across, down float64) {
	b.Helper()
	b.do(chromedp.MouseClickXY(b.at(element, across, down)))
}
