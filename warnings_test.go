package ergodic_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting"
)

// These tests give some data a warning, and then call every function and method that makes a result, on all that can be
// reached from that data. A new result is found by reflection, so it cannot forget its warnings.

const doubt = "the census is made up."

// A result has these methods, and Notes.
type result interface {
	Table() *display.Table
	Show()
	String() string
}

// makers are the functions that make a result of other results.
//
//nolint:staticcheck // deprecated functions must carry warnings too
var makers = map[string]any{
	"demog.Collect": demog.Collect[*demog.Population], "demog.Compare": demog.Compare, "demog.Grouping": demog.Grouping,
	"demog.NewEnvironment": demog.NewEnvironment[*demog.Model], "demog.NewMarkovEnvironment": demog.NewMarkovEnvironment[*demog.Model],
	"demog.NewModel": demog.NewModel, "demog.NewSequence": demog.NewSequence, "demog.NewVitalRates": demog.NewVitalRates,
	"demog.Study": demog.Study, "demog.StudyOf": demog.StudyOf, "demog.VarianceContributions": demog.VarianceContributions,
	"demog.Models": demog.Models, "plotting.Waves": plotting.Waves,

	"plotting.Band": plotting.Band, "plotting.Bars": plotting.Bars, "plotting.Dependence": plotting.Dependence, "plotting.Envelope": plotting.Envelope,
	"plotting.Fan": plotting.Fan, "plotting.HeatMap": plotting.HeatMap, "plotting.LifeCycle": plotting.LifeCycle,
	"plotting.LifeCycleElasticities": plotting.LifeCycleElasticities, "plotting.Lines": plotting.Lines, "plotting.Pyramid": plotting.Pyramid,
	"plotting.PyramidBySex": plotting.PyramidBySex, "plotting.PyramidOfCounts": plotting.PyramidOfCounts, "plotting.Roots": plotting.Roots,
	"plotting.Scatter": plotting.Scatter, "plotting.Histogram": plotting.Histogram, "plotting.BoxPlot": plotting.BoxPlot,
}

// unrelated are the calls whose result does not rest on the receiver, or on the arguments.
var unrelated = map[string]bool{
	"Collection.LeftOut on its receiver": true, // it lists reasons, and no numbers
	"Collection.Notes on its receiver":   true, // it is the list of notes itself
}

// A world holds values of each type. They all have the warning, or none has.
type world map[reflect.Type][]reflect.Value

func (w world) add(values ...any) {
	for _, value := range values {
		v := reflect.ValueOf(value)
		w[v.Type()] = append(w[v.Type()], v)
	}
}

var (
	ages      = []float64{0, 5, 10, 15, 20, 25}
	mx        = []float64{0.01, 0.01, 0.01, 0.01, 0.02, 0.2}
	fertility = []float64{0, 0.1, 0.15, 0.1, 0, 0}
	counts    = []float64{900, 700, 800, 500, 400, 300}
)

// newWorld starts from all that is built from plain numbers.
func newWorld(options ...demog.Option) world {
	dated := func(year float64, more ...demog.Option) []demog.Option {
		return slices.Concat(options, more, []demog.Option{demog.WithYear(year), demog.WithAbout("place", "Utopia"), demog.WithAbout("region", "Nowhere")})
	}
	life := demog.Must(demog.LifeTableFromRates(ages, mx, dated(2000)...))
	model := demog.Must(life.Leslie(fertility, 1.05))
	women := demog.Must(model.With(counts))
	rates := demog.Must(demog.NewVitalRates(life, life, fertility, 1.05))
	people := demog.Must(rates.With(counts, counts)).WithMigrants(demog.MigrantsPerYear(5))
	two := demog.Must(demog.NewLeslie([]float64{1, 1}, []float64{0.5}, options...))
	census := demog.Must(demog.NewVector("Utopia", counts, dated(2005, demog.WithWidth(5))...))
	standard := demog.Must(demog.NewStandard(counts, counts, dated(2000, demog.WithWidth(5))...))

	w := world{}
	w.add(life, model, two, model.Reproductive(), women, women.Reproductive(), rates, people, census, standard, demog.Collect(women), demog.Collect(people))
	w.add(women.Reproductive().Project(5), women.Project(5), model.Matrix(), model.Elasticities(), demog.Must(demog.NewSequence(model, model)), people.ResidualMigrants(census, census))
	w.add(demog.Collect(women, women.ScaleFertility(1.1), women.ScaleFertility(1.2)))
	w.add(women.Project(9).Distances(demog.Kullback, demog.Absolute), standard.Distances(census, census.Named("Other")).Table(), demog.Kullback.Weights(model.Potentials()))
	return w
}

