package jupytertest

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"path/filepath"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// everyKind returns an executed notebook with each kind of output, of which three are charts.
func everyKind(t *testing.T) *notebook.Notebook {
	nb := runtest.Notebook(`%%
		datasets.Austria1985().Summary().Show()
		display.Text("first line\nsecond line").Show()
		display.Formula("a < \\frac{%d}{2}", 3).Show()
		display.NewProgress("Working", 2).Set(1)
		display.NewTable("Births").Rows("Place", "Graz").Column("Girls", []float64{4321}).Folded().Show()
		display.Check("Sizes", []float64{1, 8765}, []float64{1, 8766}).Within(2).Show()`,
		`import "gonum.org/v1/plot"`,
		`%%
		pyramid := plotting.Pyramid(datasets.Austria1985()).Size(600, 260)
		pyramid.Show()
		pyramid.EditPlot(func(*plot.Plot) {}).Size(500, 260).Show()`,
		"%%\nh := `"+hostile+"`"+`
		table := display.NewTable(h).Rows(h, h).Column(h, []float64{1}).Note(h)
		plotting.Bars(table).Size(900, 300).Show()
		table.Show()
		display.Check(h, 1, 2).Hint(h).Mark()`)
	failures, err := headless.Run(t.Context(), nb, headless.Options{Dir: t.TempDir(), Library: testenv.Root(t)})
	must(t, err)
	if len(failures) > 0 {
		t.Fatal(failures[0].Report())
	}
	return nb
}

// export asks for a notebook as the menu does, and returns the address of the file that this downloads.
func export(t *testing.T, server *lab.Server, name string, sanitise bool) string {
	u, err := url.Parse(server.URL)
	must(t, err)
	u.Path = "/nbconvert/html/" + name
	u.RawQuery += "&download=true"
	if sanitise {
		u.RawQuery += "&sanitize_html=true"
	}
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, u.String(), nil)
	must(t, err)
	response, err := http.DefaultClient.Do(request)
	must(t, err)
	defer response.Body.Close()
	page, err := io.ReadAll(response.Body)
	must(t, err)
	if response.StatusCode != http.StatusOK {
		t.Fatalf("%s: %.2000s", response.Status, page)
	}

	dir := t.TempDir()
	must(t, files.Write(filepath.Join(dir, "exported.html"), page))
	downloads := httptest.NewServer(http.FileServer(http.Dir(dir)))
	t.Cleanup(downloads.Close)
	return downloads.URL + "/exported.html"
}

func TestExportToHTML(t *testing.T) {
	testenv.Slow(t)
	nb := everyKind(t)
	settings := filepath.Join(labtest.Offline(t), "lab", "config", "jupyter_lab_config.json")
	must(t, files.Write(settings, []byte(`{"LabApp": {"notebook_starts_kernel": false}}`)))
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	server := start(t)

	// On GoNB, printed text can arrive between the two outputs of a chart.
	printed := &notebook.Output{Type: "stream", Stream: "stdout", Text: "printed\n"}
	charts := nb.Cells[2]
	charts.Outputs = append([]*notebook.Output{charts.Outputs[0], printed}, charts.Outputs[1:]...)
	runtest.Save(t, filepath.Join(server.Dir, "kinds.ipynb"), nb)

	t.Run("sanitised, which is the default", func(t *testing.T) {
		b := open(t, export(t, server, "kinds.ipynb", true))
		b.seeEveryKind()
		b.seeText("$$ a < \\frac{3}{2} $$", 1) // for MathJax, which is on the network
		b.seeText("Graz\t4321", 1)
		b.seeText("8765\t8766", 1)
	})
	t.Run("not sanitised", func(t *testing.T) {
		b := open(t, export(t, server, "kinds.ipynb", false))
		b.see("the charts give up", `$$(".ergodic-chart[data-state=static]").length == 2`)
		b.seeEveryKind()
		b.seeFolds()
	})
	t.Run("the notebook itself, untrusted", func(t *testing.T) {
		b := open(t, address(t, server, "kinds.ipynb"))
		b.see("the notebook", `outputs.length > 0 && !$$("#jupyterlab-splash").length`)
		b.seeEveryKind()
		b.seeFolds()
	})
}

// seeEveryKind checks what all viewers must show of [everyKind].
func (b tab) seeEveryKind() {
	b.Helper()
	b.see("each picture once, in order", `pictures.map((e) => e.naturalWidth).join() == "600,500,900"`)
	b.see("no tags and no script", fmt.Sprintf(
		`!outputs.some((o) => /<\/?[a-z]|use strict/.test(o.innerText.replaceAll(%q, "")))`, hostile))
	b.see("the summary as a table", `$$("tr", outputs[0]).filter((row) => row.cells.length > 1).length > 5`)
	texts := []string{"first line\nsecond line", "Working: 50%", "Births (1 rows)", "✓ agrees", "printed"}
	for _, text := range texts {
		b.seeText(text, 1)
	}
	b.seeTextAsText()
}

// seeFolds checks that the folded table and the check's table show only once they are opened.
func (b tab) seeFolds() {
	b.Helper()
	for i, row := range []string{"Graz\t4321", "8765\t8766"} {
		b.seeText(row, 0)
		b.click(fmt.Sprintf(`$$(".jp-OutputArea-output summary")[%d]`, i), 0.02, 0.5)
		b.seeText(row, 1)
	}
}

// seeText checks how many times the outputs show a text.
func (b tab) seeText(text string, times int) {
	b.Helper()
	const shown = `outputs.map((o) => o.innerText).join()`
	b.see(fmt.Sprintf("%q %d times", text, times), fmt.Sprintf("%s.split(%q).length == %d", shown, text, times+1))
}
