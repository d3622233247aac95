package text

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// otherFormats are the kinds of file that people mistake for a table of text. In a remedy, FILE stands for the file's path.
var otherFormats = []struct{ magic, what, remedy string }{
	{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx or CSV with no password, or " + inR("readxl::read_excel(FILE)")},
	{"PAR1", "in Parquet format", inPython("read_parquet(FILE)")},
	{"ARROW1", "in Feather format", inPython("read_feather(FILE)")},
	{"<stata_dta>", "in Stata's format", inPython("read_stata(FILE)")},
	{"$FL2", "in SPSS's format", inR("haven::read_sav(FILE)")},
	{"CHARSET=", pcAxis, inR("as.data.frame(pxR::read.px(FILE))")},
	{"AXIS-VERSION=", pcAxis, inR("as.data.frame(pxR::read.px(FILE))")},
	{"%PDF", "a PDF document", "copy the table into a CSV file"},
	{"\x93NUMPY", "numpy's binary format", "save the matrix with numpy.savetxt"},
	{"MATLAB ", "MATLAB's binary format", "save the matrix with writematrix"},
	{"\x28\xb5\x2f\xfd", "packed with zstd", `unpack it first, or in R save it with compress = "gzip"`},
	{"\xfd7zXZ", "packed twice", "unpack it first"},
	{"\x1f\x8b", "packed twice", "unpack it first"},
	{"PK\x03\x04", "a packed archive or workbook", "unpack it first"},
	{"\x89PNG", "a picture", "type the table into a CSV file"},
	{"\xff\xd8\xff", "a picture", "type the table into a CSV file"},
	{"\xff\xfe\x00\x00", "UTF-32 text", "save it as UTF-8"},
	{"version https://git-lfs", "a Git LFS pointer, not the data", "fetch it with git lfs pull"},
}

const pcAxis = "in PC-Axis format"

func inR(read string) string {
	return "save it as CSV with this line of R: write.csv(" + read + `, "table.csv", row.names = FALSE)`
}

func inPython(read string) string {
	return "save it as CSV with this line of Python: import pandas; pandas." + read + `.to_csv("table.csv", index=False)`
}

// refuseOtherFormat names the format of a file that starts so, unless it may be a table of text.
func refuseOtherFormat(start []byte, path string) error {
	first := strings.TrimPrefix(string(start), "\ufeff")
	for _, format := range otherFormats {
		if strings.HasPrefix(first, format.magic) && !isShortHeader(first, format.magic) {
			return fmt.Errorf("this file is %s; %s", format.what, strings.Replace(format.remedy, "FILE", strconv.Quote(path), 1))
		}
	}
	return nil
}

// isShortHeader tells a first column named PAR1 from the mark of a format.
func isShortHeader(first, magic string) bool {
	return len(magic) <= 4 && len(first) > len(magic) && strings.ContainsRune(",;\t ", rune(first[len(magic)])) && utf8.ValidString(magic)
}

// refuseMarkup recognises what a server sends in place of the data.
func refuseMarkup(head []Line) error {
	first := strings.ToLower(strings.TrimSpace(head[0].Text))
	if strings.HasPrefix(first, "<") {
		for _, l := range head {
			lower := strings.ToLower(l.Text)
			for _, tag := range []string{"<!doctype html", "<html", "<head", "<body", "<script", "<meta", "<form", "<div", "<title"} {
				if strings.Contains(lower, tag) {
					return errors.New("this is a web page, not data; the site probably asked you to log in, so log in and download the file again")
				}
			}
		}
	}
	switch {
	case strings.HasPrefix(first, "<?xml"):
		return errors.New("this is XML, not a table; download the data as CSV")
	case strings.HasPrefix(first, "{"), strings.HasPrefix(first, "[{"):
		return errors.New("this is JSON, not a table; download the data as CSV")
	}
	control := 0
	for _, l := range head {
		for _, c := range []byte(l.Text) {
			if c < '\t' {
				control++
			}
		}
	}
	if control > 8 {
		return errors.New("this is a binary file, not a table; save the data as CSV or xlsx")
	}
	return nil
}
