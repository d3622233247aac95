package display

import (
	"slices"
	"strings"
	"testing"
)

func byAge(labels ...string) *Table {
	return NewTable("").TextColumn("age", labels...).Column("n", slices.Repeat([]float64{1}, len(labels)))
}

func warns(t *Table) bool { return strings.Contains(t.String(), "Warning") }

func TestFilterWarnsOfAnAgeInsideAGroup(t *testing.T) {
	table := byAge("0-14", "15-59", "60-69", "70+")
	contains(t, table.Filter("age", "<", 65).String(), `age < 65 cuts through the age group "60-69"`, "kept the whole group")
	contains(t, table.Filter("age", ">=", 80).String(), `"70+"`, "left out the whole group")
	contains(t, table.Filter("age", "<=", 15).String(), `"15-59"`)
	for _, clean := range []*Table{
		table.Filter("age", "<", 60), table.Filter("age", "<=", 59), table.Filter("age", ">", 14), table.Filter("age", "==", 15),
		byAge("0-5", "5-10", "10+").Filter("age", ">=", 5), byAge("15-19", "20-24").Filter("age", "<=", 24),
	} {
		if warns(clean) {
			t.Errorf("a cut between two groups warns:\n%s", clean)
		}
	}
}

func TestASumWarnsOfAgesThatOverlap(t *testing.T) {
	contains(t, byAge("0-14", "15-64", "65+", "80+").GroupBy().Sum("n").String(), `"65+" and "80+"`)
	contains(t, byAge("0", "0-4", "5-9", "10+").GroupBy().Sum("n").String(), `"0" and "0-4"`)
	twoPlaces := byAge("0-64", "65+", "0-64", "65-79", "80+")
	for _, clean := range []*Table{twoPlaces, byAge("0-5", "5-10", "10+"), byAge("<1", "1-4", "5+")} {
		if sum := clean.GroupBy().Sum("n"); warns(sum) {
			t.Errorf("ages that do not overlap warn:\n%s", sum)
		}
	}
}

func TestAWeightedMeanWarnsOfAMissingWeight(t *testing.T) {
	standard := NewTable("").TextColumn("age", "0-14", "15-64", "65+").Column("share", []float64{0.25, 0.65, 0.1})
	joined := byAge("0-14", "15-64", "old").JoinBy(standard, "age")
	contains(t, joined.GroupBy().WeightedMean("share", "n").String(), "Warning", `no weight in the column "share"`)
}
