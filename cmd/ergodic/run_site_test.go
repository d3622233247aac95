package main

import (
	"html"
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/nbhtml"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// This makes the site from the notebooks' saved outputs, so no cell runs.
func TestTheSiteHasPicturesAndNoBrokenLink(t *testing.T) {
	p := &runPlan{out: t.TempDir(), progress: newRunProgress(t.Output())}
	runtest.Must(t, p.planSite(t.TempDir()))
	runtest.Must(t, p.prepare(t.Context()))
	var entries []nbhtml.Entry
	for _, in := range p.inputs {
		nb, saved, err := notebook.Read(in.path)
		runtest.Must(t, err)
		page, entry, err := p.site.Page(t.Context(), nb, in.path, "")
		runtest.Must(t, err)
		runtest.Must(t, p.folder.write(in.name+".html", page))
		runtest.Must(t, p.folder.write(in.name+".ipynb", saved))
		if entry.Picture == "" {
			t.Errorf("%s has no picture", in.label)
		}
		entries = append(entries, entry)
	}
	runtest.Must(t, p.writeManual(t.Context()))
	runtest.Must(t, p.folder.write("index.html", surely(p.index(entries))))

	_, version := invoke(t, "version")
	site := folderContents(t, p.out)
	for name, data := range site {
		if path.Ext(name) != ".html" {
			continue
		}
		page := string(data)
		if !strings.Contains(html.UnescapeString(page), "Made by "+strings.TrimSpace(version)) {
			t.Errorf("%s does not name the build %q", name, version)
		}
		if dead := regexp.MustCompile(`<a>.*?</a>`).FindString(page); dead != "" {
			t.Errorf("%s has a link to nowhere: %s", name, dead)
		}
		for _, found := range regexp.MustCompile(`<(?:a|img) [^>]*?(?:href|src)="([^":]+)"`).FindAllStringSubmatch(page, -1) {
			link := surely(url.Parse(html.UnescapeString(found[1])))
			target := data
			if link.Path != "" {
				target = site[path.Clean(link.Path)]
			}
			if target == nil || link.Fragment != "" && !strings.Contains(string(target), `id="`+html.EscapeString(link.Fragment)+`"`) {
				t.Errorf("%s links to %s, which is not there", name, link)
			}
		}
	}
}
