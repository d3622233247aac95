package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/dev/testenv"
)

func TestAnalyzeProjects(t *testing.T) {
	file := testenv.Shared(t, "figures", "sweden-1993-two-sexes.csv")
	sum := func(x []float64) (total float64) {
		for _, v := range x {
			total += v
		}
		return math.Round(total)
	}
	for _, c := range []struct {
		flags      []string
		women, men float64
	}{
		{[]string{"--column", "net migrants women=ignore"}, 4449570, 4354685},
		{[]string{"--column", "Lx men=ignore"}, 4507581, 0},
		{[]string{"--column", "men=ignore", "--column", "net migrants women=ignore"}, 4449570, 0},
	} {
		var out, messages bytes.Buffer
		var got struct {
			Projection struct {
				Years      []float64
				Women, Men [][]float64
			}
		}
		err := analyze(t.Context(), append([]string{file, "--project", "2", "--json", "--year", "1993"}, c.flags...), &out, &messages)
		if err := errors.Join(err, json.Unmarshal(out.Bytes(), &got)); err != nil {
			t.Fatal(err)
		}
		p := got.Projection
		if !slices.Equal(p.Years, []float64{1993, 1998, 2003}) || sum(p.Women[0]) != 4397428 || sum(p.Women[1]) != c.women || (p.Men == nil) != (c.men == 0) || p.Men != nil && sum(p.Men[1]) != c.men {
			t.Errorf("%q: %v", c.flags, p)
		}
	}
	for _, steps := range []string{"-1", "1.5", "99999999"} {
		if err := analyze(t.Context(), []string{file, "--project", steps}, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), "steps") {
			t.Errorf("%s steps: %v", steps, err)
		}
	}
}
