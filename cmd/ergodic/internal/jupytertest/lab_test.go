package jupytertest

import (
	"crypto/rand"
	"fmt"
	"net"
	"net/url"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/lab/labtest"
	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
)

// start starts the lab, which stops with the test.
func start(t *testing.T) *lab.Server {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	must(t, free.Close())
	server, err := lab.Start(t.Context(), lab.Options{Dir: t.TempDir(), Port: free.Addr().(*net.TCPAddr).Port, Progress: t.Output()})
	must(t, err)
	t.Cleanup(func() { must(t, server.Wait(t.Context())) })
	return server
}

// address returns that of a notebook, in a layout of its own with nothing else open.
func address(t *testing.T, server *lab.Server, name string) string {
	u, err := url.Parse(server.URL)
	must(t, err)
	u.Path = "/lab/workspaces/" + rand.Text() + "/tree/" + name
	return u.String()
}

func TestJupyterLab(t *testing.T) {
	home := filepath.Join(labtest.Offline(t), "lab")
	labtest.StandIns(t, "gonb", "goimports", "gopls")
	must(t, files.Write(filepath.Join(home, "config", "jupyter_lab_config.json"), []byte(`{"LabApp": {"notebook_starts_kernel": false}}`)))
	server := start(t)

	nb := *sample(t)
	trust := exec.Command("jupyter", "trust", runtest.Save(t, filepath.Join(server.Dir, "trusted.ipynb"), &nb))
	trust.Env = append(trust.Environ(), "JUPYTER_DATA_DIR="+filepath.Join(home, "data"), "JUPYTER_CONFIG_DIR="+t.TempDir())
	must(t, trust.Run())
	nb.Cells = append(slices.Clone(nb.Cells), runtest.Notebook("# Changed elsewhere").Cells...)
	nb.Cells[len(nb.Cells)-1].ID = "new"
	runtest.Save(t, filepath.Join(server.Dir, "untrusted.ipynb"), &nb)

	for _, theme := range []string{"Dark", "Light"} {
		must(t, files.Write(filepath.Join(home, "settings", "@jupyterlab", "apputils-extension", "themes.jupyterlab-settings"),
			fmt.Appendf(nil, `{"theme": "JupyterLab %s"}`, theme)))
		for name, seeCharts := range map[string]func(tab){"trusted": tab.seeLegibleCharts, "untrusted": tab.seePictures} {
			t.Run(theme+"/"+name, func(t *testing.T) {
				b := open(t, address(t, server, name+".ipynb"))
				b.see("the theme", fmt.Sprintf(`document.body.dataset.jpThemeName == "JupyterLab %s" && !$$("#jupyterlab-splash").length`, theme))
				seeCharts(b)
				b.seeFormulas("mjx-container")
				b.seeTextAsText()
				if asked := browser.Blocked(b.ctx); asked != nil {
					t.Errorf("the page asked the network for %q", asked)
				}
			})
		}
	}
	t.Run("the tour, as the lab opens it", func(t *testing.T) {
		b := open(t, server.URL)
		b.see("a live chart", "charts.length > 0", func() {
			b.value(`$$(".jp-WindowedPanel-outer")[0]?.scrollBy(0, 200)`)
		})
	})
}

// seeLegibleCharts checks too that the charts' text has the colour of the theme's.
func (b tab) seeLegibleCharts() {
	b.Helper()
	b.seeLiveCharts()
	b.see("legible text", `$$("text", charts[0]).length > 5 && $$("text", charts[0]).every((e) =>
		getComputedStyle(e).fill == getComputedStyle($$(".jp-Notebook h1")[0]).color)`)
}

func TestANewNotebookOnGoNB(t *testing.T) {
	for _, name := range []string{"gonb", "goimports"} {
		if _, err := exec.LookPath(name); err != nil {
			t.Skip("needs GoNB: there is no " + name + " on PATH")
		}
	}
	labtest.Offline(t)
	labtest.StandIns(t, "gopls")
	server := start(t)
	b := open(t, strings.Replace(server.URL, "/tree/01-tour.ipynb", "", 1))
	const card = `$$('.jp-LauncherCard[data-category=Notebook][title="Go (ergodic)"]')[0]`
	b.see("the launcher", card+` && !$$("#jupyterlab-splash").length`)
	b.value("%s.click()", card)
	b.see("the first cell", `$$(".jp-Notebook .cm-content").length`)
	b.click(`$$(".jp-Notebook .cm-content")[0]`, 0.5, 0.5)
	// JupyterLab starts two kernels for a new notebook and keeps one, so it can drop a cell that is run before that.
	b.see("the kernel", `/Go \(ergodic\) \| Idle/.test(document.body.innerText)`)
	for i, cell := range analysis {
		editor := fmt.Sprintf(`$$(".jp-Notebook .cm-content")[%d]`, i)
		b.see("an empty cell", editor)
		b.click(editor, 0.5, 0.5)
		_, err := chromedp.Call(b.ctx, input.InsertText, input.InsertTextParams{Text: cell.source})
		must(t, err)
		b.click(`$$('[data-command="notebook:run-cell-and-select-next"]')[0]`, 0.5, 0.5)
		b.see("the cell's outputs", fmt.Sprintf(`((cell) => /\[%d\]/.test(cell.innerText) && $$(".jp-OutputArea", cell)[0].innerText.includes(%q))($$(".jp-CodeCell")[%d])`, i+1, cell.shows, i))
	}
	b.see("the chart", "charts.length == 1")
}

// analysis is what a user might type, with a change of mind and some mistakes.
var analysis = []struct{ source, shows string }{
	{"sweden := datasets.SwedenSince1900()\nd := sweden.Measures(\"tfr\", \"half_life\")\nd.Len()", "23"},
	{"d = d.Filter(\"tfr\", \"<\", 2.1)", ""},
	{"d.Len()", "11"},
	{"d = d.Head(2)\nd.Lenn()", "Did you mean Len?"},
	{"limit <- 25", "write limit :="},
	{"limit = 25\nslow := func(years float64) bool { return years > float64(limit) }\nd.Len()", "11"},
	{"limit = 22.5\nslow(24)\nlimit^2", "math.Pow"},
	{"limit = 30", "slow will not see the change to limit"},
	{"d.Values(\"half_life\")[11]", "Go counts from 0"},
	{"d = d.Filter(\"tfr\", \"<\", 9/5)\nd.Len()", "drops the remainder"},
	{"d := sweden.Measures(\"tfr\", \"half_life\")\nplotting.Scatter(d, \"tfr\", \"half_life\").Size(500, 250)\nd.Len()", "23"},
}
