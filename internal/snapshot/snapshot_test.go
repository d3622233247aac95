package snapshot_test

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/plotting"
)

func roomy() *snapshot.Program { return &snapshot.Program{Limit: 1 << 30} }

// restored passes a value through a snapshot. The code is what a later cell would be given by name.
func restored[T any](t *testing.T, value T) T {
	t.Helper()
	kept, err := roomy().Encode(&value)
	if err != nil {
		t.Fatalf("%T: %v", value, err)
	}
	var code snapshot.Code
	code.Add(1, "", &mat.Dense{}, demog.ProjectiveDistance, math.Abs, (*demog.Model).Lambda, &demog.Refusal{})
	code.AddType(reflect.TypeFor[func(*demog.Model) float64]())
	var back T
	if err := roomy().DecodeValue(&back, kept.Data, code); err != nil {
		t.Fatalf("%T: %v", value, err)
	}
	return back
}

// same fails unless a result says the same after a snapshot as before it.
func same[T any](t *testing.T, value T, describe ...func(T) any) {
	t.Helper()
	describe = append(describe, func(value T) any { return value })
	got, want := fmt.Sprint(describe[0](restored(t, value))), fmt.Sprint(describe[0](value))
	if got != want || strings.Contains(want, "0x") {
		t.Errorf("%T is restored as\n%.300s\nand was\n%.300s", value, got, want)
	}
}

func TestEveryResultOfTheLibraryIsKept(t *testing.T) {
	austria, tortoise, people := datasets.Austria1985(), datasets.Tortoise(), datasets.Sweden1993People()
	open := people.ScaleFertility(0.8).WithMigrants(demog.MigrantsPerYear(1000))
	bears := demog.Must(demog.NewEnvironment(datasets.PolarBears()))
	random := demog.Random{Steps: 2000, Seed: 1}
	mine := demog.NewMeasure("mine", (*demog.Model).Lambda)

	same(t, austria, func(p *demog.Population) any { return p.Summary() })
	same(t, tortoise, func(m *demog.Model) any { return m.Summary() })
	same(t, people, func(p *demog.People) any { return p.Project(2).Totals() })
	same(t, austria.Summary())
	same(t, austria.Counts())
	same(t, austria.Model().Matrix())
	same(t, austria.Model().Roots())
	same(t, austria.Waves())
	same(t, austria.Smoothing(), func(s *demog.Smoothing) any { return s.Births(3) })
	same(t, austria.Project(5).Using(mine), func(p *demog.Projection) any { return p.Measures("mine") })
	same(t, austria.Transients())
	same(t, austria.MomentumParts())
	same(t, tortoise.Lifetimes())
	same(t, tortoise.Uncertainty(demog.FromCounts(9, 9, 9, 9, 9, 9, 9, 9)).Draws(100), func(u *demog.Uncertainty) any { return u.Intervals("lambda") })
	same(t, open.Project(3), func(f *demog.Future) any { return f.Balance() })
	same(t, open.Settling())
	same(t, bears, func(e *demog.Environment) any { return e.Mean().Lambda() })
	same(t, bears.Simulate(random))
	same(t, bears.ProjectPaths([]float64{1, 1, 1, 1, 1, 1}, demog.Random{Steps: 5, Paths: 50, Seed: 1}), func(p *demog.Paths) any { return p.ChanceBelow(6) })
	same(t, austria.Model().VaryFertility(0.1, demog.Random{Steps: 3, Seed: 1}), func(s *demog.Sequence) any { return s.Product() })
	same(t, demog.VarianceContributions(datasets.PolarBears()...))
	same(t, datasets.Examples().Using(mine), func(c demog.Collection) any { return c.Measures("mine", "inertia") })
	same(t, demog.Collect(datasets.KeyfitzFlieger()...).Study())
	same(t, datasets.EdievStandard(5))
	same(t, datasets.BuiltIn("Sweden 1993").LifeTable())
	same(t, datasets.Paste("age,women\n0,5\n5,6").Reading())
	same(t, datasets.Paste("age,women\n0,5\n5,6"), func(s datasets.Source) any { return demog.Must(s.Census()) })
	same(t, datasets.Examples().Measures("tfr").GroupBy("region"), func(g display.Groups) any { return g.Mean() })
	same(t, austria.Vary(demog.FertilityLevel).Using(mine), func(v demog.Variation[*demog.Population]) any { return v.Solve("mine", 1) })
	same(t, tortoise.Elasticities(), func(a demog.Matrix) any { return a.ByKind() })
	same(t, datasets.FromTable(austria.Counts().Table()), func(s datasets.Source) any { return demog.Must(s.Census()) })
	same(t, datasets.Paste("Title\nage,women\n0,5\n5,6").Settings(datasets.Lines(2, 0)), func(s datasets.Source) any { return demog.Must(s.Census()) })
	same(t, display.Check("one", 1, 1))
	for _, distance := range []demog.Distance{demog.Kullback, demog.Hilbert, demog.CohenD2, demog.Power(3), demog.ConvexDifference("abs", math.Abs).Threshold(1)} {
		same(t, distance, func(d demog.Distance) any { return datasets.US1965().Distance(d) })
	}

	lines := plotting.Lines(austria.Project(5).Totals()).Title("Mine").LogY().Points().HLine(4e6, "four")
	same(t, lines, func(c *plotting.Chart) any { return c.Label().HTML() == lines.Label().HTML() })
	if restored(t, lines).Label().HTML() != lines.Label().HTML() {
		t.Error("a restored chart has lost its edits")
	}
	slider := plotting.Slider("x", []float64{1, 2}, func(float64) *plotting.Chart {
		return plotting.Panels(plotting.Pyramid(austria)).SharedScale().Greyscale().YLabels("Age")
	})
	if restored(t, slider).HTML() != slider.HTML() {
		t.Error("a restored slider is another picture")
	}
}

