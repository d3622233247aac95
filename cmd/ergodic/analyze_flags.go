package main

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/datasets/xlsx"
	"github.com/ergodic/ergodic/demog"
)

// analyzeFlags is what the flags of "ergodic analyze" ask for.
type analyzeFlags struct {
	json    bool
	page    string
	project *int
	births  string
	counts  bool
	in      bool // the next flag is for one file
	places  []string
	years   []int
	steps   []func(datasets.Source) datasets.Source
}

func (a *analyzeFlags) flags() *flag.FlagSet {
	fs := flag.NewFlagSet("analyze", flag.ContinueOnError)
	fs.Usage = func() {
		say(fs.Output(), "%s", analyzeUsage)
		fs.PrintDefaults()
	}
	fs.BoolVar(&a.json, "json", false, "print one JSON object in place of the report")
	fs.StringVar(&a.page, "html", "", "also write a `page` with charts")
	fs.Func("project", "also project by so many `steps`: both sexes if the files have them, and with their migrants", func(v string) error {
		steps, err := strconv.Atoi(v)
		a.project = &steps
		if err != nil || steps < 0 {
			return errors.New("give a whole number of steps, such as 10")
		}
		return nil
	})
	fs.Func("place", "the `name` or code of the place; repeat it if the files name it differently", func(v string) error {
		if a.in {
			return a.step("place", func(s datasets.Source) datasets.Source { return s.Place(v) })
		}
		a.places = append(a.places, v)
		return nil
	})
	fs.Func("year", "the `year`; repeat it to join files of different years", func(v string) error {
		year, err := strconv.Atoi(v)
		if err != nil {
			return errors.New("give one year, such as 1985")
		}
		if a.in {
			return a.step("year", func(s datasets.Source) datasets.Source { return s.Year(year) })
		}
		a.years = append(a.years, year)
		return nil
	})
	a.choice(fs, "in", "make the next flag one for this `file` or sheet alone", func(s datasets.Source, v string) (datasets.Source, error) {
		return s.In(v), nil
	})
	a.choice(fs, "breeding", "`when` the census is, for lx and births at exact ages: post or pre breeding; or flow, for births all year", func(s datasets.Source, v string) (datasets.Source, error) {
		when, ok := map[string]datasets.Breeding{"post": datasets.PostBreeding, "pre": datasets.PreBreeding, "flow": datasets.BirthFlow}[strings.ToLower(v)]
		if !ok {
			return s, errors.New("give post, pre or flow")
		}
		return s.Breeding(when), nil
	})
	a.choice(fs, "birth-matrix", "a `file` with the part of the matrix that is births", func(s datasets.Source, v string) (datasets.Source, error) {
		a.births = v
		return s.BirthMatrix(xlsx.Open(v)), nil
	})
	fs.BoolFunc("first-row-births", "the first row of the matrix is its births", func(v string) error {
		if on, err := strconv.ParseBool(v); err != nil || !on {
			return err
		}
		return a.step("first-row-births", datasets.Source.FirstRowIsBirths)
	})
	a.choice(fs, "population", "the `counts` in each age group, such as 1,2,3", func(s datasets.Source, v string) (datasets.Source, error) {
		var counts []float64
		for i, cell := range strings.Split(v, ",") {
			// In "1,000,2,500" the commas separate thousands as well.
			cell = strings.TrimSpace(cell)
			if len(cell) == 3 && cell[0] == '0' && strings.Trim(cell, "0123456789") == "" {
				return s, errors.New("write the counts without thousands separators")
			}
			count, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				return s, fmt.Errorf("count %d is not a number; give numbers between commas, such as 1,2,3", i+1)
			}
			counts = append(counts, count)
		}
		a.counts = true
		return s.Counts(counts...), nil
	})
	a.choice(fs, "srb", "the sex `ratio` at birth in boys per girl, or 0 if fertility counts daughters (default: the files', or 1.05)", func(s datasets.Source, v string) (datasets.Source, error) {
		ratio, err := strconv.ParseFloat(v, 64)
		if err != nil || !(ratio >= 0) || math.IsInf(ratio, 0) {
			return s, errors.New("give boys per girl, such as 1.05")
		}
		return s.SRB(ratio), nil
	})
	a.choice(fs, "radix", "the `births` that the person-years are for (default: a power of ten)", func(s datasets.Source, v string) (datasets.Source, error) {
		radix, err := strconv.ParseFloat(v, 64)
		if err != nil || !(radix > 0) || math.IsInf(radix, 0) {
			return s, errors.New("give a positive number, such as 100000")
		}
		return s.Radix(radix), nil
	})
	a.choice(fs, "sex", "the `sex`: female, male or both (default female)", func(s datasets.Source, v string) (datasets.Source, error) {
		switch strings.ToLower(v) {
		case "female", "females", "women", "f":
			return s.Sex(demog.Female), nil
		case "male", "males", "men", "m":
			return s.Sex(demog.Male), nil
		case "both", "total":
			return s.Sex(demog.Both), nil
		}
		return s, errors.New("give female, male or both")
	})
	a.choice(fs, "ax-rule", "the `rule` for when in its group a death falls: greville or midpoint (default: the file's ax, or greville)", func(s datasets.Source, v string) (datasets.Source, error) {
		for _, rule := range []demog.AxRule{demog.Greville, demog.Midpoint} {
			if strings.EqualFold(v, rule.String()) {
				return s.AxRule(rule), nil
			}
		}
		return s, errors.New("give greville or midpoint")
	})
	a.choice(fs, "decimal", "the decimal `mark`, . or , (default: what the numbers show)", func(s datasets.Source, v string) (datasets.Source, error) {
		if v != "." && v != "," {
			return s, errors.New("give . or ,")
		}
		return s.Decimal(v), nil
	})
	a.choice(fs, "sheet", "the `name` of the sheet in a workbook (default: all)", func(s datasets.Source, v string) (datasets.Source, error) {
		return s.Sheet(v), nil
	})
	a.formFlags(fs)
	a.choice(fs, "age", "read a `label=age`, such as Infants=0 or oldest=85+; may be repeated", pairFlag(strings.LastIndex, datasets.Source.Age))
	a.choice(fs, "where", "keep the rows with `column=value`, such as Variant=High; may be repeated", pairFlag(strings.Index, datasets.Source.Where))
	a.choice(fs, "column", "read a `header=meaning`, such as Kvinnor=population, mx#2=ignore or #1=age; may be repeated", pairFlag(strings.LastIndex, datasets.Source.Column))
	return fs
}

