package main

import (
	"errors"
	"flag"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// formFlags declares the flags for the form of a file, which are the settings of datasets.ReadTable.
func (a *analyzeFlags) formFlags(fs *flag.FlagSet) {
	a.setting(fs, "lines", "read only the `lines` in a range, the header among them, such as 5-30, or 5- to the end", linesSetting)
	a.setting(fs, "header-rows", "the `number` of rows in the header, which are merged; 0 for none", func(v string) (datasets.Setting, error) {
		rows, err := strconv.Atoi(v)
		if err != nil {
			return datasets.Setting{}, errors.New("give a whole number, such as 2")
		}
		return datasets.HeaderRows(rows), nil
	})
	a.setting(fs, "cells", "read only a `range` of cells, such as B5:F40", func(v string) (datasets.Setting, error) {
		return datasets.Cells(v), nil
	})
	a.setting(fs, "encoding", "the `name` of the character set, such as windows-1250 or cp949", func(v string) (datasets.Setting, error) {
		return datasets.Encoding(v), nil
	})
	a.setting(fs, "separator", "the `character` between cells, or \\t for a tab", func(v string) (datasets.Setting, error) {
		return datasets.Separator(strings.ReplaceAll(v, `\t`, "\t")), nil
	})
	a.setting(fs, "missing", "the file's own `mark` for no value, such as x; may be repeated", func(v string) (datasets.Setting, error) {
		return datasets.Missing(v), nil
	})
}

func linesSetting(v string) (datasets.Setting, error) {
	from, to, isRange := strings.Cut(v, "-")
	if to == "" {
		to = "0"
	}
	first, errFirst := strconv.Atoi(from)
	last, errLast := strconv.Atoi(to)
	if !isRange || errFirst != nil || errLast != nil {
		return datasets.Setting{}, errors.New("give the first and the last line, such as 5-30, or 5- for all from line 5")
	}
	return datasets.Lines(first, last), nil
}

// setting declares a flag that makes one setting. A value that the library refuses is a mistake in the arguments.
func (a *analyzeFlags) setting(fs *flag.FlagSet, name, usage string, parse func(string) (datasets.Setting, error)) {
	a.choice(fs, name, usage, func(s datasets.Source, v string) (datasets.Source, error) {
		var setting datasets.Setting
		var err error
		if refused := demog.Try(func() { setting, err = parse(v) }); refused != nil {
			return s, refused
		}
		return s.Settings(setting), err
	})
}
