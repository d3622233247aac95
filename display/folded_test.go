package display_test

import (
	"strings"
	"testing"

	"github.com/ergodic/ergodic/display"
)

func TestAFoldedTableKeepsItsTitleAsText(t *testing.T) {
	out := display.NewTable("<b>").Column("x", []float64{7, 8}).Folded()
	if !strings.Contains(out.HTML, "<details><summary>&lt;b&gt; (2 rows)</summary>") || !strings.Contains(out.Text, "8") {
		t.Errorf("got %+v", out)
	}
}
