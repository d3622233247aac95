package rdata

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
)

// A Frame is a data frame, a matrix or a list of matrices, as columns of one length.
type Frame struct {
	Name    string   // of the object, or ""
	Columns []Column // the first has no name if it holds the names of the rows
	Rows    int
	Notes   notes.List // with no capital or full stop
}

// A Column holds numbers, of which a missing one is NaN, or else texts, of which a missing one is "".
type Column struct {
	Name, Unit string
	Numbers    []float64
	Texts      []string
}

func (o *object) isFrame() bool { return o.kind == list && o.is("data.frame") }

// isData reports whether the object makes a frame.
func (v variable) isData() bool {
	_, _, isMatrix := v.shape()
	return v.isFrame() || isMatrix || v.isModels()
}

func (v variable) frame() (f *Frame, err error) {
	switch {
	case v.isModels():
		f, err = v.modelFrame()
	case v.isFrame():
		f = v.dataFrame()
	default:
		f = v.matrixFrame()
	}
	if err == nil && len(f.Columns) == 0 {
		err = fmt.Errorf("%s has no column of numbers, text or dates", cmp.Or(v.name, "it"))
	}
	return f, err
}

// rows returns how many a data frame has. R writes the row names 1 to n as NA and −n.
func (o *object) rows() int {
	names := o.attribute("row.names")
	if len(names.numbers) == 2 && math.IsNaN(names.numbers[0]) {
		return int(min(math.Abs(names.numbers[1]), math.MaxInt32))
	}
	if names.len() == 0 && len(o.items) > 0 {
		return o.items[0].len()
	}
	return names.len()
}

// dataFrame returns the columns but those of some names.
func (o *object) dataFrame(without ...string) *Frame {
	f := &Frame{Rows: o.rows()}
	if names := o.attribute("row.names").texts; len(names) > 0 {
		f.Columns = append(f.Columns, Column{Texts: names})
	}
	names := o.names()
	for j, item := range o.items {
		name := fmt.Sprint("V", j+1)
		if names != nil && names[j] != "" {
			name = names[j]
		}
		if !slices.Contains(without, name) {
			f.add(name, item)
		}
	}
	return f
}

func (o *object) matrixFrame() *Frame {
	rows, columns, _ := o.shape()
	f := &Frame{Rows: rows}
	if names := o.dimnames(0, rows); names != nil {
		c := Column{Texts: names}
		if !slices.Equal(names, o.dimnames(1, columns)) { // a table from xtabs says what its rows are
			c.Name = o.attribute("dimnames").attribute("names").first()
		}
		f.Columns = append(f.Columns, c)
	}
	if o.is("ts") || o.is("ftable") {
		f.Notes = f.Notes.With(notes.Warningf("only the numbers of this time series or flat table are read, and not its times or labels; to keep those, save it as a data frame"))
	}
	whole, _ := f.column(o) // one that cannot be read is empty
	names := o.dimnames(1, columns)
	for j := range min(columns, len(whole.Numbers)+len(whole.Texts)) {
		c := Column{Name: fmt.Sprint("V", j+1)}
		if names != nil && names[j] != "" {
			c.Name = names[j]
		}
		if whole.Numbers != nil {
			c.Numbers = whole.Numbers[j*rows : (j+1)*rows]
		} else {
			c.Texts = whole.Texts[j*rows : (j+1)*rows]
		}
		f.Columns = append(f.Columns, c)
	}
	return f
}

// add adds a column, or else warns that it is left out.
func (f *Frame) add(name string, o *object) {
	c, ok := f.column(o)
	if !ok || o.len() != f.Rows {
		const mostWarnings = 20
		if len(f.Notes) < mostWarnings {
			f.Notes = f.Notes.With(notes.Warningf("the column %s is left out, because it is %s", field.Quote(name), o.describe()))
		}
		return
	}
	c.Name = name
	f.Columns = append(f.Columns, c)
}

// column converts a vector, and reports whether it is of a kind that a table can hold.
func (f *Frame) column(o *object) (c Column, ok bool) {
	asText := func(write func(x float64) string) (Column, bool) {
		return Column{Texts: seq.Map(o.numbers, func(x float64) string {
			if math.IsNaN(x) {
				return ""
			}
			return write(x)
		})}, true
	}
	switch {
	case o.kind == character:
		return Column{Texts: o.texts}, true
	case o.kind == logical:
		return asText(func(x float64) string { return strings.ToUpper(strconv.FormatBool(x != 0)) })
	case !o.isNumbers():
		return c, false
	case o.is("factor"):
		levels := o.attribute("levels").texts
		if slices.ContainsFunc(o.numbers, func(code float64) bool { return code < 1 || code > float64(len(levels)) }) {
			return c, false
		}
		return asText(func(code float64) string { return levels[int(code)-1] })
	case o.is("Date"):
		return asText(func(days float64) string { return timeText(24*60*60*math.Floor(days), time.UTC, time.DateOnly) })
	case o.is("POSIXct"):
		zone := f.zoneOf(o)
		return asText(func(seconds float64) string { return timeText(seconds, zone, time.DateTime+".999") })
	case o.is("integer64"):
		return wideIntegers(o.numbers), true
	}
	return Column{Numbers: o.numbers, Unit: o.attribute("units").first()}, true
}

// timeText writes a time that is given in seconds since 1970. One that no calendar has, such as Inf, is written as its number.
func timeText(seconds float64, zone *time.Location, layout string) string {
	if math.Abs(seconds) > 1e14 {
		return asCharacter(seconds, double)
	}
	return time.UnixMilli(int64(math.Round(1000 * seconds))).In(zone).Format(layout)
}

// zoneOf returns the time zone that some times were saved with, or else UTC with a note.
func (f *Frame) zoneOf(o *object) *time.Location {
	name := o.attribute("tzone").first()
	if zone, err := time.LoadLocation(name); err == nil && name != "" && name != "Local" {
		return zone
	}
	f.Notes = f.Notes.With(notes.Remarkf("times with no known time zone are given in UTC"))
	return time.UTC
}

// wideIntegers reads the integers of package bit64, which it keeps in the bits of doubles. They become text if a number would lose a digit.
func wideIntegers(bits []float64) Column {
	c := Column{Numbers: make([]float64, len(bits)), Texts: make([]string, len(bits))}
	fits := true
	for i, b := range bits {
		n := int64(math.Float64bits(b))
		if n == math.MinInt64 { // NA
			c.Numbers[i] = math.NaN()
			continue
		}
		c.Numbers[i], c.Texts[i] = float64(n), strconv.FormatInt(n, 10)
		fits = fits && max(n, -n) <= 1<<53
	}
	if fits {
		return Column{Numbers: c.Numbers}
	}
	return Column{Texts: c.Texts}
}

// asCharacter writes a number as R does: to 15 digits, and with an exponent only where that is shorter.
func asCharacter(x float64, of kind) string {
	if math.IsNaN(x) {
		return ""
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	plain, scientific := strconv.FormatFloat(x, 'f', -1, 64), strconv.FormatFloat(x, 'e', -1, 64)
	if of == double && len(scientific) < len(plain) {
		return scientific
	}
	return strings.TrimPrefix(plain, "+")
}
