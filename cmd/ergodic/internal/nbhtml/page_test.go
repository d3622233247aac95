package nbhtml

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/notebook"
)

func TestFormulasAreLiftedWhole(t *testing.T) {
	for text, want := range map[string][]string{
		`$a_i * b_j * c_k$ and $ x $`:               {`a_i * b_j * c_k`, ` x `},
		"$$\n\\{a\\} \\\\\n- b\n$$":                 {"\n\\{a\\} \\\\\n- b\n"},
		`| $|x|$ | $2x$ |`:                          {`|x|`, `2x`},
		"> $$a\n> > b$$":                            {"a\nb"},
		"$$a\n> b$$":                                {"a\n> b"},
		`\begin{align}a&=b\end{align}`:              {`\begin{align}a&=b\end{align}`},
		`$\$1$`:                                     {`\$1`},
		`from $5 to $10, or $3-$4 or \$4`:           nil,
		"$a\n\nb$":                                  nil,
		"`$a$` ``$b`$`` <code>$c$</code> $d$":       {"d"},
		"```go\n// $a\n\n// b$ `\n```\n$c$":         {"c"},
		"~~~\n$a$\n~~~\n`$HOME` and `$PATH`, a $b$": {"b"},
	} {
		var got []string
		_, formulas := liftMath(text)
		for _, f := range formulas {
			got = append(got, f.TeX)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q holds %q, want %q", text, got, want)
		}
	}
}

func TestPlainMath(t *testing.T) {
	for tex, want := range map[string]string{
		`\Delta = \tfrac12 \sum_i |p_i - w_i|`:         "Δ = 1/2 ∑<sub>i</sub> |p<sub>i</sub> - w<sub>i</sub>|",
		`\frac{a+b}{\lambda^{t}} < \sqrt x`:            "(a+b)/λ<sup>t</sup> &lt; √x",
		`\begin{pmatrix}a&b\\c&d\end{pmatrix}\text{x}`: "[a\u2002b\nc\u2002d]x",
	} {
		if got := plainMath(tex); got != want {
			t.Errorf("%s gave %q, want %q", tex, got, want)
		}
	}
}

func TestMarkdown(t *testing.T) {
	dir := t.TempDir()
	runtest.Must(t, os.WriteFile(filepath.Join(dir, "a b.png"), []byte{1, 2, 3}, 0o600))
	site := &Site{Pages: map[string]string{filepath.Join(dir, "labs", "one.ipynb"): "labs-one"}}
	for source, want := range map[string]string{
		"| a | b |\n|-|-|\n| $|x|$ | y |":                       `<td><span class="math" data-tex="|x|">|x|</span></td>` + "\n<td>y</td>",
		"<details><summary>$x$</summary>$a<b$":                  `</summary><span class="math" data-tex="a&lt;b">a&lt;b</span></details>`,
		"text\n\n    $a_b$":                                     "<code>$a_b$</code>",
		"```go\n%%\nx := \"s\"\n```":                            `<span class="command">%%</span>` + "\n" + `x := <span class="string">&#34;s&#34;</span></code>`,
		"## Two words\n## Two words":                            `<h2 id="Two-words">Two words</h2>` + "\n" + `<h2 id="Two-words-2">`,
		"[a](labs/one.ipynb#Goals) [b](./two.ipynb)":            `<a href="labs-one.html#Goals">a</a> <a href="two.html">b</a>`,
		"[a](../README.md) [b](https://example.test/$x$.ipynb)": `<a>a</a> <a href="https://example.test/$x$.ipynb">b</a>`,
		"![$x$](a%20b.png)":                                     `<img src="data:image/png;base64,AQID" alt="$x$"/>`,
		"![](attachment:pasted)":                                `<img src="data:image/png;base64,BAUG"`,
		"<script>alert(1)</script>":                             "&lt;script&gt;alert(1)&lt;/script&gt;",
		"<img src=x onerror=alert(1)> [a](javascript:f())":      `<img src="x"/> <a>a</a>`,
	} {
		doc := &document{site: site, path: filepath.Join(dir, "this.ipynb"), ids: map[string]int{}, anchor: jupyterAnchor}
		cell := &notebook.Cell{Source: notebook.Text(source), Attachments: map[string]notebook.Bundle{"pasted": {"image/png": "BAUG"}}}
		if got := string(doc.prose(cell)); !strings.Contains(got, want) {
			t.Errorf("%s\n got: %s\nwant: %s", source, got, want)
		}
	}
}

func TestIndex(t *testing.T) {
	site := &Site{Pages: map[string]string{"path": "a #1"}}
	nb := runtest.Notebook("# On $\\lambda$ & `<b>`\n\nWhat it\nshows.\n\nMore.", "%%")
	nb.Cells[1].Outputs = []*notebook.Output{{Metadata: map[string]any{"ergodic.checks": `[{"outcome":"agrees"},{"outcome":"differs"}]`}}}
	_, entry, err := site.Page(t.Context(), nb, "path", "")
	runtest.Must(t, err)
	index, err := site.Index("Notebooks", "", []Group{{Entries: []Entry{entry, {Name: "broken", Problem: "<empty>", NoPage: true}}}})
	runtest.Must(t, err)
	for _, want := range []string{`<a href="./a%20%231.html">On λ &amp; &lt;b&gt;</a>`, "<p>What it shows.</p>",
		"1 agrees, 1 differs as stated", "<h3>broken</h3>", "&lt;empty&gt;"} {
		if !strings.Contains(string(index), want) {
			t.Errorf("the index lacks %s", want)
		}
	}
}

func FuzzMarkdown(f *testing.F) {
	f.Add("# $a$\n<table><tr><td>$$\\frac{$$</td></table>\n```\n$b$\n```<svg><script>x</script></svg> \uE0009\uE001 &#xE000;7&#xE001;")
	f.Fuzz(func(t *testing.T, source string) {
		doc := &document{site: &Site{}, ids: map[string]int{}, anchor: jupyterAnchor}
		if got := string(doc.prose(&notebook.Cell{Source: notebook.Text(source)})); strings.Contains(got, "<script>") {
			t.Errorf("a script got through: %s", got)
		}
	})
}