// plain are the arguments that can have no warning.
var plain = func() world {
	w := world{}
	w.add(5, 0, 1, 2000, 1000, uint64(1), 0.5, 10.0, 20.0, 0.05, 2000.0, 2010.0, 5000.0, counts, ages, []float64{0.2, 0.2, 0.2, 0.2, 0.2}, fertility, []float64(nil))
	w.add("lambda", "Utopia", "Nowhere", "place", "0–4", "Kullback", "Abs", demog.FromCounts(counts...), demog.Option(nil), demog.Gap{}, demog.KimMeasures()[0]) //nolint:staticcheck // as for makers
	w.add(demog.Random{Steps: 1000}, demog.Random{Steps: 3, Paths: 4}, demog.NewMeasure("own", (*demog.Model).Lambda))
	w.add(demog.Rows{{0.4, 0.3, 0.3}, {0.3, 0.4, 0.3}, {0.3, 0.3, 0.4}}, demog.Kullback, demog.MigrantsPerYear(5))
	w.add(func(*demog.Population) bool { return true }, func(p *demog.Population) *demog.Population { return p }, func(p *demog.People) *demog.People { return p })
	w.add((*demog.Model).Lambda, (*demog.Population).Total, (*demog.Population).Counts)
	w.add("counts", demog.Female, demog.FertilityLevel, demog.MortalityLevel, []float64{0.5, 1})
	return w
}()

// candidates returns the values to try for a parameter. Those that can have a warning come from w.
func (w world) candidates(of reflect.Type) (values []reflect.Value, fromWorld bool) {
	if of == reflect.TypeFor[func(int) *demog.Model]() {
		model := w[reflect.TypeFor[*demog.Model]()][0].Interface().(*demog.Model)
		return []reflect.Value{reflect.ValueOf(func(int) *demog.Model { return model })}, true
	}
	if own := w.assignable(of); own != nil {
		return own, true
	}
	if own := plain.assignable(of); own != nil || of.Kind() != reflect.Slice {
		return own, false
	}
	elements, fromWorld := w.candidates(of.Elem())
	for _, element := range elements {
		for _, n := range []int{1, 3} {
			values = append(values, reflect.Append(reflect.MakeSlice(of, 0, n), slices.Repeat([]reflect.Value{element}, n)...))
		}
	}
	return append(values, reflect.Zero(of)), fromWorld
}

func (w world) assignable(to reflect.Type) []reflect.Value {
	if to.Kind() != reflect.Interface {
		return w[to]
	}
	var values []reflect.Value
	for _, of := range []reflect.Type{reflect.TypeFor[demog.Matrix](), reflect.TypeFor[*display.Table]()} {
		if of.Implements(to) {
			values = append(values, w[of]...)
		}
	}
	if to.Name() == "Matrix" && values != nil { // such as the transitions of a chain
		values = append(values, plain[reflect.TypeFor[demog.Rows]()]...)
	}
	return values
}

// call tries arguments until f takes some. It reports whether any of them came from w.
func (w world) call(f reflect.Value, chosen []reflect.Value) (results []reflect.Value, fromWorld bool) {
	if len(chosen) < f.Type().NumIn() {
		values, own := w.candidates(f.Type().In(len(chosen)))
		for _, value := range values {
			if results, later := w.call(f, append(slices.Clip(chosen), value)); results != nil {
				return results, own || later
			}
		}
		return nil, false
	}
	invoke := f.Call
	if f.Type().IsVariadic() {
		invoke = f.CallSlice
	}
	if demog.Try(func() { results = invoke(chosen) }) != nil {
		return nil, false
	}
	if last := results[len(results)-1]; last.Type() == reflect.TypeFor[error]() && !last.IsNil() {
		return nil, false
	}
	return results, false
}

