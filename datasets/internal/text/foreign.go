package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
)

// refuseBinary names the kinds of file that people mistake for a table.
func refuseBinary(start []byte) error {
	for _, kind := range []struct{ magic, what, remedy string }{
		{"\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", "save it as .xlsx or CSV, with no password"},
		{"%PDF", "a PDF document", "copy the table into a CSV file"},
		{"\x93NUMPY", "numpy's binary format", "save the matrix with numpy.savetxt"},
		{"MATLAB ", "MATLAB's binary format", "save the matrix with writematrix"},
		{"RDX", "R's binary format", "save the data with write.csv"},
		{"X\n\x00\x00", "R's binary format", "save the data with write.csv"},
		{"\xfd7zXZ", "packed with xz", "unpack it first"},
		{"BZh9", "packed with bzip2", "unpack it first"},
		{"\x1f\x8b", "packed twice", "unpack it first"},
		{"PK\x03\x04", "a packed archive or workbook", "unpack it first"},
		{"\x89PNG", "a picture", "type the table into a CSV file"},
		{"\xff\xd8\xff", "a picture", "type the table into a CSV file"},
		{"\xff\xfe\x00\x00", "UTF-32 text", "save it as UTF-8"},
		{"version https://git-lfs", "a Git LFS pointer, not the data", "fetch it with git lfs pull"},
	} {
		if bytes.HasPrefix(start, []byte(kind.magic)) {
			return fmt.Errorf("this file is %s; %s", kind.what, kind.remedy)
		}
	}
	return nil
}

// refuseMarkup recognises what a server sends in place of the data.
func refuseMarkup(head []line) error {
	first := strings.ToLower(strings.TrimSpace(head[0].text))
	if strings.HasPrefix(first, "<") {
		for _, l := range head {
			lower := strings.ToLower(l.text)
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
		for _, c := range []byte(l.text) {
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
