package analysis

import (
	"bytes"
	"errors"
	"fmt"
	"html/template"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/plotting"
)

// pageStart begins every page, and so tells ours from other files.
const pageStart = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="ergodic analyze">
`

const pageTemplate = pageStart + `<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{.Title}}</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
section { margin: 2rem 0; overflow-x: auto; }
table { border-collapse: collapse; }
th, td { padding: .15rem .7rem; }
</style>
</head>
<body>
<main>
<h1>{{.Title}}</h1>
{{with .Advice}}<p>{{.}}</p>{{end}}
{{range .Sections}}<section>{{.}}</section>
{{end}}</main>
</body>
</html>
`

// Page returns one file that needs nothing beside it: each chart shows as a
// picture, and comes alive where ECharts can be loaded.
func (r *Report) Page() ([]byte, error) {
	tables := r.tables()
	var sections []template.HTML // display and plotting escape the text in theirs
	for _, t := range tables {
		sections = append(sections, template.HTML(t.HTML()))
	}
	at := 1 // after the reading
	if r.model != nil {
		at = 2 // and the summary
	}
	for i, c := range r.charts() {
		sections = slices.Insert(sections, at+i, template.HTML(c.HTML()))
	}
	var b bytes.Buffer
	err := template.Must(template.New("").Parse(pageTemplate)).Execute(&b, map[string]any{
		"Title": tables[1].Data().Title, "Advice": r.advice(), "Sections": sections,
	})
	return b.Bytes(), err
}

func (r *Report) charts() []*plotting.Chart {
	var charts []*plotting.Chart
	add := func(chart func() *plotting.Chart) { ifDefined(func() { charts = append(charts, chart()) }) }
	if p := r.population; p != nil {
		add(func() *plotting.Chart { return plotting.Pyramid(p) })
		add(func() *plotting.Chart {
			steps := 40
			if ages := r.model.Ages(); ages.Len() > 20 {
				steps = min(2*ages.Len(), 400)
			}
			path := p.Project(steps).Distances(demog.KeyfitzDelta)
			chart := plotting.Lines(path).Title("The way to stability").YLabel("Keyfitz Δ (percent in the wrong group)")
			if delta := path.Data().Columns[0].Values; slices.Min(delta) > 1e-12 && !math.IsInf(slices.Max(delta), 0) {
				return chart.LogY()
			}
			return chart
		})
	} else if r.model != nil {
		add(func() *plotting.Chart { return plotting.Bars(r.model.Stable()) })
	}
	if r.model != nil {
		add(func() *plotting.Chart { return plotting.Bars(r.model.ReproductiveValue()) })
		add(func() *plotting.Chart { return plotting.Roots(r.model) })
	}
	if r.projection != nil {
		add(r.projection.chart)
	}
	if r.life != nil {
		add(func() *plotting.Chart { return plotting.Lines(r.life.Survivors()).Title("Survivors") })
	}
	for _, v := range r.vectors {
		add(func() *plotting.Chart { return plotting.Bars(v) })
	}
	return charts
}

// CheckPath allows a new file, or a page that this command wrote before.
func CheckPath(path string, inputs []string) error {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	for _, input := range inputs {
		if other, err := os.Stat(input); err == nil && os.SameFile(info, other) {
			return fmt.Errorf("%s is one of the files to read; give --html another name", path)
		}
	}
	if info.Mode().IsRegular() {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		start, err := io.ReadAll(io.LimitReader(f, int64(len(pageStart))))
		if err != nil || len(start) == 0 || string(start) == pageStart {
			return err
		}
	}
	return fmt.Errorf("%s exists and is not a page that this command wrote; give --html another name", path)
}

// WritePage saves a page, where [CheckPath] allows it.
func WritePage(path string, inputs []string, page []byte) error {
	// Reading may have taken long, so look again.
	if err := CheckPath(path, inputs); err != nil {
		return err
	}
	return files.Write(path, page)
}