func isResult(of reflect.Type) bool {
	if of.Kind() == reflect.Slice {
		of = of.Elem()
	}
	return of.Implements(reflect.TypeFor[interface{ Show() }]())
}

// An explorer calls all that it can reach from a world with the warning.
type explorer struct {
	*testing.T
	warned, sound world
	reached       []reflect.Type // in the order in which they were found
	succeeded     map[string]bool
}

// check holds the results of a call against the warning, and keeps one of each new type.
func (e *explorer) check(name, what string, results []reflect.Value) {
	for _, v := range results {
		if !isResult(v.Type()) {
			continue
		}
		if v.Kind() == reflect.Slice {
			v = v.Index(0)
		}
		e.succeeded[name] = true
		if !strings.Contains(everyForm(e.T, v.Interface()), doubt) && !unrelated[name+" "+what] {
			e.Errorf("%s loses a warning %s", name, what)
		}
		if e.warned[v.Type()] == nil {
			e.warned.add(v.Interface())
			e.reached = append(e.reached, v.Type())
		}
	}
}

// everyForm returns a result as text, if the warning is in it as a warning, and in its table's CSV too.
func everyForm(t *testing.T, value any) string {
	if chart, ok := value.(*plotting.Chart); ok {
		return chart.HTML()
	}
	r, ok := value.(result)
	notes := reflect.ValueOf(value).MethodByName("Notes")
	if !ok || !notes.IsValid() {
		t.Fatalf("%T lacks one of Table, Show, String and Notes", value)
	}
	asWarning := slices.ContainsFunc(r.Table().Data().Annotations, func(n display.Note) bool {
		return n.Severity == display.Warning && strings.Contains(n.Text, doubt)
	})
	inCSV := strings.Contains(r.Table().CSV(), doubt) || r.Table().Len() == 0
	if !asWarning || !inCSV || !strings.Contains(fmt.Sprint(notes.Call(nil)[0]), doubt) {
		return ""
	}
	return r.String()
}

// explore calls each method of a type: on a receiver with the warning, and on a sound one with arguments that have it.
func (e *explorer) explore(of reflect.Type) {
	for i := range of.NumMethod() {
		method := of.Method(i)
		if method.Type.NumOut() == 0 || !isResult(method.Type.Out(0)) {
			continue
		}
		name := strings.TrimPrefix(strings.TrimPrefix(of.String(), "*"), "demog.") + "." + method.Name
		e.succeeded[name] = false
		for _, receiver := range e.warned[of] {
			results, _ := e.sound.call(receiver.Method(i), nil)
			e.check(name, "on its receiver", results)
		}
		for _, receiver := range e.sound[of] {
			results, fromWorld := e.warned.call(receiver.Method(i), nil)
			if fromWorld {
				e.check(name, "on its arguments", results)
			}
			for _, v := range results {
				if isResult(v.Type()) && !fromWorld && e.sound[v.Type()] == nil && v.Kind() != reflect.Slice {
					e.sound.add(v.Interface())
				}
			}
		}
	}
}

