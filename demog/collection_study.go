package demog

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/stat"

	"github.com/ergodic/ergodic/demog/internal/rank"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/parallel"
	"github.com/ergodic/ergodic/internal/seq"
)

// StudyResult says how well some measures predict the speed of convergence, over many models.
// [Collection.Study] makes one.
type StudyResult struct {
	names        []string    // of the models
	measures     []measure   // the first is |λ₂|/λ. Once they are taken, only their names are left
	columns      [][]float64 // for each measure, its value in each model
	correlations []float64   // of each measure but the first, with the first
	source       string      // of a collection's members, or ""
	ownNotes     notes.List

	warnings     []notes.List // of each model, or nil if none has any
	warningsOnce sync.Once    // makes the room for those
}

// Study asks which measures predict how slowly the members' age structures settle, as Kim did. It ranks the members by
// |λ₂|/λ, the factor by which a disturbance shrinks each step in the long run, and by each measure. A rank correlation
// of 1 means that a larger measure always goes with slower settling, and −1 that it always goes with faster.
//
// The keys are those of [Collection.Measures]. With none, the study takes Kim's candidates: the entropy, and the
// skewness and other moments of the ages of childbearing. It uses every core, and the result does not depend on how many there are.
func (c Collection) Study(keys ...string) *StudyResult {
	measures := seq.Map(keys, func(key string) measure { return lookUp(key, c.custom) })
	r := study(c.Len(), func(i int) member { return c.members[i] }, measures)
	r.ownNotes = c.ownNotes().With(c.unequalSteps()...)
	r.source = joinSources(c.sources())
	return r
}

// StudyOf is [Collection.Study] for more models than memory would hold. It calls model once for each i from 0 to n − 1,
// from several goroutines, and keeps only the measures. With no measures it takes Kim's candidates.
func StudyOf(n int, model func(i int) *Model, measures ...Measure) *StudyResult {
	return study(n, func(i int) member { return model(i).asMember() }, seq.Map(measures, Measure.asMeasure))
}

var secondRootRatio = measure{key: "|λ₂|/λ", of: ofModel(func(m *Model) float64 { return 1 / m.DampingRatio() })}

func study(n int, memberAt func(i int) member, measures []measure) *StudyResult {
	if len(measures) == 0 {
		measures = kimCandidates()
	}
	measures = append([]measure{secondRootRatio}, measures...)
	if n < 3 {
		refuse("a study needs at least 3 models, not %d", n)
	}
	if most := maxCells / len(measures); n > most {
		refuse("a study of these measures takes at most %d models, not %d", most, n)
	}
	r := &StudyResult{names: make([]string, n), measures: measures}
	r.columns = seq.Map(measures, func(measure) []float64 { return make([]float64, n) })

	if n >= 10_000 {
		// Each garbage collection stops all the workers, and with so little live data they come
		// often. A block that is never touched spaces them out, and changes no global setting.
		defer runtime.KeepAlive(make([]byte, 48<<20))
	}
	const batchSize = 256
	batches := (n + batchSize - 1) / batchSize
	step := progress(fmt.Sprintf("Studying %d models", n), batches)
	parallel.Each(batches, func(batch int) {
		for i := batch * batchSize; i < min(n, (batch+1)*batchSize); i++ {
			reason := attempt(func() { r.record(i, memberAt(i)) })
			if reason != "" {
				refuse("model %d of the study (%s): %s", i+1, cmp.Or(r.names[i], "no name"), reason)
			}
		}
		step()
	})
	r.correlate()
	r.measures = seq.Map(measures, func(m measure) measure { return measure{key: m.key, label: m.label} })
	return r
}

func (r *StudyResult) record(i int, mb member) {
	if mb.desc == nil {
		refuse("it is missing (nil)")
	}
	r.names[i] = mb.desc.name
	if warnings := mb.provenance().warnings(); warnings != nil {
		r.warningsOnce.Do(func() { r.warnings = make([]notes.List, len(r.names)) })
		r.warnings[i] = warnings.Of(cmp.Or(mb.desc.name, fmt.Sprint("model ", i+1)))
	}
	for k := range r.measures {
		m := &r.measures[k]
		r.columns[k][i] = m.of(mb)
		if math.IsNaN(r.columns[k][i]) {
			refuse("%q is not a number", m.key)
		}
	}
}

// correlate finds Spearman's correlations, which are Pearson's on the ranks.
func (r *StudyResult) correlate() {
	ranks := make([][]float64, len(r.columns))
	parallel.Each(len(ranks), func(k int) { ranks[k] = rank.Of(r.columns[k]) })
	r.correlations = make([]float64, len(ranks)-1)
	parallel.Each(len(r.correlations), func(k int) { r.correlations[k] = stat.Correlation(ranks[0], ranks[k+1], nil) })
}

