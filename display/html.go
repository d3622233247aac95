package display

import (
	"fmt"
	"html"
	"strings"
)

// JupyterLab's export to HTML sanitises outputs unless it is told not to. It then drops every attribute
// but class and id, and shows as text every tag but div, span, pre, code, table, tr, td, lists, links and
// emphasis. So what is shown in a notebook keeps to those tags, and must read well without its styles.

// notMath keeps Jupyter from typesetting text that happens to hold dollar signs.
const notMath = "tex2jax_ignore mathjax_ignore"

// textHTML gives each line an element, which keeps the lines apart where the style is dropped.
func textHTML(text string) string {
	var b strings.Builder
	b.WriteString(`<div class="` + notMath + `" style="white-space:pre-wrap;margin-bottom:0.5em">`)
	for line := range strings.Lines(text) {
		if line != "\n" { // an element with nothing in it would have no height
			line = strings.TrimSuffix(line, "\n")
		}
		b.WriteString("<div>" + html.EscapeString(line) + "</div>")
	}
	return b.String() + "</div>"
}

// progressHTML draws a bar with styles alone, so that an export keeps only the text beside it.
func progressHTML(percent int, text string) string {
	const bar = `<div class="%s">` +
		`<span style="display:inline-block;width:10em;background-color:#8884">` +
		`<span style="display:block;width:%d%%;height:0.6em;background-color:#0072b2"></span>` +
		`</span> %s</div>`
	return fmt.Sprintf(bar, notMath, percent, html.EscapeString(text))
}

// HTML returns the table as an HTML fragment, with all its notes.
func (t *Table) HTML() string {
	return t.html(t.layout(), layout.pageRows, footnotesHTML(t.footnotes()...))
}

// notebookHTML writes the table for the screen, where most notes are folded away.
func (t *Table) notebookHTML(l layout) string {
	return t.html(l, layout.notebookRows, t.footer().html())
}

// html writes the table between its warnings and a footer, with the rows that a function writes.
func (t *Table) html(l layout, rows func(layout) string, footer string) string {
	var b strings.Builder
	b.WriteString(`<div class="ergodic-table ` + notMath + `" style="overflow-x:auto">`)
	for _, warning := range t.warnings() {
		b.WriteString(`<div style="margin:0.5em 0;padding:0.2em 0.6em;border-left:4px solid #d55e00">`)
		b.WriteString(html.EscapeString(warning) + "</div>")
	}
	if caption := t.caption(); caption != "" {
		b.WriteString(`<div style="margin:0.5em 0 0.3em"><b>` + html.EscapeString(caption) + "</b></div>")
	}
	// A page that prints a wide table in parts repeats the key columns in each.
	fmt.Fprintf(&b, `<table data-keys="%d" style="margin:0;text-align:right;table-layout:auto">`, l.keys)
	if len(l.columns) > 0 {
		b.WriteString(rows(l))
	}
	return b.String() + "</table>" + footer + "</div>"
}

const footnoteStyle = `style="margin:0.3em 0 0;font-size:85%"`

func footnotesHTML(lines ...string) string {
	var b strings.Builder
	for _, line := range lines {
		if line != "" {
			b.WriteString("<div " + footnoteStyle + ">" + html.EscapeString(line) + "</div>")
		}
	}
	return b.String()
}

func (f footer) html() string {
	if f.folded == nil {
		return footnotesHTML(f.needed, f.source)
	}
	summary := strings.TrimPrefix(f.source+" · "+countOfNotes(len(f.folded), f.needed != ""), " · ")
	return footnotesHTML(f.needed) + foldHTML(footnoteStyle, summary, footnotesHTML(f.folded...))
}

// pageRows writes the rows for a web page, which may use any tag.
func (l layout) pageRows() string {
	headings := l.htmlRow(0, "<th%s>%s</th>")
	return "<thead><tr>" + headings + "</tr></thead><tbody>" + l.htmlBody() + "</tbody>"
}

// notebookRows writes the rows for a notebook, with no thead, tbody or th.
func (l layout) notebookRows() string {
	headings := l.htmlRow(0, `<td role="columnheader" valign="bottom"%s><b>%s</b></td>`)
	return `<tr class="ergodic-headings" style="border-bottom:1px solid #999">` + headings + "</tr>" + l.htmlBody()
}

func (l layout) htmlBody() string {
	var b strings.Builder
	for i := 1; i < len(l.columns[0]); i++ {
		b.WriteString("<tr>" + l.htmlRow(i, "<td%s>%s</td>") + "</tr>")
	}
	return b.String()
}

// htmlRow writes each cell of a row in a format, which takes the cell's style and then its text.
func (l layout) htmlRow(i int, format string) string {
	var b strings.Builder
	for j, column := range l.columns {
		style := ` style="text-align:left"`
		if l.numeric[j] {
			style = ""
		}
		fmt.Fprintf(&b, format, style, html.EscapeString(column[i]))
	}
	return b.String()
}

// hiddenByJupyter is a class that Jupyter's style sheet hides, and gives no other style.
const hiddenByJupyter = "lm-CommandPalette-itemCaption"

// foldedHTML writes the table, with all its notes, folded under a summary.
func (t *Table) foldedHTML(summary string) string {
	return foldHTML("", summary, t.html(t.layout(), layout.notebookRows, footnotesHTML(t.footnotes()...)))
}

// foldHTML writes some HTML folded under a summary, which has the given attributes. No tag that a sanitised export allows can fold,
// so there are two copies. Their styles show the folded one; where styles are dropped, the open one shows instead.
func foldHTML(attributes, summary, content string) string {
	const copies = `<div class="` + notMath + `">` +
		`<div class="` + hiddenByJupyter + `" style="display:block">` +
		`<details><%[1]s>%[2]s</summary>%[3]s</details></div>` +
		`<div style="display:none">%[2]s%[3]s</div></div>`
	return fmt.Sprintf(copies, strings.TrimSpace("summary "+attributes), html.EscapeString(summary), content)
}
