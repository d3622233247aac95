package nbhtml

import (
	"crypto/sha512"
	"encoding/base64"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

func katexFiles(t *testing.T) files.Tree {
	tree, err := webassets.KaTeX.Files(t.Context(), nil)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	return tree
}

func TestTheCDNsHashesAreThoseOfThePinnedKaTeX(t *testing.T) {
	html, _, err := (&Site{}).Page(t.Context(), runtest.Notebook("# $x$"), "", "")
	runtest.Must(t, err)
	for _, name := range []string{"katex.min.js", "katex.min.css"} {
		sum := sha512.Sum384(katexFiles(t)[name])
		want := name + `" integrity="sha384-` + strings.ReplaceAll(base64.StdEncoding.EncodeToString(sum[:]), "+", "&#43;")
		if !strings.Contains(string(html), want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestAFormulaThatKaTeXRefusesIsReportedAndKept(t *testing.T) {
	testenv.Tool(t, "node")
	html, entry, err := (&Site{KaTeX: katexFiles(t)}).Page(t.Context(), runtest.Notebook(`# $x$ and $\lamda$`), "", "")
	runtest.Must(t, err)
	if len(entry.BadMath) != 1 || entry.BadMath[0] != `$\lamda$` || !strings.Contains(string(html), `data-tex="\lamda"`) {
		t.Errorf("it reports %q", entry.BadMath)
	}
}

// seen is what a reader sees of a page.
type seen struct {
	Typeset, Plain             int
	Text, Background           string
	Sideways, Injected, Folded bool
	DeadLinks                  int
}

const look = `({
	Typeset: document.querySelectorAll(".math .katex").length,
	Plain: document.querySelectorAll(".math[data-tex]").length,
	Text: document.querySelector("main").innerText,
	Background: getComputedStyle(document.body).backgroundColor,
	Sideways: document.documentElement.scrollWidth > document.documentElement.clientWidth,
	Injected: "injected" in window,
	Folded: !document.querySelector("details p").checkVisibility(),
	DeadLinks: [...document.querySelectorAll(".contents a")].filter(a => !document.getElementById(decodeURIComponent(a.hash.slice(1)))).length,
})`

func TestPagesInABrowser(t *testing.T) {
	testenv.Slow(t)
	const hostile = "</script></pre><img src=x onerror=injected=1>"
	long := strings.Repeat("a_1 + ", 60) + "b"
	nb := runtest.Notebook("# Title\n## On λ, 100%\n$\\lambda_1^t$\n\n$$"+long+"$$\n\n| a |\n|-|\n| $|x|$ "+strings.Repeat("w", 200)+" |\n\n"+
		"<details><summary>Solution</summary>\n\nIt is $y$.\n\n</details>", "%%\n// "+hostile+long)
	nb.Cells[1].Outputs = []*notebook.Output{
		{Type: "stream", Stream: "stdout", Text: hostile},
		{Type: "display_data", Data: notebook.Bundle{"text/markdown": "$$z$$"}},
	}
	const formulas = 5
	katex := katexFiles(t)
	testenv.Tool(t, "node")
	for _, c := range []struct {
		name                string
		katex               files.Tree
		node, scripts, dark bool
		typeset             int
	}{
		{"scripts on", katex, true, true, false, formulas},
		{"scripts off and dark", katex, true, false, true, formulas},
		{"typeset by the browser", katex, false, true, false, formulas},
		{"no KaTeX and no network", nil, false, true, false, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			ctx := browser.Start(t)
			if !c.node {
				t.Setenv("PATH", "")
			}
			site, dir := &Site{KaTeX: c.katex}, t.TempDir()
			tree := site.Assets()
			var err error
			tree["page.html"], _, err = site.Page(t.Context(), nb, "", "")
			runtest.Must(t, err)
			runtest.Must(t, tree.Write(dir))
			server := httptest.NewServer(http.FileServer(http.Dir(dir)))
			defer server.Close()

			scheme, background := "light", "rgb(255, 255, 255)"
			if c.dark {
				scheme, background = "dark", "rgb(21, 24, 29)"
			}
			_, err = chromedp.Call(ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: !c.scripts})
			runtest.Must(t, err)
			_, err = chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
				Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
			runtest.Must(t, err)
			runtest.Must(t, chromedp.Do(ctx, chromedp.EmulateViewport(390, 800), chromedp.Navigate(server.URL+"/page.html")))
			got, err := chromedp.Run(ctx, chromedp.Evaluate[seen](look))
			runtest.Must(t, err)
			if got.Typeset != c.typeset || got.Plain != formulas-c.typeset || got.Background != background ||
				got.Sideways || got.Injected || !got.Folded || got.DeadLinks > 0 {
				t.Errorf("on a phone the page is %+v", got)
			}
			if strings.Count(got.Text, hostile) != 2 || !strings.Contains(got.Text, "λ") || strings.Contains(got.Text, `\lambda`) {
				t.Errorf("the page reads %q", got.Text)
			}
			if errs := browser.Errors(ctx); len(errs) > 0 {
				t.Errorf("the console has %q", errs)
			}
			if blocked := browser.Blocked(ctx); (len(blocked) > 0) != (c.katex == nil) {
				t.Errorf("the page asked the network for %q", blocked)
			}
		})
	}
}
