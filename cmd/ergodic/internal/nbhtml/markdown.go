package nbhtml

import (
	"bytes"
	"fmt"
	"html/template"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldmarkhtml "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/ergodic/ergodic/kernel/notebook"
)

var markdown = goldmark.New(
	goldmark.WithExtensions(extension.Strikethrough, extension.Linkify,
		extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))),
	goldmark.WithRendererOptions(goldmarkhtml.WithUnsafe()), // for <details>; fragment.element removes what could run
)

// A document is one page while it is being made.
type document struct {
	site      *Site
	path      string // of the notebook
	formulas  []formula
	typesetAs map[formula]string

	title, summary string
	contents       []heading
	ids            map[string]int
	anchor         func(heading string) string
}

// jupyterAnchor gives a heading the id that Jupyter does, so that a notebook's links work in both.
func jupyterAnchor(heading string) string { return strings.ReplaceAll(heading, " ", "-") }

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// gitHubAnchor does the same for the links of a Markdown file.
func gitHubAnchor(heading string) string {
	return jupyterAnchor(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""))
}

type heading struct {
	Level int
	ID    string
	HTML  template.HTML
}

// A fragment is one piece of Markdown, as a tree of HTML with tokens for its formulas.
type fragment struct {
	*document
	formulas    []formula
	attachments map[string]notebook.Bundle
	outline     bool // its headings belong to the page's own
}

func (d *document) prose(c *notebook.Cell) template.HTML {
	return (&fragment{document: d, attachments: c.Attachments, outline: true}).render(string(c.Source))
}

func (f *fragment) render(source string) template.HTML {
	var text string
	text, f.formulas = liftMath(source)
	var converted bytes.Buffer
	if markdown.Convert([]byte(text), &converted) != nil {
		return preformatted("raw", source)
	}
	// Parsing closes whatever the cell left open, so that it cannot swallow the next.
	root := &html.Node{Type: html.ElementNode, Data: "div", DataAtom: atom.Div}
	nodes, err := html.ParseFragment(&converted, root)
	if err != nil {
		return preformatted("raw", source)
	}
	for _, n := range nodes {
		root.AppendChild(n)
	}
	f.children(root)
	return innerHTML(root)
}

func (f *fragment) children(parent *html.Node) {
	for _, n := range slices.Collect(parent.ChildNodes()) {
		switch n.Type {
		case html.TextNode:
			setHTML(n, f.expand(html.EscapeString(n.Data), f.mathHTML))
		case html.ElementNode:
			f.element(n)
		default:
			parent.RemoveChild(n)
		}
	}
}

// expand replaces each token in text.
func (f *fragment) expand(text string, with func(formula) string) string {
	return mathToken.ReplaceAllStringFunc(text, func(token string) string {
		i, err := strconv.Atoi(mathToken.FindStringSubmatch(token)[1])
		if err != nil || i >= len(f.formulas) {
			return token
		}
		return with(f.formulas[i])
	})
}

func asWritten(f formula) string { return f.source }

// active are the elements that Jupyter, too, does not allow in Markdown. They show as text.
var active = strings.Fields(`script style iframe frame frameset object embed applet link meta base form textarea
	title noscript noembed noframes plaintext xmp template animate set`)

func (f *fragment) element(n *html.Node) {
	if slices.Contains(active, n.Data) {
		var written strings.Builder
		_ = html.Render(&written, n) // a Builder does not fail
		setHTML(n, html.EscapeString(f.expand(written.String(), asWritten)))
		return
	}
	f.attributes(n)
	switch n.DataAtom {
	case atom.Pre:
		language := ""
		if code := n.FirstChild; code != nil {
			language = strings.TrimPrefix(attribute(code, "class"), "language-")
		}
		setHTML(n, string(highlight(language, f.expand(textOf(n), asWritten))))
	case atom.Code:
		setHTML(n, "<code>"+html.EscapeString(f.expand(textOf(n), asWritten))+"</code>")
	case atom.Table:
		f.children(n)
		scroller := &html.Node{Type: html.ElementNode, Data: "div", Attr: []html.Attribute{{Key: "class", Val: "scroll"}}}
		n.Parent.InsertBefore(scroller, n)
		n.Parent.RemoveChild(n)
		scroller.AppendChild(n)
	case atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6:
		f.heading(n)
	case atom.P:
		if f.outline && f.title != "" && f.summary == "" && f.contents == nil {
			f.summary = f.plainText(n)
		}
		f.children(n)
	default:
		f.children(n)
	}
}

// heading gives a heading an id, and a place in the contents.
func (f *fragment) heading(n *html.Node) {
	text := f.plainText(n)
	id := attribute(n, "id")
	linked := slices.ContainsFunc(slices.Collect(n.Descendants()), func(d *html.Node) bool { return d.DataAtom == atom.A })
	f.children(n)
	if !f.outline {
		return
	}
	if id == "" {
		id = f.anchor(text)
		f.ids[id]++
		if f.ids[id] > 1 {
			id = fmt.Sprintf("%s-%d", id, f.ids[id])
		}
		n.Attr = append(n.Attr, html.Attribute{Key: "id", Val: id})
	}
	label := innerHTML(n)
	if linked { // a link cannot hold another
		label = template.HTML(html.EscapeString(text))
	}
	if level := int(n.Data[1] - '0'); level == 1 && f.title == "" {
		f.title = text
	} else if level <= 3 {
		f.contents = append(f.contents, heading{level, id, label})
	}
}

func (f *fragment) plainText(n *html.Node) string {
	untag := strings.NewReplacer("<sub>", "", "</sub>", "", "<sup>", "^", "</sup>", "")
	text := f.expand(textOf(n), func(m formula) string { return html.UnescapeString(untag.Replace(plainMath(m.TeX))) })
	return strings.Join(strings.Fields(text), " ")
}

func textOf(n *html.Node) string {
	var b strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode {
			b.WriteString(d.Data)
		}
	}
	return b.String()
}

func attribute(n *html.Node, key string) string {
	if i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == key }); i >= 0 {
		return n.Attr[i].Val
	}
	return ""
}

func setHTML(n *html.Node, markup string) {
	n.Parent.InsertBefore(&html.Node{Type: html.RawNode, Data: markup}, n)
	n.Parent.RemoveChild(n)
}

func innerHTML(n *html.Node) template.HTML {
	var b strings.Builder
	for child := range n.ChildNodes() {
		_ = html.Render(&b, child) // a Builder does not fail
	}
	return template.HTML(b.String())
}