func TestSharingAndCyclesAreKept(t *testing.T) {
	type node struct {
		Next  *node
		Items map[float64][]any
	}
	shared := []any{1, "a", nil}
	ring := &node{Items: map[float64][]any{1: shared, 2: shared, math.NaN(): {}}}
	ring.Next = ring

	back := restored(t, ring)
	back.Items[1][0] = 7
	if back == ring || back.Next != back || len(back.Items) != 3 || back.Items[2][0] != 7 || shared[0] != 1 {
		t.Errorf("%+v", back)
	}
}

func TestErrorsAndTimesKeepTheirMeaning(t *testing.T) {
	_, err := datasets.UN().Folder("absent").Population()
	joined := restored(t, errors.Join(err, fmt.Errorf("a: %w", datasets.ErrNoWorld), fs.ErrNotExist))
	if !errors.Is(joined, datasets.ErrNoWorld) || !errors.Is(joined, fs.ErrNotExist) || !strings.Contains(joined.Error(), "absent") {
		t.Error(joined)
	}
	now := time.Now()
	if back := restored(t, now); !back.Equal(now) || back.Location() != time.Local || strings.Contains(back.String(), "m=") {
		t.Error(back)
	}
}

func TestWhatCannotBeKeptIsRefused(t *testing.T) {
	k := 2.0
	for want, value := range map[string]any{
		"os.File": os.Stdout, "chan int": struct{ C chan int }{make(chan int)}, "function": func() float64 { return k }, "limit of 1 MiB": make([]byte, 2<<20),
	} {
		pointer := reflect.New(reflect.TypeOf(value))
		pointer.Elem().Set(reflect.ValueOf(value))
		if _, err := (&snapshot.Program{Limit: 1 << 20}).Encode(pointer.Interface()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%T gives %v", value, err)
		}
	}
	kept, _ := roomy().Encode(&[]float64{1, 2})
	if err := roomy().Decode(new([]int64), kept.Data, snapshot.Code{}); err == nil {
		t.Error("numbers were restored as another type")
	}
	if err := roomy().Decode(new([]float64), kept.Data[:len(kept.Data)-1], snapshot.Code{}); err == nil {
		t.Error("a short file was restored")
	}
}