// choice declares a flag that makes a choice about the files. The value is tried
// at once on no files, so that a bad one is a mistake in the arguments.
func (a *analyzeFlags) choice(fs *flag.FlagSet, name, usage string, choose func(datasets.Source, string) (datasets.Source, error)) {
	fs.Func(name, usage, func(v string) error {
		if _, err := choose(datasets.Open(), v); err != nil {
			return err
		}
		return a.step(name, func(s datasets.Source) datasets.Source { return demog.Must(choose(s, v)) })
	})
}

var errAfterIn = errors.New("after --in must come the flag that is for that file: --" + strings.Join(fileFlags, ", --"))

// fileFlags are those that can be for one file alone.
var fileFlags = strings.Fields("place year where column age sheet decimal lines cells header-rows encoding separator missing")

func (a *analyzeFlags) step(flag string, step func(datasets.Source) datasets.Source) error {
	if a.in && !slices.Contains(fileFlags, flag) {
		return errAfterIn
	}
	a.steps = append(a.steps, step)
	a.in = flag == "in"
	return nil
}

func pairFlag(find func(s, mark string) int, choose func(datasets.Source, string, string) datasets.Source) func(datasets.Source, string) (datasets.Source, error) {
	return func(s datasets.Source, v string) (datasets.Source, error) {
		at := find(v, "=")
		if at < 0 {
			return s, errors.New("give a column's header, then = and a value")
		}
		return choose(s, strings.TrimSpace(v[:at]), strings.TrimSpace(v[at+1:])), nil
	}
}

func (a *analyzeFlags) source(paths []string) datasets.Source {
	s := xlsx.Open(paths...)
	if a.places != nil {
		s = s.Place(a.places[0], a.places[1:]...)
	}
	if a.years != nil {
		s = s.Year(a.years[0], a.years[1:]...)
	}
	for _, step := range a.steps {
		s = step(s)
	}
	return s
}
