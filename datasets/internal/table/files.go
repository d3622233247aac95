package table

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/matrix"
	"github.com/ergodic/ergodic/datasets/internal/meaning"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// Pasted stands for the name of a file when there is none.
const Pasted = "the table"

// Files is all that could be read of some files.
type Files struct {
	Tables []*Table // to build on, if there is no Err
	Seen   []*Table // every file and sheet, those that failed or were left out included
	Err    error
}

// Inputs are what there is to read.
type Inputs struct {
	Paths  []string
	Pasted string // a table that was typed or pasted, or ""
	Tidied []Tidied
}

func (in Inputs) names() []string {
	names := slices.Clone(in.Paths)
	if in.Pasted != "" {
		names = append(names, Pasted)
	}
	for _, t := range in.Tidied {
		names = append(names, t.Name)
	}
	return names
}

// open calls each with the sheets of one input, by its place among the names.
func (in Inputs) open(i int, choices Choices, each func(*source)) error {
	firstTidied := len(in.names()) - len(in.Tidied)
	switch {
	case i < len(in.Paths):
		return openCached(in.Paths[i], choices, each)
	case i >= firstTidied:
		t := &in.Tidied[i-firstTidied]
		each(&source{Sheet: t.sheet(), tidied: t})
		return nil
	}
	sheet, err := text.Reader{}.Read(strings.NewReader(in.Pasted), Pasted)
	if err == nil {
		each(&source{Sheet: sheet})
	}
	return err
}

// Read reads a table from each input, and from each sheet that has one.
func Read(in Inputs, choices Choices) (all Files) {
	paths := in.names()
	if len(paths) == 0 {
		return Files{Err: errors.New("there is nothing to read: name at least one file")}
	}
	all.Err = choices.checkMeanings()
	choices = choices.among(paths)
	for i, path := range paths {
		var sheets []*Table
		var tabs []string
		err := in.open(i, choices, func(s *source) {
			c := choices.of(path, s.Tab)
			tabs = append(tabs, s.Tab)
			if s.Tab == "" || c.Sheet == "" || field.Fold(c.Sheet) == field.Fold(s.Tab) {
				sheets = append(sheets, read(s, path, c, len(paths) > 1))
			}
		})
		want := choices.of(path, "").Sheet
		if want != "" && slices.Contains(tabs, want) { // its exact name wins over another spelling
			sheets = slices.DeleteFunc(sheets, func(t *Table) bool { return t.Tab != want && t.choice.Sheet == want })
		}
		if err == nil && sheets == nil {
			err = fmt.Errorf("there is no sheet %q; %sthe workbook has %s", want, field.Suggest(want, tabs), field.List(tabs))
		}
		var kept []*Table
		if err != nil {
			sheets = append(sheets, &Table{Name: filepath.Base(path), File: filepath.Base(path), Err: err})
		} else {
			kept, err = usable(sheets)
		}
		if err != nil && all.Err == nil {
			all.Err = fmt.Errorf("%s: %w", path, err)
		}
		all.Tables = append(all.Tables, kept...)
		all.Seen = append(all.Seen, sheets...)
	}
	for _, c := range choices {
		if !slices.ContainsFunc(all.Seen, func(t *Table) bool { return c.isFor(cmp.Or(t.path, t.File), t.Tab) }) && !slices.Contains(paths, c.In) {
			all.Err = fmt.Errorf("there is no file or sheet %q to make a choice in; %sthe files are %s", c.In, field.Suggest(c.In, paths), field.List(paths))
		}
		if all.Err == nil && choices[0].Each == (Each{}) { // Split checks them for many populations
			all.Err = c.checkUsed(all.Tables)
		}
	}
	return all
}

// usable returns the tables of one file. A workbook may have sheets of notes, of other
// years, or beside its publisher's own tables, which are left out if another sheet serves.
func usable(sheets []*Table) ([]*Table, error) {
	published := slices.ContainsFunc(sheets, func(t *Table) bool { return t.Publisher != "" })
	rates := slices.ContainsFunc(sheets, func(t *Table) bool {
		return t.byPlace != nil || slices.ContainsFunc(t.columns, func(c *Column) bool { return c.Quantity.Named() && c.Quantity != meaning.Counts })
	})
	var kept, skipped []*Table
	for _, t := range sheets {
		_, absent := errors.AsType[absence](t.Err)
		_, unnamed := errors.AsType[notUnderstood](t.Err)
		switch {
		case len(sheets) > 1 && (absent || unnamed || errors.Is(t.Err, errAside) || errors.Is(t.Err, matrix.ErrNone) ||
			published && t.Publisher == "" || t.layout == nil && (t.Err != nil || rates)):
			skipped = append(skipped, t)
		case t.Err != nil:
			return nil, t.failure(len(sheets) > 1)
		default:
			kept = append(kept, t)
		}
	}
	if kept == nil { // the sheet that came nearest to being read explains why
		nearness := func(t *Table) int {
			if t.Err == nil || errors.Is(t.Err, errAside) {
				return -1
			}
			near := 4*min(len(t.Publisher), 1) + 2*min(len(t.Headers()), 1)
			if !errors.Is(t.Err, matrix.ErrNone) {
				near++
			}
			return near
		}
		return nil, slices.MaxFunc(skipped, func(a, b *Table) int { return nearness(a) - nearness(b) }).failure(true)
	}
	if skipped != nil {
		var tabs []string
		for _, t := range skipped {
			tabs = append(tabs, t.Tab)
		}
		kept[0].note("the other sheets are left out, as they have no table to use or not the one chosen: %s", field.List(tabs))
	}
	return preferExactYear(kept), nil
}

func (t *Table) failure(hasOthers bool) error {
	err := t.Err
	if t.Tab != "" {
		err = fmt.Errorf("sheet %q: %w", t.Tab, err)
	}
	if t.Tab != "" && hasOthers && t.choice.Sheet == "" {
		err = fmt.Errorf("%w (to read one sheet alone, name it with %s)", err, HowSheet)
	}
	if _, ok := errors.AsType[unsure](err); ok {
		return t.Unsure(err)
	}
	return err
}

// preferExactYear keeps, of sheets whose periods overlap, those that begin in the chosen year.
func preferExactYear(sheets []*Table) []*Table {
	exact := func(t *Table) bool { return t.byPlace == nil && slices.Contains(t.choice.Years, t.Period.First) }
	if !slices.ContainsFunc(sheets, func(t *Table) bool { return exact(t) && t.Period.Last > t.Period.First }) {
		return sheets
	}
	return slices.DeleteFunc(sheets, func(t *Table) bool { return t.Period.Last > t.Period.First && !exact(t) })
}
