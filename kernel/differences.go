package kernel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/internal/report"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
)

// Plain cells give what one Go program would give, or a cell says that they do not. This file says so.

// A difference is what one cell has done to the variables.
type difference struct {
	program       *rewrite.Program
	told          report.Report
	before, after map[string]*record
	parted        map[string]bool // the links whose memory an earlier cell has changed in one variable
	changed       []string        // the variables that have another value now
}

func (d difference) warnings() []string {
	return slices.Concat(d.ofHeldValues(), d.ofSharedMemory(), d.ofComparisons(), d.ofVars())
}

// isRead reports whether the cell may have used the value that a variable had before.
func (d difference) isRead(name string) bool { return d.program.Variables[name].IsRead }

func (d difference) reported(name string) (v report.Variable) {
	if at := slices.IndexFunc(d.told.Variables, func(v report.Variable) bool { return v.Name == name }); at >= 0 {
		v = d.told.Variables[at]
	}
	return v
}

// putBack returns the variables that end the cell as they began it, but may have been different on the way.
func (d difference) putBack() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(d.program.Variables)), func(name string) bool {
		return d.program.Variables[name].Writes < 2 || slices.Contains(d.changed, name)
	})
}

// among returns the variables, of before and of after the cell, that pass a test.
func (d difference) among(test func(name string, before, after *record) bool) []string {
	all := maps.Clone(d.before)
	maps.Copy(all, d.after)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(name string) bool {
		before, after := d.before[name], d.after[name]
		if before == nil || !d.isRead(name) {
			before = new(record) // what it was does not matter
		}
		if after == nil {
			after = new(record)
		}
		return !test(name, before, after)
	})
}

func (d difference) ofHeldValues() (warnings []string) {
	putBack := d.putBack()
	for _, held := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(d.changed, putBack)))) {
		holders := d.among(func(name string, before, after *record) bool {
			old := after.Holds
			if d.reported(name).File != "" {
				old = after.HoldsOld
			}
			remains := slices.Contains(old, held) && !slices.Contains(putBack, held)
			return remains || slices.Contains(before.Holds, held)
		})
		if len(holders) > 0 {
			change := "the change"
			if slices.Contains(putBack, held) {
				change = "any change"
			}
			const format = "%s will not see %s to %s: a stored function keeps the values that it only reads, as they were when its cell ended. " +
				"Make %[1]s again, or declare the function as func name(…) {…}, which sees every change."
			warnings = append(warnings, fmt.Sprintf(format, list(holders), change, held))
		}
	}
	return warnings
}

// holds reports whether a function in one variable has held the value of another, which has its own warning.
func (d difference) holds(holder, held string) bool {
	return d.before[holder] != nil && slices.Contains(d.before[holder].Holds, held)
}

// unreached returns the variables that have shared memory with one, and have not seen what the cell did to it.
func (d difference) unreached(changed string, written map[string][]string, lasts bool) []string {
	return d.among(func(name string, before, after *record) bool {
		for link, seen := range written {
			remains := lasts && slices.Contains(after.Links, link) && !slices.Contains(seen, name)
			if remains || slices.Contains(before.Links, link) {
				return name != changed && !d.holds(name, changed) && !d.isJoined(name, changed)
			}
		}
		return false
	})
}

// isJoined reports whether two variables that were both restored have had the same memory in this cell, too.
func (d difference) isJoined(a, b string) bool {
	pair := [2]string{min(a, b), max(a, b)}
	return d.isRead(a) && d.isRead(b) && !slices.Contains(d.told.Apart, pair)
}

func (d difference) ofSharedMemory() (warnings []string) {
	warn := func(change, name string, others []string) {
		if len(others) > 0 {
			const format = "%s %s does not reach %s. They shared memory, but in each later cell every variable is a copy of its own. " +
				"Make both in one cell, or keep only one and forget the other with %%rm. For a separate copy, use slices.Clone or maps.Clone."
			warnings = append(warnings, fmt.Sprintf(format, change, name, list(others)))
		}
	}
	for _, v := range d.told.Variables {
		name := rewrite.NameOf(v.Name)
		warn("the change to", name, d.unreached(name, v.Written, true))
	}
	for _, name := range slices.Sorted(maps.Keys(d.program.Variables)) {
		if !slices.Contains(d.changed, name) && len(d.reported(name).Written) == 0 {
			warn("any change to", name, d.unreachedByTraceless(name))
		}
	}
	return warnings
}

// unreachedByTraceless returns the variables that would miss a write to one, of a kind that no comparison can see.
// A write that is undone matters to those that the cell reads. One that meets a stale copy matters to all.
func (d difference) unreachedByTraceless(name string) []string {
	writes := d.program.Variables[name].Writes
	if d.before[name] == nil || writes == 0 || !d.isRead(name) && !d.reported(name).Changed {
		return nil
	}
	undone, stale := map[string][]string{}, map[string][]string{}
	for _, link := range d.before[name].Links {
		if d.parted[link] {
			stale[link] = d.madeBesides(name)
		} else if writes > 1 {
			undone[link] = nil
		}
	}
	others := slices.Concat(d.unreached(name, undone, false), d.unreached(name, stale, true))
	return slices.Compact(slices.Sorted(slices.Values(others)))
}

// madeBesides returns the other variables that the cell has made, which may have been made from this one.
func (d difference) madeBesides(name string) (made []string) {
	for _, v := range d.told.Variables {
		if v.Name != name && v.Changed && !d.isRead(v.Name) {
			made = append(made, v.Name)
		}
	}
	return made
}

func (d difference) ofComparisons() (warnings []string) {
	for _, pair := range d.told.Apart {
		a, b := pair[0], pair[1]
		if d.program.ComparesPointers && d.isRead(a) && d.isRead(b) && !d.holds(a, b) && !d.holds(b, a) {
			const format = "%s and %s shared memory, but here each is a copy of its own, so a pointer in one does not equal a pointer in the other. " +
				"Compare names or values, or make both in this cell. If one is an error that a var declares, make it with := instead."
			warnings = append(warnings, fmt.Sprintf(format, a, b))
		}
	}
	return warnings
}

// ofVars warns of each var of a GoNB cell that is computed from a variable which the statements change.
func (d difference) ofVars() (warnings []string) {
	for _, v := range d.program.Vars {
		isInput := func(name string) bool { return slices.Contains(v.From, name) && d.reported(name).Changed }
		at := slices.IndexFunc(d.changed, isInput)
		if at < 0 || slices.Contains(d.changed, v.Name) {
			continue
		}
		format := "%s is a var, so later cells compute it again from the new %s. To compute it once, make it with :=."
		if v.IsUsed {
			format = "%s is a var that was computed before this cell began, from the old %s. Later cells compute it from the new one. " +
				"To compute it once, make it with :=."
		}
		warnings = append(warnings, fmt.Sprintf(format, v.Name, d.changed[at]))
	}
	return warnings
}

// list writes some names as a sentence has them.
func list(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " and " + names[last]
}
