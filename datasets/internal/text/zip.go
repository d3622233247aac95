package text

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/internal/field"
)

// openZip reads a workbook, which is a zip archive too, or else the one table in an archive.
func (r Reader) openZip(f *os.File, size int64, each func(*Sheet) error) error {
	archive, err := zip.NewReader(f, size)
	if err != nil {
		return damaged(err)
	}
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(member *zip.File) bool { return strings.EqualFold(nameOf(member), name) })
	}
	switch {
	case has("xl/workbook.xml"):
		return r.openWorkbook(f.Name(), each)
	case has("content.xml") && has("mimetype"):
		return errors.New("this is an OpenDocument file; save the sheet as .xlsx or CSV")
	}

	member, err := onlyTable(archive.File)
	if err != nil {
		return err
	}
	// The size that an archive states can be trusted, because archive/zip reads no further.
	if err := r.checkSize(size, int64(min(member.UncompressedSize64, MaxBytes+1))); err != nil {
		return err
	}
	content, err := member.Open()
	if err != nil {
		return damaged(err)
	}
	defer content.Close()
	sheet, err := r.readUnpacked(bufio.NewReaderSize(r.metered(content, nil), bufferSize), nameOf(member))
	if err != nil {
		return fmt.Errorf("%s, in the archive: %w", field.Quote(nameOf(member)), err)
	}
	return each(sheet)
}

func nameOf(member *zip.File) string { return strings.ReplaceAll(member.Name, `\`, "/") }

// onlyTable returns the one file of an archive that may be a table.
func onlyTable(members []*zip.File) (*zip.File, error) {
	var found []*zip.File
	var names []string
	for _, member := range members {
		name := strings.ToLower(path.Base(nameOf(member)))
		hidden := strings.HasPrefix(name, ".") || member.FileInfo().IsDir()
		document := strings.HasPrefix(name, "readme") || strings.HasPrefix(name, "licen") ||
			slices.Contains([]string{".pdf", ".html", ".htm", ".md", ".doc", ".docx", ".json", ".xml"}, path.Ext(name))
		if !hidden && !document {
			found = append(found, member)
			names = append(names, nameOf(member))
		}
	}
	switch len(found) {
	case 0:
		return nil, errors.New("this zip archive holds no table")
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("this zip archive holds several files (%s); unpack it, and name the one to read", field.List(names))
}

func (r Reader) openWorkbook(path string, each func(*Sheet) error) error {
	if optional.Workbook == nil {
		return fmt.Errorf("to read a workbook, call xlsx.Open in place of datasets.Open, or xlsx.ReadTable in place of datasets.ReadTable, after this line: %s", optional.Import("xlsx"))
	}
	return optional.Workbook(path, r.Decimal, func(tab string, cells io.Reader) error {
		s, err := newSheet(r.metered(cells, nil), "")
		if err != nil {
			return fmt.Errorf("sheet %q: %w", tab, err)
		}
		s.Tab = tab
		s.declared = '\t'
		return each(s)
	})
}
