package plotting

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// describe returns the default alt text.
func (c *Chart) describe(f scene.Figure) string {
	var sentences []string
	say := func(parts ...string) {
		parts = slices.DeleteFunc(parts, func(s string) bool { return s == "" })
		if len(parts) > 0 {
			sentences = append(sentences, strings.TrimSuffix(strings.Join(parts, ": "), ".")+".")
		}
	}
	if c.panels == nil {
		say(c.kind, f.Title)
	} else {
		say(count(len(c.panels), "panel"), f.Title)
	}
	say(strings.ReplaceAll(f.Subtitle, "\n", ", "))
	for i, p := range f.Panels {
		if c.panels != nil {
			say(c.panels[i].kind, p.Title)
			if c.panels[i].alt != "" || len(c.panels) > 4 {
				say(c.panels[i].alt)
				continue
			}
		}
		say(describeAxis("Across", p.X))
		say(describeAxis("Up", p.Y))
		told := 0
		for _, m := range p.Marks {
			if s := describeMark(m, p); s != "" && told < 6 {
				say(m.Name, s)
				told++
			}
		}
	}
	return strings.Join(slices.Concat(sentences, f.Warnings, f.Notes), " ")
}

func describeAxis(direction string, a scene.Axis) string {
	if a.Hidden || a.Label == "" {
		return ""
	}
	if a.Reverse {
		direction = "Down"
	}
	text := direction + ": " + a.Label
	if a.Log {
		text += ", on a log scale"
	}
	if n := len(a.Categories); n > 1 {
		text += ", " + a.Categories[0] + " to " + a.Categories[n-1]
	}
	return text
}

func describeMark(m scene.Mark, p scene.Panel) string {
	if m.Guide || p.Y.Hidden {
		return ""
	}
	values := m.Y
	if m.Z != nil {
		values = m.Z
	} else if p.Y.Categories != nil {
		values = m.X
	}
	var drawn []int
	var e extent
	for i, v := range values {
		if !m.Gap(i) {
			drawn = append(drawn, i)
			if p.X.Mirror {
				v = math.Abs(v)
			}
			e.add(v)
		}
	}
	if drawn == nil {
		return ""
	}
	short := func(v float64) string { return scene.Format(v, 4) }
	if m.Kind == scene.Line && p.X.Categories == nil {
		first, last := drawn[0], drawn[len(drawn)-1]
		return fmt.Sprintf("from %s at %s to %s at %s", short(m.Y[first]), scene.Format(m.X[first], 6), short(m.Y[last]), scene.Format(m.X[last], 6))
	}
	return fmt.Sprintf("%s from %s to %s", count(len(drawn), "value"), short(e.lo), short(e.hi))
}
