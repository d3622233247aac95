package plotting

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/plotting/internal/scene"
	"github.com/ergodic/ergodic/plotting/internal/typeset"
)

func panelData() *display.Table {
	return display.NewTable("").TextColumn("place", "Mali", "Chad", "Chad", "Mali", "Italy", "Italy").Column("year", []float64{2000, 1990, 2000, 1990, 1990, 2000}).
		TextColumn("region", "Africa", "Africa", "Africa", "Africa", "Europe", "Europe").RowsBy("place", "year", "region").
		Column("tfr", []float64{5, 7, 6, 8, 1.5, 1}).Label("tfr", "Fertility", "children").Column("e0", []float64{51, 50, 52, 48, 80, 82}).Label("e0", "Life", "years")
}

func drawn(p scene.Panel) (marks []string) {
	for _, m := range p.Marks {
		if !m.Guide && len(m.X) > 0 {
			marks = append(marks, fmt.Sprint(m.Name, m.X, m.Y))
		}
	}
	return marks
}

func TestGroupsColoursAndPanels(t *testing.T) {
	f := Lines(panelData()).still()
	same(t, "a line for each place", drawn(f.Panels[0]), []string{"Mali[1990 2000] [8 5]", "Chad[1990 2000] [7 6]", "Italy[1990 2000] [1.5 1]"})
	same(t, "a panel for each measure", []string{f.Panels[0].Y.Label, f.Panels[1].Y.Label}, []string{"Fertility (children)", "Life (years)"})

	p := Lines(panelData().Select("tfr")).LogY().ColourBy("region").first()
	same(t, "colours", []bool{p.Marks[0].Colour == p.Marks[1].Colour, p.Marks[0].Colour == p.Marks[2].Colour, p.Y.Log}, []bool{true, false, true})

	f = Scatter(panelData(), "tfr", "e0").Title("Mine").ColourBy("region").PanelsBy("year").still()
	same(t, "points", drawn(f.Panels[1]), []string{"Africa[5 6] [51 52]", "Europe[1] [82]"})
	same(t, "headings", append(legend(f.Heading), f.Title, f.Panels[1].Title), []string{"Africa", "Europe", "Mine", "2000"})
	same(t, "one scale", []any{f.Panels[0].X, f.Panels[0].Y}, []any{f.Panels[1].X, f.Panels[1].Y})

	p = Bars(panelData().Top(2, "tfr").Select("tfr")).Horizontal().first()
	same(t, "bars", append(drawn(p), p.Y.Categories...), []string{"Fertility (children)[8 7] [0 1]", "Mali", "Chad"})

	plain := display.NewTable("").Index("Year", []float64{1, 1, 2, 2}).TextColumn("who", "a", "b", "a", "b").Column("v", []float64{1, 2, 3, 4})
	same(t, "a plain table", drawn(Lines(plain).GroupBy("who").first()), []string{"a[1 2] [1 3]", "b[1 2] [2 4]"})
	same(t, "ranges", legend(Scatter(cloud(), "x", "y").ColourBy("x").still().Heading), []string{"under −0.5", "−0.5 to 0", "0 to 0.5", "0.5 or more"})

	panics(t, `did you mean "region"`, func() { Lines(panelData()).ColourBy("regoin") })
	panics(t, `did you mean "Italy"`, func() { Scatter(panelData(), "tfr", "e0").Label("Itly") })
	panics(t, "needs a chart made by Bars", func() { Lines(panelData()).Horizontal() })
}

func TestLabelsNeverOverlap(t *testing.T) {
	f := Scatter(cloud().Head(150), "x", "y").Label().still()
	p := f.Panels[0]
	frame, text := p.Frame(f.Width-20, f.PanelHeight), p.Marks[len(p.Marks)-1]
	var boxes []box
	for i, name := range text.Text {
		b := box{p.X.Share(text.X[i]) * (f.Width - 20 - frame.Left - frame.Right), p.Y.Share(text.Y[i]) * (f.PanelHeight - frame.Top - frame.Bottom),
			typeset.Width(name, typeset.Regular(scene.TextSize)) / 2, scene.TextSize / 2.0}
		if slices.ContainsFunc(boxes, b.meets) {
			t.Errorf("%s covers another label", name)
		}
		boxes = append(boxes, b)
	}
	if len(boxes) < 30 || !strings.Contains(strings.Join(f.Notes, ""), fmt.Sprintf("and %d more", 150-len(boxes)-4)) {
		t.Errorf("%d are labelled, and the notes are %q", len(boxes), f.Notes)
	}
}

func threeControls() *Chart {
	return Controls().Menu("Who", []string{"small", hostile}).Slider("a", Range(1, 3, 1)).Slider("b", Range(1, 2, 1)).Draw(func(who string, a, b float64) *Chart {
		return Lines(series(0, a*b*float64(len(who)))).Title(fmt.Sprint(len(who), a, b))
	})
}

func TestControls(t *testing.T) {
	d := threeControls().StartAt("small", 3, 1.0).drawing()
	same(t, "start", []string{d.still.Title, d.still.Subtitle}, []string{"5 3 1", "Who = small; a = 3; b = 1"})
	top := func(frame int) float64 { return d.frames[frame].Panels[0].Y.Max }
	same(t, "a slider keeps the axes, and a menu fits them", []bool{top(0) == top(5), top(5) < top(6)}, []bool{true, true})
	one := Controls().Slider("a", Range(1, 100, 1))
	panics(t, "func(float64) *plotting.Chart, and not func(int)", func() { one.Draw(func(int) *Chart { return nil }) })
	panics(t, "10000 combinations", func() { one.Slider("b", Range(1, 100, 1)).Draw(nil) })
	panics(t, "at most 3", func() { one.Menu("b", []string{"x"}).Menu("c", []string{"x"}).Menu("d", []string{"x"}) })
	panics(t, `did you mean "small"`, func() { threeControls().StartAt("smal", 1, 1) })
}

func TestBrowserControls(t *testing.T) {
	b := newTab(t)
	b.open(ownCopy, threeControls().StartAt("small", 2, 1).HTML())
	b.until(`live() == 1 && document.body.innerText.includes("5 2 1")`)
	b.do(chromedp.Focus(chromedp.CSS("select")), chromedp.KeyEvent(kb.ArrowDown), chromedp.Focus(chromedp.CSS("[aria-label=b]")), chromedp.KeyEvent(kb.ArrowRight))
	b.until(`document.body.innerText.includes("%d 2 2") && !window.hacked && one("select").selectedOptions[0].text.startsWith("</script>")`, len(hostile))
}