// Correlations returns Spearman's rank correlation of each measure with |λ₂|/λ, in
// the column "Rank correlation". A negative one means that a larger measure goes with faster convergence.
func (r *StudyResult) Correlations() *display.Table {
	t := display.NewTable(fmt.Sprintf("Rank correlation with |λ₂|/λ over %d models", len(r.names))).
		Source(r.source).
		Annotate(r.notes()...).
		Rows("Measure", seq.Map(r.measures[1:], measure.name)...).
		Column("Rank correlation", r.correlations).
		Unit("Rank correlation").
		Digits(3)
	if slices.ContainsFunc(r.correlations, math.IsNaN) {
		t = t.Note("A measure that is the same for every model has no rank correlation.")
	}
	return t
}

// Correlation returns the rank correlation of one measure with |λ₂|/λ. Give its key, or its name in the table.
func (r *StudyResult) Correlation(key string) float64 {
	k := slices.IndexFunc(r.measures[1:], func(m measure) bool { return m.key == key || m.name() == key })
	if k < 0 {
		refuse("the study has no measure %q; it has %q", key, keysOf(r.measures[1:]))
	}
	if math.IsNaN(r.correlations[k]) {
		refuse("%q or |λ₂|/λ is the same for every model, so they have no rank correlation", key)
	}
	return r.correlations[k]
}

// Table returns a row for each model, with "|λ₂|/λ" and every measure.
func (r *StudyResult) Table() *display.Table {
	labels := seq.Of(len(r.names), func(i int) string { return cmp.Or(r.names[i], strconv.Itoa(i+1)) })
	t := display.NewTable("Speed of convergence and its predictors").Rows("Model", labels...)
	for k, m := range r.measures {
		t = t.Column(m.key, r.columns[k])
		if m.label != "" {
			t = t.Label(m.key, m.label, "")
		}
	}
	return t.Source(r.source).Annotate(r.ownNotes...).Annotate(onRows(r.warnings)...)
}

// Show shows the correlations.
func (r *StudyResult) Show() { r.Correlations().Show() }

// String returns the correlations as aligned text.
func (r *StudyResult) String() string { return r.Correlations().String() }

// Notes returns a summary of the warnings about the models.
func (r *StudyResult) Notes() []string { return r.notes().Strings() }

func (r *StudyResult) notes() notes.List { return r.ownNotes.With(notes.Summarise(r.warnings, nil)...) }

// kimCandidates returns the measures that a study takes by default. Kim's paper has two measures of the skewness
// of u/μ, whose formulas our copy has lost, so the three here are this library's candidates.
func kimCandidates() []measure {
	candidates := []measure{{key: "Entropy H", of: ofModel((*Model).Entropy)}}
	add := func(key string, schedule func(*Model) Vector, of func(Moments) float64) {
		value := func(m *Model) float64 { return of(schedule(m).Moments()) }
		candidates = append(candidates, measure{key: key, of: ofModel(value)})
	}
	add("u/μ: μ₃/σ³", (*Model).Potentials, Moments.Skewness)
	add("u/μ: μ₃/(mean·σ²)", (*Model).Potentials, func(m Moments) float64 { return m.Skewness() * m.CV() })
	add("u/μ: μ₃/mean³", (*Model).Potentials, func(m Moments) float64 { return m.Third / (m.Mean * m.Mean * m.Mean) })
	addMoments := func(symbol string, schedule func(*Model) Vector) {
		add(symbol+": CV", schedule, Moments.CV)
		add(symbol+": mean", schedule, func(m Moments) float64 { return m.Mean })
		add(symbol+": variance", schedule, func(m Moments) float64 { return m.Variance })
		add(symbol+": third moment", schedule, func(m Moments) float64 { return m.Third })
	}
	addMoments("f", (*Model).StableNetMaternity)
	addMoments("φ", (*Model).NetMaternity)
	return candidates
}

// Measure is a function of a model, with a name, for [StudyOf].
//
// Deprecated: Use [NewMeasure] with [Collection.Study]. That kind of measure serves in tables, projections and intervals too.
type Measure struct {
	Name string
	Of   func(*Model) float64
}

func (m Measure) asMeasure() measure { return measure{key: m.Name, of: ofModel(m.Of)} }

// String names the measure.
func (m Measure) String() string { return fmt.Sprintf("the measure %q", m.Name) }
