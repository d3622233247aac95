// Package display shows tables, formulas and checks: as rich output in a GoNB
// notebook, and as aligned text anywhere else.
//
// A [Table] is a small immutable data frame. Most results in this module are
// tables or give one, so they all print, export and chart in the same way:
//
//	t := display.NewTable("Women").Rows("Age", "0–14", "15–29").Column("1965", counts)
//	t.Show()        // in the notebook, or on the terminal
//	t.CSV()         // or Markdown, LaTeX, HTML
//	t.Values("1965") // the numbers again
//
// Its verbs are those of a data frame: [Table.Sort], [Table.Filter], [Table.Top], [Table.Compute],
// [Table.GroupBy], [Table.Wide], [Table.Long] and [Table.Save]. Those for tidying are [Table.FillDown], [Table.Gather],
// [Table.Replace], [Table.Recode], [Table.Split], [Table.AsNumbers], [Table.Tag], [Table.Stack] and [Table.JoinBy].
// A [Row] knows its group and its neighbours, for changes, ranks and running sums. [Table.Combine] divides one table by another.
//
// A [Check] sets a computed value beside a printed or proved one. It agrees, or
// differs for a stated reason and within a stated bound, or fails the cell:
//
//	display.Check("D₁", us.CohenD1(), 2.5922).Digits(4).Source("Cohen, section 2").Show()
//
// A wrong argument, such as a column of the wrong length, panics with a demog.Refusal.
package display

import "github.com/ergodic/ergodic/internal/refusal"

// refuse stops a chain of calls with one plain sentence.
func refuse(format string, args ...any) {
	panic(refusal.New("display", format, args...))
}
