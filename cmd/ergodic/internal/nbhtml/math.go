package nbhtml

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/ergodic/ergodic/kernel/notebook"
)

// A formula is TeX from between dollar signs.
type formula struct {
	TeX     string
	Display bool
	source  string // as written, with the dollar signs
}

// Markdown would take a formula's _, *, \ and | for its own, so each formula is lifted
// out first, as Jupyter does, and a token of private-use characters holds its place.
const tokenFormat = "\uE000%d\uE001"

var (
	// Code and escapes come first, so that the dollar signs in them are passed over.
	mathOrCode = regexp.MustCompile("(?m)^[ \t>]*(?:```+[^`\n]*$|~~~+)|`+|<code>|<pre>|" + `\\begin\{(?:equation|align|gather)\*?\}|\\.|\$\$?`)
	inlineMath = regexp.MustCompile(`^(?:\\.|[^\\$` + "`" + `])+\$`)
	blankLine  = regexp.MustCompile(`\n[ \t>]*\n`)
	quoteMarks = regexp.MustCompile(`\n[ \t]*(?:> ?)+`)
	mathToken  = regexp.MustCompile("(?i)(?:\uE000|%EE%80%80)(\\d+)(?:\uE001|%EE%80%81)")
)

// liftMath returns the Markdown with tokens in place of its formulas.
func liftMath(text string) (string, []formula) {
	text = strings.NewReplacer("\uE000", "", "\uE001", "", "\r\n", "\n").Replace(text)
	var out strings.Builder
	var formulas []formula
	done := 0
	for at := 0; ; {
		m := mathOrCode.FindStringIndex(text[at:])
		if m == nil {
			return out.String() + text[done:], formulas
		}
		start, opener := at+m[0], text[at+m[0]:at+m[1]]
		at += m[1]
		length, f := closeSpan(opener, text[at:])
		at += length
		if f == nil {
			continue
		}
		f.source = text[start:at]
		if line := text[strings.LastIndexByte(text[:start], '\n')+1 : start]; strings.HasPrefix(strings.TrimSpace(line), ">") {
			f.TeX = quoteMarks.ReplaceAllString(f.TeX, "\n")
		}
		fmt.Fprintf(&out, "%s"+tokenFormat, text[done:start], len(formulas))
		formulas, done = append(formulas, *f), at
	}
}

// closeSpan returns how much of rest belongs to the span that opener starts, and the
// formula if the span is one.
func closeSpan(opener, rest string) (int, *formula) {
	paragraph := rest
	if end := blankLine.FindStringIndex(rest); end != nil {
		paragraph = rest[:end[0]]
	}
	through := func(text, closer string) int {
		if i := strings.Index(text, closer); i >= 0 {
			return i + len(closer)
		}
		return 0
	}
	switch mark := strings.TrimLeft(opener, " \t>"); {
	case strings.HasPrefix(mark, "```") || strings.HasPrefix(mark, "~~~"):
		return through(rest, mark[:len(mark)-len(strings.TrimLeft(mark, mark[:1]))]), nil
	case mark[0] == '`':
		return through(paragraph, mark), nil
	case mark[0] == '<':
		return through(rest, "</"+mark[1:]), nil
	case strings.HasPrefix(mark, `\begin`):
		if n := through(rest, strings.Replace(mark, "begin", "end", 1)); n > 0 {
			return n, &formula{TeX: mark + rest[:n], Display: true}
		}
	case mark == "$$":
		if n := through(paragraph, mark); n > 0 {
			return n, &formula{TeX: rest[:n-2], Display: true}
		}
	case mark == "$":
		// In "from $5 to $10" the signs are money.
		n := len(inlineMath.FindString(paragraph))
		if n > 0 && !startsWithDigit(rest[n:]) && (!startsWithDigit(rest) || rest[n-2] != ' ') {
			return n, &formula{TeX: rest[:n-1]}
		}
	}
	return 0, nil
}

func startsWithDigit(s string) bool { return s != "" && '0' <= s[0] && s[0] <= '9' }

// typesetScript follows KaTeX on node's standard input, and answers "" for what it cannot parse.
const typesetScript = `;
process.stdout.write(JSON.stringify(%s.map(f => {
  try { return module.exports.renderToString(f.TeX, {displayMode: f.Display, strict: false}); } catch { return ""; }
})));`

// typeset gathers the notebook's formulas and, if Node.js and KaTeX are at hand,
// typesets them now, so that the page needs no script. It reports whether it did.
func (d *document) typeset(ctx context.Context, nb *notebook.Notebook) bool {
	for _, c := range nb.Cells {
		var texts []string
		if c.Type == "markdown" {
			texts = append(texts, string(c.Source))
		}
		for _, o := range c.Outputs {
			texts = append(texts, markdownOf(o))
		}
		for _, text := range texts {
			_, formulas := liftMath(text)
			d.formulas = append(d.formulas, formulas...)
		}
	}
	input, err := json.Marshal(d.formulas)
	if err != nil || d.formulas == nil || d.site.KaTeX == nil {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	node := exec.CommandContext(ctx, "node", "--input-type=commonjs", "-")
	node.Stdin = bytes.NewReader(fmt.Appendf(nil, "var module = {exports: {}}, exports = module.exports;\n%s"+typesetScript, d.site.KaTeX["katex.min.js"], input))
	output, err := node.Output()
	var results []string
	if err != nil || json.Unmarshal(output, &results) != nil || len(results) != len(d.formulas) {
		return false
	}
	d.typesetAs = map[formula]string{}
	for i, f := range d.formulas {
		d.typesetAs[f] = results[i]
	}
	return true
}

func (d *document) mathHTML(f formula) string {
	class := "math"
	if f.Display {
		class += " display"
	}
	if typeset := d.typesetAs[f]; typeset != "" {
		return fmt.Sprintf(`<span class="%s">%s</span>`, class, typeset)
	}
	return fmt.Sprintf(`<span class="%s" data-tex="%s">%s</span>`, class, html.EscapeString(f.TeX), plainMath(f.TeX))
}
