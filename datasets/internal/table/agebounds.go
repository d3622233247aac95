package table

import (
	"cmp"
	"math"
	"slices"

	"github.com/ergodic/ergodic/internal/field"
)

// Same reports whether two ages are equal but for rounding.
func Same(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-9 }

// setAgeBounds gives every group its upper end, drops subtotals, and refuses gaps and
// overlaps. The groups come sorted by their first age.
func (s *Series) setAgeBounds() error {
	s.placeRest()
	s.setEnds()
	slices.SortStableFunc(s.Groups, func(a, b Group) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(b.To, a.To)) })
	if err := s.dropSubtotals(); err != nil {
		return err
	}
	for i, g := range s.Groups[1:] {
		before := s.Groups[i]
		switch {
		case Same(g.From, before.To):
		case g.From < before.To:
			return s.Fault(g, "this group overlaps %s on %s", before, s.Table.At(before.Line))
		default:
			return s.Fault(g, "no row gives age %s, which comes before it", Group{From: before.To, To: g.From})
		}
		// Groups widen with age. One that is wider than the next has lost a row. An ecologist's ages are moments, and no groups.
		if !s.Table.hasPulse() && before.kind == field.Start && g.kind == field.Start && before.Width() > g.Width()+1e-9 {
			return s.Fault(g, "no row gives age %s; if the row before covers it, write its age as %s", field.Plain(before.From+g.Width()), before)
		}
	}
	s.LastUnsure = s.Last().kind == field.Start
	return nil
}

// placeRest starts Eurostat's open group after the last age that has a value.
func (s *Series) placeRest() {
	at := slices.IndexFunc(s.Groups, func(g Group) bool { return g.kind == field.Rest })
	if at < 0 || len(s.Groups) == 1 {
		return
	}
	rest := s.Groups[at]
	s.Groups = slices.Delete(s.Groups, at, at+1)
	if rest.Missing() {
		return
	}
	for len(s.Groups) > 1 && s.Last().Missing() {
		s.Groups = s.Groups[:len(s.Groups)-1]
	}
	last := *s.Last()
	rest.kind = field.Open
	rest.From = max(last.From+1, last.To)
	if last.kind == field.Range {
		rest.From = last.To + 1
	}
	s.Groups = append(s.Groups, rest)
}

func (s *Series) setEnds() {
	// "5-10" ends where "10-15" begins, and "5-9" a year after its last age.
	starts := make([]float64, 0, len(s.Groups))
	ranges := make(map[float64]bool, len(s.Groups))
	for _, g := range s.Groups {
		starts = append(starts, g.From)
		if g.kind != field.Start {
			ranges[g.From] = true
		}
	}
	mixed := len(ranges) > 1
	exclusive := false
	for i := range s.Groups {
		g := &s.Groups[i]
		next, _ := slices.BinarySearch(starts, math.Nextafter(g.From, math.Inf(1)))
		switch {
		case g.kind == field.Open || g.kind == field.Rest:
			g.To = math.Inf(1)
		case g.kind == field.Range:
			if next < len(starts) {
				exclusive = g.To > g.From && starts[next] == g.To && !ranges[g.To+1] || g.To == g.From+1 && starts[next] == g.To
			}
			if !exclusive {
				g.To++
			}
		case g.kind == field.Exact:
		case mixed && slices.ContainsFunc(s.Groups, func(g Group) bool { return g.kind == field.Range }):
			g.kind, g.To = field.Exact, g.From+1 // "0" beside "1-4" is one year
			if next == len(starts) && i > 0 && s.Groups[i-1].Width() > 1 {
				g.kind, g.To = field.Start, math.Inf(1)
			}
		case next < len(starts):
			g.To = starts[next]
		default:
			g.To = math.Inf(1)
		}
	}
}

// dropSubtotals keeps one of a group and the narrower ones inside it: those, if
// they fill it, and the group itself if they have no values.
func (s *Series) dropSubtotals() error {
	var dropped []string
	for i := len(s.Groups) - 1; i >= 0; i-- {
		g := s.Groups[i]
		end := i + 1
		reach := g.From
		missing := 0
		for ; end < len(s.Groups) && s.Groups[end].From < g.To && s.Groups[end].To <= g.To; end++ {
			if Same(s.Groups[end].From, reach) {
				reach = s.Groups[end].To
			}
			if s.Groups[end].Missing() {
				missing++
			}
		}
		parts := s.Groups[i+1 : end]
		switch {
		case len(parts) == 0 || len(parts) == 1 && parts[0].From == g.From && parts[0].To == g.To:
		case missing > 0 && !g.Missing():
			s.Groups = slices.Delete(s.Groups, i+1, end)
		case g.Missing():
			s.Groups = slices.Delete(s.Groups, i, i+1)
		case Same(reach, g.To):
			if sum := Sum(parts); s.Quantity.Counted() && math.Abs(sum-g.Value) > 0.01*g.Value+float64(len(parts)) {
				return s.Fault(g, "this group is %s, but the groups that it overlaps add up to %s", g.Text, field.Plain(sum))
			}
			dropped = append(dropped, g.String())
			s.Groups = slices.Delete(s.Groups, i, i+1)
		}
	}
	if dropped != nil {
		slices.Reverse(dropped)
		s.Note("the ages %s are left out, because narrower groups cover them", field.List(dropped))
	}
	return nil
}
