package main

import (
	"fmt"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
)

func TestRunPagesShowChartsOffline(t *testing.T) {
	testenv.Slow(t)
	testenv.Tool(t, "npm")
	ctx := browser.Start(t)
	inEmptyFolder(t)
	const pyramid = "%%\nplotting.Pyramid(datasets.Austria1985()).Show()"
	imports := fmt.Sprintf("import (\n%q\n%q\n)", unpack.Module+"/datasets", unpack.Module+"/plotting")
	runtest.Save(t, "charts.ipynb", runtest.Notebook(imports, pyramid, pyramid))
	wantRun(t, "charts.ipynb", 0)

	const (
		live  = `document.querySelectorAll(".output [_echarts_instance_]").length`
		still = `[...document.querySelectorAll(".output img")].filter(i => i.checkVisibility({visibilityProperty: true}) && i.naturalWidth > 0).length`
	)
	for _, scripts := range []bool{true, false} {
		surely(chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !scripts}))
		runtest.Must(t, chromedp.Do(ctx, chromedp.Navigate("file://"+surely(filepath.Abs("out/charts.html")))))
		want, got := map[bool][2]int{true: {2, 0}, false: {0, 2}}[scripts], [2]int{}
		for tries := 0; got != want && tries < 300; tries++ {
			time.Sleep(100 * time.Millisecond)
			got = surely(chromedp.Run(ctx, chromedp.Evaluate[[2]int]("["+live+","+still+"]")))
		}
		if got != want {
			t.Errorf("with scripts %v, the live charts and still pictures number %v, want %v", scripts, got, want)
		}
	}
	if errs, asked := browser.Errors(ctx), browser.Blocked(ctx); len(errs)+len(asked) > 0 {
		t.Errorf("the console has %q, and the page asked the network for %q", errs, asked)
	}
}
