package display

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/internal/refusal"
)

func TestJoinMatchesRowsByName(t *testing.T) {
	values := []float64{20, 10} // Norway's and Japan's
	plain := NewTable("").TextColumn("place", "Japan", "Norway").Column("x", []float64{1, 2})
	labelled := NewTable("").Rows("Place", "Japan", "Norway").Column("x", []float64{1, 2})
	for mine, left := range map[string]*Table{"named": plain.RowsBy("place"), "labelled": labelled, "plain": plain} {
		for theirs, right := range map[string]*Table{
			"a text column":     NewTable("").TextColumn("place", "Norway", "Japan").Column("y", values),
			"another header":    NewTable("").TextColumn("country", "Norway", "Japan").Column("y", values),
			"capitals":          NewTable("").TextColumn("country", "NORWAY", "JAPAN").Column("y", values),
			"labels":            NewTable("").Rows("Country", "Norway", "Japan").Column("y", values),
			"a column of names": NewTable("").TextColumn("place", "Norway", "Japan").Column("y", values).RowsBy("place"),
		} {
			if got := left.Join(right).Values("y"); !slices.Equal(got, []float64{10, 20}) {
				t.Errorf("%s, joined to %s: Japan and Norway get %v", mine, theirs, got)
			}
		}
	}

	reversed := countries().Sort("-place", "-year")
	byColumns := NewTable("").TextColumn("place", reversed.Strings("place")...).Column("year", reversed.Values("year")).Column("again", reversed.Values("e0"))
	if joined := countries().Join(byColumns); !slices.Equal(joined.Values("again"), joined.Values("e0")) {
		t.Errorf("by place and year:\n%s", joined)
	}
	beside := labelled.Beside("printed", NewTable("").TextColumn("place", "Norway", "Japan").Column("x", values))
	if got := beside.Values("printed"); !slices.Equal(got, []float64{10, 20}) {
		t.Errorf("Beside gives %v", got)
	}
}

func TestJoinRefusesOtherNames(t *testing.T) {
	plain := NewTable("").TextColumn("place", "Japan", "Norway").Column("x", []float64{1, 2})
	for _, names := range [][]string{{"Norway", "Sweden"}, {"Norway", "Norway"}, {"JPN", "NOR"}} {
		other := NewTable("").TextColumn("place", names...).Column("y", []float64{1, 2})
		if err := refusal.Catch(func() { plain.RowsBy("place").Join(other) }); err == nil || !strings.Contains(err.Reason, `"Japan"`) {
			t.Errorf("%q: %v", names, err)
		}
	}
	if got := plain.Join(NewTable("").TextColumn("place", "Norway", "Sweden")).String(); !strings.Contains(got, "Warning: the rows were joined by position") {
		t.Errorf("with no names on either side:\n%s", got)
	}
	if got := plain.Join(NewTable("").Column("y", []float64{3, 4})); !slices.Equal(got.Notes(), []string{"The rows were joined by position."}) || got.Values("y")[0] != 3 {
		t.Errorf("by position:\n%s", got)
	}
}

func TestJoinByPositionIsNeverSilentAmongNames(t *testing.T) {
	values := []float64{20, 10}
	labelled := NewTable("").Rows("place", "Japan", "Norway").Column("x", []float64{1, 2})
	contains(t, labelled.Join(NewTable("").TextColumn("code", "NOR", "JPN").Column("y", values)).String(), "Warning: the rows were joined by position", `"code"`)
	plain := NewTable("").TextColumn("place", "Japan", "Norway")
	contains(t, plain.Join(NewTable("").TextColumn("place", "Chile", "Peru").Column("y", values)).String(), "Warning: the rows were joined by position")

	years := NewTable("").Column("year", []float64{2000, 2010}).Join(NewTable("").Column("year", []float64{2010, 2000}).Column("y", values))
	if got := years.Values("y"); !slices.Equal(got, []float64{10, 20}) {
		t.Errorf("2000 and 2010 get %v", got)
	}
}

func TestJoinSaysWhoseEachColumnIs(t *testing.T) {
	of := func(place, measure string) *Table {
		return NewTable("").TextColumn("place", place, place).Column("year", []float64{2010, 2015}).Column(measure, []float64{1, 2}).RowsBy("place", "year")
	}
	contains(t, of("Japan", "tfr").Join(of("Norway", "nrr")).String(), "tfr, Japan", "nrr, Norway")
}