func TestAWarningReachesEveryResult(t *testing.T) {
	e := &explorer{T: t, warned: newWorld(demog.WithWarning(doubt)), sound: newWorld(), succeeded: map[string]bool{}}
	e.reached = slices.SortedFunc(maps.Keys(e.warned), func(a, b reflect.Type) int { return strings.Compare(a.String(), b.String()) })
	for done := 0; done < len(e.reached); {
		for ; done < len(e.reached); done++ {
			if of := e.reached[done]; strings.Contains(of.String(), "demog.") {
				e.explore(of)
			}
		}
		for _, name := range slices.Sorted(maps.Keys(makers)) {
			if !e.succeeded[name] {
				e.succeeded[name] = false
				results, _ := e.warned.call(reflect.ValueOf(makers[name]), nil)
				e.check(name, "on its arguments", results)
			}
		}
	}
	for name, succeeded := range e.succeeded {
		if !succeeded {
			t.Errorf("%s took none of the arguments; add some that it will", name)
		}
	}

	types, functions := declared(t, "demog")
	_, charts := declared(t, "plotting")
	for _, name := range types {
		if !slices.ContainsFunc(e.reached, func(of reflect.Type) bool { return bareName(of.String()) == bareName(name) }) {
			t.Errorf("no %s was reached; add one to newWorld", name)
		}
	}
	for _, name := range slices.Concat(functions, charts) {
		if makers[name] == nil {
			t.Errorf("%s makes a result of others; add it to makers", name)
		}
	}
	t.Logf("%d types, and %d functions and methods", len(types), len(e.succeeded))
}

// declared returns a package's result types, which are those that show themselves, and its functions that take and give a result.
func declared(t *testing.T, pkg string) (resultTypes, functions []string) {
	names, err := filepath.Glob(filepath.Join(pkg, "*.go"))
	if err != nil {
		t.Fatal(err)
	}
	var all []*ast.FuncDecl
	for _, name := range names {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Name.IsExported() && !strings.HasSuffix(name, "_test.go") {
				all = append(all, f)
			}
		}
	}
	results := map[string]bool{"Table": true, "Tabular": true, "Member": true}
	for _, f := range all {
		if f.Recv != nil && (f.Name.Name == "Show" || f.Name.Name == "Table") {
			name := strings.TrimPrefix(types.ExprString(f.Recv.List[0].Type), "*")
			results[name] = true
			resultTypes = append(resultTypes, pkg+"."+name)
		}
	}
	mentionsResult := func(fields *ast.FieldList) (found bool) {
		if fields != nil {
			ast.Inspect(fields, func(n ast.Node) bool {
				name, _ := n.(*ast.Ident)
				found = found || name != nil && (results[name.Name] && name.Name != "Chart" || name.Name == "demog")
				return true
			})
		}
		return found
	}
	for _, f := range all {
		takes := mentionsResult(f.Type.Params) || mentionsResult(f.Type.TypeParams)
		if f.Recv == nil && takes && (pkg == "plotting" || mentionsResult(f.Type.Results)) {
			functions = append(functions, pkg+"."+f.Name.Name)
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(resultTypes))), functions
}

func TestAWarningIsInEverySavedFile(t *testing.T) {
	model := demog.Must(demog.NewModel(datasets.Loggerhead().Matrix(), demog.WithNote("Warning: "+doubt)))
	chart := plotting.Panels(plotting.Bars(datasets.Tortoise().Stable()), plotting.Bars(model.Stable()))
	slider := plotting.Slider("k", []float64{1, 2}, func(float64) *plotting.Chart { return chart })
	for name, save := range map[string]func(string) error{
		"a.csv": model.Matrix().Table().Save, "a.tsv": model.Matrix().Table().Save, "a.md": model.Table().Save, "a.tex": model.Table().Save,
		"a.html": model.Table().Save, "chart.svg": chart.Save, "chart.html": slider.Save,
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := save(path); err != nil {
			t.Fatal(err)
		}
		if saved, err := os.ReadFile(path); err != nil || !strings.Contains(string(saved), doubt) {
			t.Errorf("%s lacks the warning (%v)", name, err)
		}
		if !strings.HasSuffix(name, "sv") {
			continue
		}
		again, err := datasets.Open(path).Model()
		if err != nil {
			t.Fatal(err)
		}
		if again.Lambda() != model.Lambda() || !slices.Contains(again.Notes(), "Warning: "+doubt) {
			t.Errorf("%s reads back with λ = %v and the notes %q", name, again.Lambda(), again.Notes())
		}
	}
}

// bareName returns a type's name without its star and its type arguments.
func bareName(name string) string {
	name, _, _ = strings.Cut(name, "[")
	return strings.TrimPrefix(name, "*")
}
