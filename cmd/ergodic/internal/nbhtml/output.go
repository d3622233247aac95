package nbhtml

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"regexp"
	"strings"

	"github.com/ergodic/ergodic/kernel/notebook"
)

// output shows the richest form of an output, as Jupyter does. HTML or a script that a cell made is
// trusted, as the cell was.
func (d *document) output(o *notebook.Output) template.HTML {
	switch o.Type {
	case "stream":
		return preformatted(o.Stream, string(o.Text))
	case "error":
		return preformatted("error", strings.Join(o.Traceback, "\n"))
	}
	if script := o.Data.Text("application/javascript"); script != "" {
		// Jupyter tells a script where its output stands, by this name.
		return template.HTML("<script>var element = document.currentScript.parentElement;\n" + script + "</script>")
	}
	if markup := o.Data.Text("text/html"); markup != "" {
		return template.HTML(markup)
	}
	if text := markdownOf(o); text != "" {
		return `<div class="prose">` + (&fragment{document: d}).render(text) + `</div>`
	}
	text := o.Data.Text("text/plain")
	if address := pictureIn(o.Data); address != "" {
		alt := cmp.Or(text, titleOf(o.Data.Text("image/svg+xml")))
		return template.HTML(fmt.Sprintf(`<img src="%s" alt="%s">`, html.EscapeString(address), html.EscapeString(alt)))
	}
	return preformatted("stdout", text)
}

// markdownOf returns the Markdown or LaTeX of an output that has no HTML.
func markdownOf(o *notebook.Output) string {
	if o.Data.Text("text/html") != "" {
		return ""
	}
	if text := o.Data.Text("text/markdown"); text != "" {
		return text
	}
	return o.Data.Text("text/latex")
}

// pictureIn returns the bundle's picture as a data URL, or "".
func pictureIn(b notebook.Bundle) string {
	for _, t := range pictureTypes {
		if data := b.Text(t[1]); data != "" {
			if strings.Contains(data, "<") { // SVG is kept as text
				data = base64.StdEncoding.EncodeToString([]byte(data))
			}
			return "data:" + t[1] + ";base64," + data
		}
	}
	return ""
}

// titleOf returns what an SVG picture says of itself, or "".
func titleOf(svg string) string {
	_, rest, _ := strings.Cut(svg, "<title>")
	title, _, _ := strings.Cut(rest, "</title>")
	return html.UnescapeString(title)
}

// terminalCodes are colours, and text that a carriage return writes over.
var terminalCodes = regexp.MustCompile(`\x1b\[[0-9;]*[A-Za-z]|[^\n]*\r`)

func preformatted(class, text string) template.HTML {
	text = terminalCodes.ReplaceAllString(strings.ReplaceAll(strings.TrimRight(text, "\r"), "\r\n", "\n"), "")
	return template.HTML(fmt.Sprintf("<pre class=\"%s\">\n%s</pre>", html.EscapeString(class), html.EscapeString(text)))
}
