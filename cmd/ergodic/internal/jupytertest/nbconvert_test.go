package jupytertest

import (
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/echarts"
	"github.com/ergodic/ergodic/internal/files"
)

func TestNbconvert(t *testing.T) {
	jupyter, npm, dir := testenv.Tool(t, "jupyter"), testenv.Tool(t, "npm"), t.TempDir()
	// nbconvert's page takes these from a CDN. Here they come from loopback.
	if out, err := exec.Command(npm, "install", "--prefix", dir, "--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund",
		"--no-update-notifier", "--fetch-retries=0", "mathjax@2.7.7", "requirejs@2.1.10").CombinedOutput(); err != nil {
		testenv.Missing(t, "npm cannot get MathJax and RequireJS: "+string(out))
	}
	must(t, os.Symlink(testenv.NodeModule(t, "echarts"), filepath.Join(dir, "node_modules", "echarts@"+echarts.Version)))
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()

	convert := exec.Command(jupyter, "nbconvert", "--to=html", "--output=blocked", runtest.Save(t, filepath.Join(dir, "sample.ipynb"), sample(t)))
	convert.Env = append(convert.Environ(), "JUPYTER_CONFIG_DIR="+dir, "JUPYTER_DATA_DIR="+dir)
	if out, err := convert.CombinedOutput(); err != nil {
		t.Fatalf("nbconvert: %v\n%s", err, out)
	}
	page, err := os.ReadFile(filepath.Join(dir, "blocked.html"))
	must(t, err)
	must(t, files.Write(filepath.Join(dir, "online.html"), []byte(strings.NewReplacer(
		"https://cdnjs.cloudflare.com/ajax/libs/require.js/2.1.10/require.min.js", "/node_modules/requirejs/require.js",
		"https://cdnjs.cloudflare.com/ajax/libs/mathjax/2.7.7/latest.js", "/node_modules/mathjax/MathJax.js",
		"https://cdn.jsdelivr.net/npm/", "/node_modules/",
	).Replace(string(page)))))

	t.Run("online", func(t *testing.T) {
		b := open(t, server.URL+"/online.html")
		b.see("RequireJS at work", "window.define?.amd")
		b.seeFormulas(".MathJax_CHTML")
		b.seeLiveCharts()
		b.seeTextAsText()
		if asked := browser.Blocked(b.ctx); asked != nil {
			t.Errorf("the page asked the network for %q", asked)
		}
	})
	t.Run("network blocked", func(t *testing.T) {
		b := open(t, server.URL+"/blocked.html")
		b.see("the charts give up", `$$(".ergodic-chart[data-state=static]").length == 4`)
		b.seePictures()
		b.seeTextAsText()
		if asked := browser.Blocked(b.ctx); !slices.ContainsFunc(asked, func(u string) bool { return strings.Contains(u, "echarts@") }) {
			t.Errorf("ECharts is not among the blocked requests: %q", asked)
		}
	})
}
