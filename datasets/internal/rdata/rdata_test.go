package rdata

import (
	"encoding/binary"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// These write the format by hand, for files that R would never write. Those that it does write are tested in package datasets.

func ints(values ...int) (s string) {
	for _, v := range values {
		s += string(binary.BigEndian.AppendUint32(nil, uint32(v)))
	}
	return s
}

func doubles(flags int, values ...float64) string {
	s := ints(doubleType|flags, len(values))
	for _, v := range values {
		s += string(binary.BigEndian.AppendUint64(nil, math.Float64bits(v)))
	}
	return s
}

func char(s string) string { return ints(charType, len(s)) + s }

func texts(values ...string) string {
	s := ints(characterType, len(values))
	for _, v := range values {
		s += char(v)
	}
	return s
}

// tagged writes a pairlist of names and values.
func tagged(pairs ...string) (s string) {
	for pair := range slices.Chunk(pairs, 2) {
		s += ints(pairlistType|hasTag, symbolType) + char(pair[0]) + pair[1]
	}
	return s + ints(nullType)
}

func rds(item string) string { return "X\n" + ints(2, 0, 0) + item }

func frameOf(column string) string {
	return ints(listType|hasAttributes, 1) + column + tagged("names", texts("x"), "class", texts("data.frame"))
}

func sequenceOf(n float64) string {
	return ints(compactType, pairlistType, symbolType) + char("compact_intseq") + ints(nullType) + doubles(0, n, 1, 1) + ints(nullType)
}

var square = doubles(hasAttributes, 1, 2, 3, 4) + tagged("dim", ints(integerType, 2, 2, 2))

func TestAMatrixIsStoredColumnByColumn(t *testing.T) {
	f, err := Read(rds(ints(listType, 1)+square), "", nil)
	if err != nil || f.Columns[len(f.Columns)-1].Texts[0] != "[1 3 2 4]" {
		t.Errorf("got %+v and %v", f, err)
	}
}

func TestASmallFileCannotAskForMuch(t *testing.T) {
	const claim = 1 << 30
	for want, file := range map[string]string{
		"claims 1073741824 elements": rds(ints(doubleType, claim)),
		"claims 4294967296 elements": rds(ints(listType, -1, 1, 0)),
		"ends too soon":              rds(ints(characterType, 1, charType, claim)),
		"more than 1000 deep":        rds(strings.Repeat(ints(listType, 20_000), 30_000)),
		"is not there":               rds(ints(5<<8 | referenceType)),
		"unknown type 77":            rds(ints(77)),
		"no column":                  rds(frameOf(sequenceOf(2e9))),
		"no data frame or matrix":    rds(doubles(hasAttributes, 1) + tagged("dim", ints(integerType, 2, claim, claim))),
		"without ascii = TRUE":       "A\n3\n262658\n",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := Read(file, "", nil)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if used := after.TotalAlloc - before.TotalAlloc; used > 2<<20 {
			t.Errorf("%s: %d bytes were allocated for a file of %d", want, used, len(file))
		}
	}
}

func TestAFileThatIsCutShortIsRefused(t *testing.T) {
	whole := rds(frameOf(doubles(0, 1, 2)))
	for n := len(rds("")); n < len(whole); n++ {
		if _, err := Read(whole[:n], "", nil); !errors.Is(err, ErrDamaged) {
			t.Errorf("with %d bytes of %d: %v", n, len(whole), err)
		}
	}
}

func FuzzRead(f *testing.F) {
	factor := ints(integerType|hasAttributes, 2, 1, 2) + tagged("levels", texts("a", "b"), "class", texts("factor"))
	date := doubles(hasAttributes, 1e4) + tagged("class", texts("POSIXct"), "tzone", texts("UTC"))
	parts := ints(listType|hasAttributes, 1) + square + tagged("names", texts("matA"))
	database := ints(listType|hasAttributes, 2) + frameOf(texts("a")) + ints(listType, 1) + parts + tagged("names", texts("metadata", "mat"))
	code := ints(bytecodeType, 1) + ints(nullType, 1, callType, nullType, 0, nullType, 0, nullType)
	for _, item := range []string{square, frameOf(factor), frameOf(date), frameOf(sequenceOf(3)), database, code} {
		f.Add(rds(item), "")
		f.Add("RDX2\n"+rds(tagged("a", item, "b", square)), "a")
	}
	f.Fuzz(func(t *testing.T, data, name string) {
		frame, err := Read(data, name, nil)
		if err != nil {
			return
		}
		for _, c := range frame.Columns {
			if len(c.Numbers)+len(c.Texts) != frame.Rows {
				t.Errorf("the column %q has %d numbers and %d texts, in %d rows", c.Name, len(c.Numbers), len(c.Texts), frame.Rows)
			}
		}
	})
}
