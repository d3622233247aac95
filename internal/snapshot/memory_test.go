package snapshot_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/internal/snapshot"
)

type views struct {
	Slices   [][]int
	Pointers []*int
}

// poke changes every number that the views reach, in a way that shows which of them are the same.
func (v views) poke() string {
	for _, s := range v.Slices {
		for i := range s[:cap(s)] {
			s[:cap(s)][i] = 3*s[:cap(s)][i] + i
		}
	}
	for i, p := range v.Pointers {
		*p += i
	}
	return fmt.Sprint(v.Slices)
}

func TestViewsOfOneArrayStillOverlap(t *testing.T) {
	for seed := range 200 {
		original := rapid.Custom(func(t *rapid.T) (v views) {
			array := rapid.SliceOfN(rapid.IntRange(0, 9), 8, 8).Draw(t, "array")
			for range rapid.IntRange(1, 4).Draw(t, "views") {
				from := rapid.IntRange(0, 8).Draw(t, "from")
				to := rapid.IntRange(from, 8).Draw(t, "to")
				v.Slices = append(v.Slices, array[from:to:rapid.IntRange(to, 8).Draw(t, "capacity")])
				v.Pointers = append(v.Pointers, &array[rapid.IntRange(0, 7).Draw(t, "index")])
			}
			return v
		}).Example(seed)
		if got, want := restored(t, original).poke(), original.poke(); got != want {
			t.Errorf("with the seed %d, the restored views give %s, and the originals %s", seed, got, want)
		}
	}
}

func TestWhatNeverChangesIsRestoredOnceInAProgram(t *testing.T) {
	zone := time.FixedZone("far", 3600)
	twin := time.FixedZone("far", 3600)
	saving, loading := roomy(), roomy()
	var back [3]*time.Location
	for i, variable := range []*time.Location{zone, zone, twin} {
		kept, err := saving.Encode(&variable)
		if err != nil || loading.Decode(&back[i], kept.Data, snapshot.Code{}) != nil {
			t.Fatal("a zone cannot be kept", err)
		}
	}
	if back[0] == zone || back[0] != back[1] || back[0] == back[2] {
		t.Errorf("one zone should be one, and two equal zones two: %p %p %p", back[0], back[1], back[2])
	}
}

func TestEqualValuesHaveOneDigest(t *testing.T) {
	digest := func(last int) string {
		value := map[[2]string][]int{{"a", "b"}: {1}, {"a", "c"}: {2}, {"b", "a"}: {last}}
		kept, _ := roomy().Encode(&value)
		return kept.Digest
	}
	first := digest(3)
	if again, other := digest(3), digest(4); again != first || other == first {
		t.Error("the digests are", first, again, other)
	}
}

func TestAWatchSeesEveryChangeAndNoOther(t *testing.T) {
	type holder struct {
		Nested  map[string][]float64
		Boxed   any
		ByNaN   map[float64]int
		Results []any
	}
	for name, c := range map[string]struct {
		do      func(h *holder)
		changed bool
	}{
		"nothing":               {func(*holder) {}, false},
		"the same number again": {func(h *holder) { h.Nested["a"][0] = 1 }, false},
		"a result asked":        {func(h *holder) { _ = fmt.Sprint(h.Results...) }, false},
		"an element":            {func(h *holder) { h.Nested["a"][0] = 2 }, true},
		"spare capacity":        {func(h *holder) { _ = append(h.Nested["a"], 9) }, true},
		"one key for another":   {func(h *holder) { h.Nested["b"] = h.Nested["a"]; delete(h.Nested, "a") }, true},
		"inside an interface":   {func(h *holder) { *h.Boxed.(*int)++ }, true},
	} {
		us := datasets.US1965()
		h := holder{map[string][]float64{"a": []float64{1, 0}[:1]}, new(1), map[float64]int{math.NaN(): 1}, []any{us, us.Transients()}}
		memory := roomy().Watch(&h)
		c.do(&h)
		if _, changed := memory.Compare(); changed != c.changed {
			t.Errorf("%s: changed is %v", name, changed)
		}
	}
}
