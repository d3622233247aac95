package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ergodic/ergodic/datasets/internal/charset"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/internal/field"
)

// excelize streams the values of cells, but tells a number from text, or finds a formula, only with the whole
// sheet in memory. So this file streams the sheet's XML beside it, for the kind of each cell alone.

// sheetParts returns the part of the archive that holds each sheet, by the sheet's name.
func sheetParts(archive *zip.Reader) (map[string]*zip.File, error) {
	members := map[string]*zip.File{}
	for _, f := range archive.File {
		members[partName(f.Name)] = f
	}
	var book struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	var links struct {
		All []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		} `xml:"Relationship"`
	}
	if err := errors.Join(decodePart(members["xl/workbook.xml"], &book), decodePart(members["xl/_rels/workbook.xml.rels"], &links)); err != nil {
		return nil, err
	}
	targets := map[string]string{}
	for _, link := range links.All {
		target, fromRoot := strings.CutPrefix(partName(link.Target), "/")
		if !fromRoot {
			target = path.Join("xl", target)
		}
		targets[link.ID] = target
	}
	parts := map[string]*zip.File{}
	for _, sheet := range book.Sheets {
		parts[sheet.Name] = members[targets[sheet.ID]]
	}
	return parts, nil
}

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

var errNoPart = errors.New("a part of it is missing")

func decodePart(part *zip.File, into any) error {
	if part == nil {
		return errNoPart
	}
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	return newDecoder(content).Decode(into)
}

// newDecoder reads XML in whatever encoding it declares.
func newDecoder(content io.Reader) *xml.Decoder {
	d := xml.NewDecoder(content)
	d.CharsetReader = func(label string, input io.Reader) (io.Reader, error) {
		encoding, err := charset.Find(label)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(input), nil
	}
	return d
}

// kinds reads the cells of a sheet, a row at a time.
type kinds struct {
	io.Closer
	decoder *xml.Decoder
	row     int // the number of the row that has been begun, or 0
	ended   bool
}

// A kind is what one cell holds.
type kind struct {
	column          int // from 0
	number, formula bool
}

func openKinds(part *zip.File) (*kinds, error) {
	if part == nil {
		return nil, errNoPart
	}
	content, err := part.Open()
	if err != nil {
		return nil, err
	}
	return &kinds{Closer: content, decoder: newDecoder(content)}, nil
}

// apply writes the stored numbers of a row so that they can be read in only one way, and marks its formulas that have no value.
func (k *kinds) apply(row int, cells []string, decimal byte) ([]string, error) {
	found, err := k.of(row)
	for _, c := range found {
		hasValue := c.column < len(cells) && cells[c.column] != ""
		switch {
		case !c.number:
		case hasValue:
			cells[c.column] = text.StoredNumber(cells[c.column], decimal)
		case c.formula:
			cells = append(cells, make([]string, max(0, c.column+1-len(cells)))...)
			cells[c.column] = field.Uncomputed
		}
	}
	return cells, err
}

// of returns the cells of a row. Rows must be asked for in rising order.
func (k *kinds) of(row int) (found []kind, err error) {
	for !k.ended && k.row <= row {
		token, err := k.decoder.RawToken()
		if errors.Is(err, io.EOF) {
			k.ended = true
			break
		}
		if err != nil {
			return nil, err
		}
		element, isStart := token.(xml.StartElement)
		switch {
		case !isStart:
		case element.Name.Local == "row":
			k.row = numberOr(attribute(element, "r"), k.row+1)
		case element.Name.Local == "c" && k.row == row:
			found = append(found, kindOf(element, found))
		case element.Name.Local == "f" && found != nil:
			found[len(found)-1].formula = true
		case element.Name.Local == "extLst": // it follows the cells, and has formulas of its own
			k.ended = true
		}
	}
	return found, nil
}

// kindOf reads a cell's element. One that does not say where it stands follows those before it.
func kindOf(cell xml.StartElement, before []kind) kind {
	stored := attribute(cell, "t")
	c := kind{number: stored == "" || stored == "n"}
	if column, _, err := excelize.CellNameToCoordinates(attribute(cell, "r")); err == nil {
		c.column = column - 1
	} else if before != nil {
		c.column = before[len(before)-1].column + 1
	}
	return c
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func numberOr(digits string, otherwise int) int {
	if n, err := strconv.Atoi(digits); err == nil {
		return n
	}
	return otherwise
}
