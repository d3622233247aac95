package display

import (
	"slices"
	"strings"
	"testing"

	"github.com/ergodic/ergodic/internal/notes"
)

func TestTheScreenFoldsAllButTwoLinesOfNotes(t *testing.T) {
	long := func(word string) string { return strings.Repeat(word+" ", 30) + "end." }
	table := years().Source("A census").Note(long("first")).Note("Women only.").Note(long("other")).
		Annotate(notes.Detailf("<b>How it was read</b>"), notes.Captionf("A step is 5 years."), notes.Warningf("%s", long("doubt")))

	f := table.footer()
	if want := "A step is 5 years. " + long("first") + " Women only."; f.needed != want {
		t.Errorf("open: %q", f.needed)
	}
	if want := []string{long("other"), "<b>How it was read</b>"}; !slices.Equal(f.folded, want) {
		t.Errorf("folded: %q", f.folded)
	}
	open, folded, _ := strings.Cut(table.notebookHTML(table.layout()), "<details>")
	contains(t, open, long("doubt"), "Women only.")
	contains(t, folded, "Source: A census · 2 more notes</summary>", "&lt;b&gt;How it was read")

	contains(t, table.String(), long("other"), "Source: A census · 1 more note in Notes()")
	for _, whole := range []string{strings.Join(table.Notes(), " "), table.HTML(), table.Markdown(), table.LaTeX()} {
		contains(t, whole, long("other"), "How it was read")
	}
}
