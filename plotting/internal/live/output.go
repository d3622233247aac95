package live

import (
	_ "embed"
	"strings"

	"github.com/ergodic/ergodic/internal/gonbpipe"
	"github.com/ergodic/ergodic/plotting/internal/static"
)

//go:embed borrow.js
var borrowScript string

// An Output is a chart in each of its forms.
type Output struct {
	static.Picture

	Text string // its description
	HTML string // from [HTML] or [Still]
}

// Messages returns the chart for a notebook, as two outputs. One would not do: a sanitised export allows
// no picture within HTML, and shows SVG only from an output that has neither HTML nor a script.
// Each viewer takes one form of each output, and so shows the chart once:
//
//	viewer                                  of the first    of the second
//	a sanitised export                      the picture     the script, which it drops
//	an untrusted notebook, which bars SVG   nothing         the HTML, which is the picture
//	a page with scripts off                 the picture     the script, which does not run
//	a page with scripts on                  the picture     the script, which takes the picture's place
func (o Output) Messages() []gonbpipe.Message {
	// borrow.js knows the picture by this beginning.
	marked := `<svg class="ergodic" ` + strings.TrimPrefix(o.SVG, "<svg ")
	return []gonbpipe.Message{
		{Data: gonbpipe.Bundle{"image/svg+xml": marked}},
		{Data: gonbpipe.Bundle{
			"application/javascript": o.script(),
			"text/html":              Still(o.Picture, o.Text),
			"text/plain":             o.Text,
		}},
	}
}

// script returns JavaScript that adds the HTML to its output, which Jupyter calls element.
// To keep notebooks small it leaves the picture out, and borrows that of the first output.
func (o Output) script() string {
	fragment := strings.Replace(o.HTML, source(o.Picture), "data-ergodic-borrows", 1)
	fragment += "<script>" + compact(borrowScript) + "</script>"
	// Unlike those set by innerHTML, the scripts of a contextual fragment run once it is on the page.
	return `(typeof element === "undefined" ? document.currentScript.parentElement : element)` +
		`.append(document.createRange().createContextualFragment('` + quoter.Replace(fragment) + `'));`
}

// quoter escapes text for single quotes within a script element. Double quotes would
// put a backslash, which a notebook's file doubles, before every quote of the chart's JSON.
var quoter = strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\n", `\n`, "\r", `\r`, "<", `\x3c`)
