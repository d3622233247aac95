// Package known passes to a table what the library knows of a column, so that no verb has to work it out again.
// Users have no call for it, and so it is no method of the table.
package known

import "github.com/ergodic/ergodic/internal/field"

// Column is what is known of one column besides its cells, its label and its unit.
type Column struct {
	Numbers field.Context // how its text writes numbers
	NoSum   bool          // it holds years, ages or rates, which do not add up
	Aside   bool          // it names the rows, but only says more of what another column names, as a region does of a place
}

// Teller returns a table that knows something of its column with a name. Package display sets it, and cannot be imported here.
var Teller func(table any, column string, c Column) any

// Tell returns a *display.Table that knows something of its column with a name.
func Tell[Table any](t Table, column string, c Column) Table { return Teller(t, column, c).(Table) }
