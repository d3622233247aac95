// Package analysis describes what some files hold, as text, JSON or a web page. It is the work of "ergodic analyze".
package analysis

import (
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

// A Report is all that some files allow: a population, a model, or else the
// parts that they hold.
type Report struct {
	population *demog.Population
	model      *demog.Model
	summary    *demog.Summary

	life    *demog.LifeTable
	vectors []demog.Vector // counts and fertility

	projection *projection // or nil

	reading datasets.Reading
	lacking error // why there is no population
}

// New reads the files.
func New(s datasets.Source) (*Report, error) {
	p, err := s.Population()
	if err == nil {
		return &Report{population: p, model: p.Model(), summary: p.Summary(), reading: s.Reading()}, nil
	}
	if !errors.Is(err, datasets.ErrIncomplete) {
		return nil, err
	}
	r := &Report{lacking: err, reading: s.Reading()}
	r.model, err = s.Model()
	if err == nil {
		r.summary = r.model.Summary()
		return r, nil
	}
	r.life, err = s.LifeTable()
	if err != nil && !errors.Is(err, datasets.ErrIncomplete) {
		return nil, err
	}
	for _, part := range []func() (demog.Vector, error){s.Census, s.Fertility} {
		switch v, err := part(); {
		case err == nil:
			r.vectors = append(r.vectors, v)
		case !errors.Is(err, datasets.ErrIncomplete):
			return nil, err
		}
	}
	if r.life == nil && r.vectors == nil {
		return nil, r.lacking
	}
	return r, nil
}

func (r *Report) tables() []*display.Table {
	tables := []*display.Table{r.reading.Table()}
	if r.model != nil {
		tables = append(tables, r.summary.Table(), r.byAge())
	}
	if r.projection != nil {
		tables = append(tables, r.projection.tables...)
	}
	if r.life != nil {
		tables = append(tables, r.life.Table())
	}
	for _, v := range r.vectors {
		tables = append(tables, v.Table())
	}
	return tables
}

func (r *Report) byAge() *display.Table {
	ages := r.model.Ages()
	t := display.NewTable("By group").Rows(ages.Header(), ages.Labels()...) // the summary above it has the notes
	if p := r.population; p != nil {
		t = t.Column("Count", p.Counts().Values()).Column("Share, %", p.Shares().Scale(100).Values())
	}
	for _, v := range r.modelVectors() {
		t = t.Column(v.Name(), v.Values())
	}
	return t
}

// modelVectors returns those that the model has, of its stable shares and its
// reproductive value. The summary's notes say why one is missing.
func (r *Report) modelVectors() []demog.Vector {
	var vectors []demog.Vector
	ifDefined(func() { vectors = append(vectors, r.model.Stable().Scale(100).Named("Stable share, %")) })
	ifDefined(func() { vectors = append(vectors, r.model.ReproductiveValue().Named("Reproductive value")) })
	return vectors
}

// ifDefined runs f, and leaves it unfinished if it asks demog a question that has no answer for this model.
func ifDefined(f func()) { _ = demog.Try(f) }

// advice says what to add for a fuller report.
func (r *Report) advice() string {
	switch {
	case r.lacking == nil:
		return ""
	case r.model != nil:
		return "For the distance from stability, add counts by age, in a file or with --population."
	}
	_, what, _ := strings.Cut(r.lacking.Error(), datasets.ErrIncomplete.Error()+"; ")
	return "For growth and convergence, " + what + "."
}

// NeedModel says what to add, if the files make no matrix.
func (r *Report) NeedModel() error {
	if r.model == nil {
		return r.lacking
	}
	return nil
}

// JSON returns the summary and the reading as one object. It needs a matrix.
func (r *Report) JSON() (string, error) {
	if err := r.NeedModel(); err != nil {
		return "", err
	}
	var keys map[string]json.RawMessage
	summary, err := json.Marshal(r.summary)
	err = errors.Join(err, json.Unmarshal(summary, &keys))
	if err != nil {
		return "", err
	}
	keys["reading"], err = json.Marshal(r.reading)
	if err != nil {
		return "", err
	}
	if r.projection != nil {
		keys["projection"], err = json.Marshal(r.projection)
		if err != nil {
			return "", err
		}
	}
	object, err := json.MarshalIndent(keys, "", "  ")
	return string(object) + "\n", err
}

// String returns the report as aligned text.
func (r *Report) String() string {
	var parts []string
	for _, t := range r.tables() {
		parts = append(parts, strings.TrimRight(t.Folded().Text, "\n")) // with every note, since a terminal cannot unfold them
	}
	if advice := r.advice(); advice != "" {
		parts = append(parts, advice)
	}
	return strings.Join(parts, "\n\n") + "\n"
}

// Before returns what was read before an error, and what the files hold. It is "" if no columns were found.
func Before(err error, r datasets.Reading) string {
	r.Problem = ""
	r.Files = slices.Clone(r.Files)
	for i, f := range r.Files {
		if strings.Contains(err.Error(), f.Problem) { // it is about to be said
			r.Files[i].Problem = ""
		}
	}
	if !slices.ContainsFunc(r.Files, func(f datasets.File) bool { return len(f.Columns) > 0 }) {
		return ""
	}
	return strings.TrimRight(r.String(), "\n") + "\n\n"
}
