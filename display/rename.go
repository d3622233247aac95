package display

import (
	"slices"
	"strings"

	"github.com/ergodic/ergodic/internal/notes"
)

// Rename gives columns new names. Write "new=old" for each column to rename, as with rename in R:
//
//	t.Rename("TFR=tfr")
//
// Or else give a new name for every column of data, in their order.
func (t *Table) Rename(names ...string) *Table {
	if newNames := t.renamings(names); newNames != nil {
		renamed := t.renamed(newNames)
		for _, name := range newNames {
			renamed.needOnce(name)
		}
		return renamed
	}
	if len(names) != len(t.data.Columns) {
		refuse(`Rename needs one name for each of the %d columns, but has %d; to rename some of them, write "new=old" for each. %s`,
			len(t.data.Columns), len(names), t.whyNoRenaming(names))
	}
	newNames := map[int]string{}
	for j, name := range names {
		newNames[j] = name
	}
	return t.renamed(newNames).Annotate(t.doubtsOnRenaming(names)...)
}

// renamings reads names of the form "new=old", as new names by the places of their columns. It returns nil unless all have that form.
func (t *Table) renamings(names []string) map[int]string {
	var newNames map[int]string
	for _, name := range names {
		newName, old, isPair := strings.Cut(name, "=")
		j, err := t.data.search(strings.TrimSpace(old))
		if !isPair || err != nil || strings.TrimSpace(newName) == "" {
			return nil
		}
		if _, twice := newNames[j]; twice {
			refuse("Rename has two new names for the column %q", strings.TrimSpace(old))
		}
		if newNames == nil {
			newNames = map[int]string{}
		}
		newNames[j] = strings.TrimSpace(newName)
	}
	return newNames
}

// whyNoRenaming explains the first name that has the form "new=old" but no such old column.
func (t *Table) whyNoRenaming(names []string) string {
	for _, name := range names {
		_, old, isPair := strings.Cut(name, "=")
		if _, err := t.data.search(strings.TrimSpace(old)); isPair && err != nil {
			return "Here " + err.Error()
		}
	}
	return "The columns are " + quotedList(t.Names(), 20)
}

// doubtsOnRenaming warns of names for all the columns that look like an old name and a new one.
func (t *Table) doubtsOnRenaming(names []string) []Note {
	exists := func(name string) bool {
		_, err := t.data.search(strings.TrimSpace(name))
		return err == nil
	}
	unchanged := slices.Equal(names, t.Names())
	oldAndNew := len(names) == 2 && exists(names[0]) && !unchanged
	pairAmiss := slices.ContainsFunc(names, func(name string) bool {
		before, after, isPair := strings.Cut(name, "=")
		return isPair && (exists(before) || exists(after))
	})
	if !oldAndNew && !pairAmiss {
		return nil
	}
	return []Note{notes.Warningf(`Rename named all the columns by position, so %s became %s. To rename one, write "new=old".`,
		quotedList(t.Names(), 6), quotedList(names, 6))}
}

// renamed returns the table with new names for the columns at some places in all.
func (t *Table) renamed(newNames map[int]string) *Table {
	byOldName := map[string]string{}
	renamed := t.edit(func(d *content) {
		for j, name := range newNames {
			c := d.at(j)
			byOldName[c.Name] = name
			c.Name, c.Label = name, ""
		}
	})
	renamed.shared = slices.Clone(t.shared)
	for k, name := range t.shared {
		if newName, ok := byOldName[name]; ok {
			renamed.shared[k] = newName
		}
	}
	return renamed.withNotesRenamed(byOldName)
}
