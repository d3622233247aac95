package demog

import (
	"encoding/json"
	"os"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/internal/seq"
)

// The expected values come from an independent computation in 60 digits.
func TestExpectedMatrices(t *testing.T) {
	data, err := os.ReadFile(testenv.Shared(t, "expected", "matrices.json"))
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Why                          string
		Births, Survival, Population []float64
		Expect                       map[string]any
	}
	if err := json.Unmarshal(data, &cases); err != nil || len(cases) == 0 {
		t.Fatal("no cases:", err)
	}
	for _, c := range cases {
		m := leslieModel(c.Births, c.Survival)
		for path, m := range map[string]*Model{"fast": m, "dense": asGeneral(m)} {
			t.Run(c.Why+", "+path, func(t *testing.T) {
				summary := m.Summary()
				if c.Population != nil {
					summary = census(m, c.Population...).Summary()
				}
				got := decoded(t, summary)
				for key, want := range c.Expect {
					nearAll(t, key, numbers(got[key]), numbers(want), 1e-10)
				}
			})
		}
	}
}

// asGeneral sends a Leslie model down the dense path, which shares no solver with the fast one.
func asGeneral(m *Model) *Model {
	return Must(newStages(m.rates.Dense(), firstRow(m.rates.Births), m.n, m.desc, nil))
}

func decoded(t *testing.T, s *Summary) (object map[string]any) {
	t.Helper()
	data, err := json.Marshal(s)
	if err == nil {
		err = json.Unmarshal(data, &object)
	}
	if err != nil {
		t.Fatal(err)
	}
	return object
}

func numbers(v any) []float64 {
	switch x := v.(type) {
	case float64:
		return list(x)
	case []any:
		return seq.Of(len(x), func(i int) float64 { return x[i].(float64) })
	}
	return nil
}

func TestCohensPrintedNumbers(t *testing.T) {
	us := cohen()
	nearAll(t, "Z", entries(us.model.CohenZ()), list(0.8494, 0.1607, 0.0281, 0.2191, 0.7551, -0.0272, -0.2103, 0.3075, 0.9370), 5e-5)
	near(t, "D₁ − printed", us.CohenD1()-2.5922, 0, 5e-5)
	near(t, "D₂ − printed", us.CohenD2()-9.0700, 0, 5e-5)
	for j, printed := range list(3359, 4704, 4334) {
		near(t, "R − printed", us.CohenRLimit().At(j)-printed, 0, 0.5)
	}
}
