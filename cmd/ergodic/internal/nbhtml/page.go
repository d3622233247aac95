// Package nbhtml turns executed notebooks into HTML pages that read well with or without
// scripts and the network, and lists them on an index.
package nbhtml

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"html/template"
	"net/url"
	"strings"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/kernel/notebook"
)

var (
	//go:embed page.html
	layouts string
	//go:embed page.css
	styles string
	//go:embed math.js
	mathScript string
	//go:embed print.js
	printScript string

	templates = template.Must(template.New("").Parse(layouts))
)

// A Site is a folder of pages.
type Site struct {
	// Labs are lists of questions. A notebook's exercises are counted out of the list that it shares most with.
	Labs [][]string

	// ECharts and KaTeX are the files of those packages. Where one is nil, pages ask a CDN for it.
	ECharts, KaTeX files.Tree

	// Pages gives the name of each notebook's page, without ".html", by the notebook's
	// absolute path. It turns links between notebooks into links between pages.
	Pages map[string]string

	// Build names the program that made the pages. Each page ends with it.
	Build string

	// Manual is the name of the manual's first page, if the site has the manual.
	Manual string
}

// Assets returns the files that pages expect beside them.
func (s *Site) Assets() files.Tree {
	tree := files.Tree{}
	for name, data := range s.ECharts {
		tree[assetDir(webassets.ECharts)+name] = data
	}
	for name, data := range s.KaTeX {
		tree[assetDir(webassets.KaTeX)+name] = data
	}
	return tree
}

func assetDir(p webassets.Package) string { return "assets/" + p.Name + "-" + p.Version + "/" }

// An Entry is what the index says of a notebook.
type Entry struct {
	Name    string // of its page, without ".html"
	Title   string
	Summary string
	Picture template.URL // of its first chart, or ""
	Checks  notebook.Checks
	Problem string // why it did not run to its end
	NoPage  bool   // it could not even be read

	BadMath []string // the formulas that KaTeX refused, which the page shows in plain form
}

// Link returns the relative address of the entry's file with the given extension.
func (e Entry) Link(extension string) string { return "./" + url.PathEscape(e.Name) + extension }

// A resource is a script or a style sheet.
type resource struct{ URL, Integrity string }

// view is what the templates see.
type view struct {
	Entry
	Style               template.CSS
	Heading             template.HTML // the title, if the notebook starts with one
	Cells               []cellView
	Contents            []heading
	ECharts             string
	MathStyle, MathCode *resource
	MathScript          template.JS
	PrintScript         template.JS
	Site                *Site
	IsManual            bool
	Groups              []Group
}

type cellView struct {
	Count   int
	Folded  bool // its code is
	Prose   template.HTML
	Code    template.HTML
	Outputs []template.HTML
}

// Page returns the page of the notebook that was read from path, and its entry in the index.
func (s *Site) Page(ctx context.Context, nb *notebook.Notebook, path, problem string) ([]byte, Entry, error) {
	doc := &document{site: s, path: path, ids: map[string]int{}, anchor: jupyterAnchor}
	return s.page(ctx, doc, nb, view{Entry: Entry{Name: s.Pages[path], Checks: nb.Exercises(s.Labs), Problem: problem}})
}

// ManualPage is [Site.Page] for the text of a Markdown file.
func (s *Site) ManualPage(ctx context.Context, text []byte, path string) ([]byte, error) {
	doc := &document{site: s, path: path, ids: map[string]int{}, anchor: gitHubAnchor}
	nb := &notebook.Notebook{Cells: []*notebook.Cell{{Type: "markdown", Source: notebook.Text(text)}}}
	html, _, err := s.page(ctx, doc, nb, view{Entry: Entry{Name: s.Pages[path]}, IsManual: true})
	return html, err
}

func (s *Site) page(ctx context.Context, doc *document, nb *notebook.Notebook, v view) ([]byte, Entry, error) {
	typeset := doc.typeset(ctx, nb)
	for _, f := range doc.formulas {
		if typeset && doc.typesetAs[f] == "" {
			v.BadMath = append(v.BadMath, f.source)
		}
	}
	for _, c := range nb.Cells {
		if strings.TrimSpace(string(c.Source)) == "" {
			continue
		}
		cell := cellView{Count: c.Count}
		switch c.Type {
		case "markdown":
			cell.Prose = doc.prose(c)
			if title, rest, ok := strings.Cut(string(cell.Prose), "</h1>"); ok && v.Cells == nil && strings.HasPrefix(title, "<h1") {
				v.Heading = template.HTML(title + "</h1>")
				cell.Prose = template.HTML(rest)
			}
		case "raw":
			cell.Prose = preformatted("raw", string(c.Source))
		default:
			jupyter, _ := c.Metadata["jupyter"].(map[string]any)
			cell.Code = highlight("go", string(c.Source))
			cell.Folded = jupyter["source_hidden"] == true
			for _, o := range c.Outputs {
				cell.Outputs = append(cell.Outputs, doc.output(o))
				v.Picture = cmp.Or(v.Picture, chartIn(o))
			}
		}
		v.Cells = append(v.Cells, cell)
	}
	v.Title = doc.title
	v.Summary = doc.summary
	v.Contents = doc.contents
	if v.Title == "" {
		v.Title = v.Name
	}
	if s.ECharts != nil {
		v.ECharts = assetDir(webassets.ECharts) + "echarts.min.js"
	}
	if len(doc.formulas) > 0 {
		v.MathStyle = s.katex("katex.min.css", "5TcZemv2l/9On385z///+d7MSYlvIEw9FuZTIdZ14vJLqWphw7e7ZPuOiCHJcFCP")
		if !typeset {
			v.MathCode = s.katex("katex.min.js", "cMkvdD8LoxVzGF/RPUKAcvmm49FQ0oxwDF3BGKtDXcEc+T1b2N+teh/OJfpU0jr6") //nolint:misspell // a hash
			v.MathScript = template.JS(mathScript)
		}
	}
	html, err := s.render("page", v)
	return html, v.Entry, err
}

func (s *Site) katex(name, sha384 string) *resource {
	if s.KaTeX != nil {
		return &resource{URL: assetDir(webassets.KaTeX) + name}
	}
	return &resource{"https://cdn.jsdelivr.net/npm/katex@" + webassets.KaTeX.Version + "/dist/" + name, "sha384-" + sha384}
}

func (s *Site) render(name string, v view) ([]byte, error) {
	v.Site = s
	v.Style = template.CSS(styles)
	v.PrintScript = template.JS(printScript)
	var b bytes.Buffer
	err := templates.ExecuteTemplate(&b, name, v)
	return b.Bytes(), err
}
