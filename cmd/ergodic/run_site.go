package main

import (
	"context"
	"errors"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
	"github.com/ergodic/ergodic/cmd/ergodic/internal/unpack"
)

// With no notebook named, "ergodic run" makes the project's site: the built-in notebooks, the manual and a front page.

const aboutErgodic = "Why, and how fast, does a population's age structure settle? ergodic is a demography library for Jupyter, written in Go, " +
	"that answers this for your own data. These notebooks were run to make their pages, and they check their own results."

// shelves are the groups of the front page, with the patterns of their notebooks' names.
var shelves = []struct {
	heading, about string
	patterns       []string
}{
	{"Guides", "Start with the tour. The others each take up one kind of work.", []string{"01-*", "0[7-9]-*", "[1-9][0-9]-*"}},
	{"Papers", "Each works step by step through one paper, and checks itself against the numbers that the paper prints.", []string{"0[2-6]-*"}},
	{"Labs", "Exercises for a class, with the answers left blank. Download one, and it marks your answers as you go.", []string{"labs/*"}},
}

func shelfOf(name string) string {
	for _, shelf := range shelves {
		for _, pattern := range shelf.patterns {
			if ok, _ := path.Match(pattern+".ipynb", name); ok {
				return shelf.heading
			}
		}
	}
	return ""
}

// planSite copies the built-in notebooks and the manual into dir, and takes them as the inputs.
func (p *runPlan) planSite(dir string) error {
	notebooks, err := unpack.Notebooks()
	if err != nil {
		return err
	}
	for _, name := range notebooks.Names() {
		if group := shelfOf(name); group != "" {
			p.inputs = append(p.inputs, &runInput{filepath.Join(dir, name), name, strings.TrimSuffix(path.Base(name), ".ipynb"), group})
		}
	}
	manual, err := unpack.Manual()
	if err != nil {
		return err
	}
	p.site.Manual = "manual"
	for _, name := range manual.Names() {
		topic, isPage := strings.CutSuffix(path.Base(name), ".md")
		if !isPage {
			continue
		}
		page := &runInput{path: filepath.Join(dir, name), label: name, name: p.site.Manual}
		if topic != "README" {
			page.name += "-" + strings.ToLower(topic)
		}
		p.manual = append(p.manual, page)
	}
	return errors.Join(notebooks.Write(dir), manual.Write(dir))
}

func (p *runPlan) writeManual(ctx context.Context) error {
	for _, page := range p.manual {
		text, err := os.ReadFile(page.path)
		if err != nil {
			return err
		}
		html, err := p.site.ManualPage(ctx, text, page.path)
		if err != nil {
			return err
		}
		if err := p.folder.write(page.name+".html", html); err != nil {
			return err
		}
	}
	return nil
}

// index returns the front page of the site, or else a plain list of the user's notebooks.
func (p *runPlan) index(entries []nbhtml.Entry) ([]byte, error) {
	if p.manual == nil {
		return p.site.Index("Notebooks", "", []nbhtml.Group{{Entries: entries}})
	}
	var groups []nbhtml.Group
	for _, shelf := range shelves {
		group := nbhtml.Group{Heading: shelf.heading, About: shelf.about, Unanswered: shelf.heading == "Labs"}
		for i, in := range p.inputs {
			if in.group == shelf.heading {
				group.Entries = append(group.Entries, entries[i])
			}
		}
		groups = append(groups, group)
	}
	return p.site.Index("ergodic", aboutErgodic, groups)
}
