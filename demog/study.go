package demog

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/rank"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// StudyResult holds |λ₂|/λ and every measure for each model of a study.
type StudyResult struct {
	models       []string
	names        []string     // the columns; the first is |λ₂|/λ
	columns      [][]float64  // one value for each model
	correlations []float64    // of each measure with the first column
	warnings     []notes.List // of each model, or nil if none has any
	warned       sync.Once    // makes the room for those
}

// Study is Kim's empirical study on any collection of models: it ranks them by
// |λ₂|/λ, and finds how well each measure agrees. With no measures it uses
// [KimMeasures]. It uses every core, and the result does not depend on how many there are.
func Study(models []*Model, measures ...Measure) *StudyResult {
	return StudyOf(len(models), func(i int) *Model { return models[i] }, measures...)
}

// StudyOf is [Study] for n models that are made on demand, so that they need not all
// be in memory. model is called once for each i from 0 to n − 1, from several
// goroutines. From 10,000 models on, a notebook shows a progress bar.
func StudyOf(n int, model func(i int) *Model, measures ...Measure) *StudyResult {
	if len(measures) == 0 {
		measures = KimMeasures()
	}
	measures = append([]Measure{{"|λ₂|/λ", func(m *Model) float64 { return 1 / m.DampingRatio() }}}, measures...)
	if most := maxCells / len(measures); n < 3 || n > most {
		refuse("a study of these measures needs from 3 to %d models, not %d", most, n)
	}
	r := &StudyResult{
		models:  make([]string, n),
		names:   seq.Of(len(measures), func(k int) string { return measures[k].Name }),
		columns: seq.Of(len(measures), func(int) []float64 { return make([]float64, n) }),
	}
	report := func(int) {}
	if n >= 10_000 {
		report = display.NewProgress(fmt.Sprintf("Studying %d models", n), n).Set
		// Each collection stops all the workers, and with so little live data they come
		// often. A block that is never touched spaces them out, and changes no global setting.
		defer runtime.KeepAlive(make([]byte, 48<<20))
	}
	const batch = 256
	var done atomic.Int64
	parallel.Each((n+batch-1)/batch, func(b int) {
		start, end := b*batch, min(n, (b+1)*batch)
		for i := start; i < end; i++ {
			if reason := attempt(func() { r.record(i, model(i), measures) }); reason != "" {
				refuse("model %d of the study (%s): %s", i+1, cmp.Or(r.models[i], "no name"), reason)
			}
		}
		report(int(done.Add(int64(end - start))))
	})
	ranked := make([][]float64, len(measures))
	parallel.Each(len(measures), func(k int) { ranked[k] = rank.Of(r.columns[k]) })
	r.correlations = make([]float64, len(measures)-1)
	parallel.Each(len(r.correlations), func(k int) { r.correlations[k] = stat.Correlation(ranked[0], ranked[k+1], nil) })
	return r
}

func (r *StudyResult) record(i int, m *Model, measures []Measure) {
	if m == nil {
		refuse("it is missing (nil)")
	}
	r.models[i] = m.desc.name
	if warnings := m.warnings(); warnings != nil {
		r.warned.Do(func() { r.warnings = make([]notes.List, len(r.models)) })
		r.warnings[i] = warnings.Of(cmp.Or(m.desc.name, fmt.Sprint("model ", i+1)))
	}
	for k, measure := range measures {
		if r.columns[k][i] = measure.Of(m); math.IsNaN(r.columns[k][i]) {
			refuse("%q is not a number", measure.Name)
		}
	}
}

// Correlations returns Spearman's rank correlation of each measure with |λ₂|/λ, in
// the column "Rank correlation". A negative one means that a larger measure goes with faster convergence.
func (r *StudyResult) Correlations() *display.Table {
	t := display.NewTable(fmt.Sprintf("Rank correlation with |λ₂|/λ over %d models", len(r.models))).Annotate(notes.Summarise(r.warnings, nil)...).
		Rows("Measure", r.names[1:]...).Column("Rank correlation", r.correlations).Unit("Rank correlation").Digits(3)
	if slices.ContainsFunc(r.correlations, math.IsNaN) {
		t = t.Note("A measure that is the same for every model has no rank correlation.")
	}
	return t
}

// Correlation returns the rank correlation of the named measure with |λ₂|/λ.
func (r *StudyResult) Correlation(measure string) float64 {
	k := slices.Index(r.names[1:], measure)
	if k < 0 {
		refuse("the study has no measure %q; it has %q", measure, r.names[1:])
	}
	if math.IsNaN(r.correlations[k]) {
		refuse("%q or |λ₂|/λ is the same for every model, so they have no rank correlation", measure)
	}
	return r.correlations[k]
}

// Table returns a row for each model, with "|λ₂|/λ" and every measure.
func (r *StudyResult) Table() *display.Table {
	labels := seq.Of(len(r.models), func(i int) string { return cmp.Or(r.models[i], strconv.Itoa(i+1)) })
	t := display.NewTable("Speed of convergence and its predictors").Rows("Model", labels...)
	for k, name := range r.names {
		t = t.Column(name, r.columns[k])
	}
	return t.Annotate(onRows(r.warnings)...)
}

// Show shows the correlations.
func (r *StudyResult) Show() { r.Correlations().Show() }

// String returns the correlations as aligned text.
func (r *StudyResult) String() string { return r.Correlations().String() }

// Notes returns a summary of the warnings about the models.
func (r *StudyResult) Notes() []string { return notes.Summarise(r.warnings, nil).Strings() }

// Models returns the model of each population, for [Study].
func Models(populations []*Population) []*Model {
	return seq.Of(len(populations), func(i int) *Model { return populations[i].model })
}
