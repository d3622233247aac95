// Package xlsx reads and writes Excel workbooks. It is apart from package datasets because
// it is slow to link, which every notebook cell would otherwise pay for.
//
// Once a program imports it, datasets.Open, datasets.ReadTable and datasets.FirstLines take workbooks too.
package xlsx

import (
	"archive/zip"
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/internal/optional"
	"github.com/ergodic/ergodic/datasets/internal/text"
	"github.com/ergodic/ergodic/display"
)

func init() { optional.Workbook = readWorkbook }

// Open is datasets.Open, for files of which some are workbooks. Every visible
// sheet that holds a table is read, as if each were a file; Sheet picks one.
// Cells give their stored values, whatever digits they show. A number that is stored as text is read as in a CSV.
func Open(paths ...string) datasets.Source { return datasets.Open(paths...) }

// ReadTable is datasets.ReadTable, for a workbook. It reads the first visible sheet, unless datasets.Sheet names another.
// Lines are the sheet's rows. A date is the number of days that the workbook stores for it.
func ReadTable(path string, settings ...datasets.Setting) (*display.Table, error) {
	return datasets.ReadTable(path, settings...)
}

// maxInMemory limits the parts of a workbook that are not streamed.
const maxInMemory = 512 << 20

func readWorkbook(path string, decimal byte, each func(sheet string, cells io.Reader) error) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return damaged(err)
	}
	defer archive.Close()
	if err := checkArchive(&archive.Reader); err != nil {
		return err
	}
	parts, err := sheetParts(&archive.Reader)
	if err != nil {
		return damaged(err)
	}
	book, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true, UnzipSizeLimit: text.MaxBytes})
	if book != nil {
		defer book.Close() // removes its temporary files
	}
	if err != nil {
		return damaged(err)
	}
	for _, sheet := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(sheet); err == nil && !visible {
			continue
		}
		r, w := io.Pipe()
		done := make(chan struct{})
		go func() {
			defer close(done)
			w.CloseWithError(writeSheet(book, sheet, parts[sheet], decimal, w))
		}()
		err := each(sheet, r)
		r.Close()
		<-done
		if err != nil {
			return err
		}
	}
	return nil
}

func damaged(err error) error {
	return fmt.Errorf("the workbook is %w (%w); download or save it again", text.ErrDamaged, err)
}

// checkArchive applies the limits before anything is unpacked. The sizes that an
// archive states can be trusted, because archive/zip reads no further.
func checkArchive(archive *zip.Reader) error {
	var packed, unpacked, inMemory int64
	for _, f := range archive.File {
		size := int64(min(f.UncompressedSize64, text.MaxBytes+1))
		packed += int64(min(f.CompressedSize64, text.MaxBytes))
		unpacked += size
		name := partName(f.Name)
		if streamed := strings.HasPrefix(name, "xl/worksheets/sheet") || name == "xl/sharedstrings.xml"; !streamed || size <= excelize.StreamChunkSize {
			inMemory += size
		}
	}
	if inMemory > maxInMemory {
		return fmt.Errorf("reading it would take more than the limit of %d MiB of memory; save the sheet as CSV", maxInMemory>>20)
	}
	if err := text.CheckPacking(packed, unpacked); err != nil {
		return err
	}
	// excelize takes a part that fails its checksum for one that ends early.
	for _, f := range archive.File {
		part, err := f.Open()
		if err == nil {
			_, err = io.Copy(io.Discard, part)
		}
		if err != nil {
			return damaged(err)
		}
	}
	return nil
}

// writeSheet writes a line for every row, so that line numbers are row numbers.
func writeSheet(book *excelize.File, sheet string, part *zip.File, decimal byte, w io.Writer) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return damaged(err)
	}
	kinds, err := openKinds(part)
	if err != nil {
		return errors.Join(damaged(err), rows.Close())
	}
	out := bufio.NewWriter(w)
	for number := 1; err == nil && rows.Next(); number++ {
		var cells []string
		cells, err = rows.Columns()
		if err == nil {
			cells, err = kinds.apply(number, cells, decimal)
		}
		if err != nil {
			err = damaged(err)
			break
		}
		_, err = out.WriteString(text.JoinCells(cells) + "\n")
	}
	return errors.Join(err, rows.Close(), kinds.Close(), out.Flush())
}
