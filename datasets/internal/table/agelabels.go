package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
)

// spellAges rewrites the labels whose words are not known, if their numbers make one run with the other ages.
func (c *Column) spellAges() {
	if !slices.ContainsFunc(c.cells, func(c cell) bool { return !isAge(c.age) }) {
		return
	}
	var labels []string
	for _, cell := range c.cells {
		if len(labels) <= MaxGroups && !slices.Contains(labels, cell.age) {
			labels = append(labels, cell.age)
		}
	}
	spellings := field.AgesFromNumbers(labels)
	if spellings == nil {
		return
	}
	for i, cell := range c.cells {
		if spelling, ok := spellings[cell.age]; ok {
			c.cells[i].age = spelling
		}
	}
	c.note("%s", field.SpellingNote(labels, spellings))
	if _, guessed := field.AgesFromCut(labels); guessed {
		c.notes = append(c.notes, notes.Warningf("labels such as (5,10] are read as the ages 5 to 9. If the ages were whole numbers, they are 6 to 10; in R, cut them with right = FALSE"))
	}
}

func isAge(label string) bool {
	_, ok := field.ParseAge(label)
	return ok
}

// notAnAge is the error for a column with labels that are no ages. It names one without a number if there is any,
// since that one keeps the others from being read by theirs.
func (c *Column) notAnAge() error {
	unread := slices.DeleteFunc(slices.Clone(c.cells), func(c cell) bool { return isAge(c.age) })
	worst := unread[max(0, slices.IndexFunc(unread, func(c cell) bool { return !field.MayBeAge(c.age) }))]
	return fmt.Errorf("%s: %w", c.Table.Name, c.Table.notAnAge(worst.row.Line, worst.age))
}

func (t *Table) notAnAge(line int, label string) error {
	err := fmt.Errorf("%s: %s is not an age; write ages as 0, 0-4, <1 or 85+", t.At(line), field.Quote(label))
	if label == "" {
		return err
	}
	if _, unit := meaning.CutTimeUnit(label); unit != "" && unit != "years" {
		return fmt.Errorf(`%w. If all the ages are in %s, write the numbers alone, under the header "age in %[2]s"; if they are in years, say which age this is with %s`,
			err, unit, t.choiceCall("Age", label, "AGE"))
	}
	return fmt.Errorf("%w, or say which it is with %s, where AGE may also be total, unknown or ignore", err, t.choiceCall("Age", label, "AGE"))
}

// hasAgeLabel reports whether a header, or a cell in the column of ages, is this label.
func (t *Table) hasAgeLabel(label string) bool {
	same := func(cell string) bool { return strings.EqualFold(cell, label) }
	return t.layout != nil && (slices.ContainsFunc(t.layout.Headers, same) || slices.ContainsFunc(text.Distinct(t.rows, t.layout.Age), same))
}
