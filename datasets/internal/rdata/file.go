package rdata

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/ergodic/ergodic/internal/field"
	"github.com/ergodic/ergodic/internal/notes"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/internal/spelling"
)

// Recognises reports whether some unpacked bytes are the start of one of R's files, in any of its forms.
func Recognises(start []byte) bool {
	s := string(start)
	workspace := len(s) > 6 && strings.HasPrefix(s, "RD") && strings.Contains("XAB", s[2:3]) && strings.Contains("123", s[3:4]) && s[4] == '\n'
	single := slices.ContainsFunc([]string{"X\n\x00\x00\x00", "B\n\x02\x00", "B\n\x03\x00", "A\n2\n1", "A\n2\n2", "A\n3\n1", "A\n3\n2"}, func(magic string) bool {
		return strings.HasPrefix(s, magic)
	})
	// R's version follows as six digits, which tells a file in R's text form from a table of one column, "A".
	return workspace || single && (s[0] != 'A' || len(s) > 10 && s[10] == '\n')
}

// Read returns one table of an unpacked file: the object of a name, or for "" the only one that is data.
// The encoding, which may be nil, is that of the texts that state none.
func Read(data, name string, chosen encoding.Encoding) (*Frame, error) {
	p := &parser{input: input{rest: data}, spare: len(data) + spareNumbers}
	all := p.file(chosen)
	if p.err != nil {
		return nil, p.err
	}
	one, err := choose(all, name)
	if err != nil {
		return nil, err
	}
	frame, err := one.frame()
	if err != nil {
		return nil, err
	}
	frame.Name = one.name
	if name != "" {
		frame.Name = name
	} else if len(all) > 1 {
		frame.Notes = frame.Notes.With(notes.Remarkf("only %s is read; the file has %s", field.Quote(one.name), listing(all)))
	}
	if p.guessed {
		frame.Notes = frame.Notes.With(notes.Remarkf("some text is not UTF-8, so it is read as Windows-1252; if a name looks wrong, give the file's Encoding (or --encoding)"))
	}
	return frame, nil
}

// A variable is an object with the name that a user chooses it by. The one object of an .rds file has none.
type variable struct {
	name string
	*object
}

// file reads the header, and returns the variables.
func (p *parser) file(chosen encoding.Encoding) []variable {
	workspace := strings.HasPrefix(p.rest, "RD")
	if workspace {
		p.bytes(len("RDX3\n"))
	}
	binary := p.bytes(2) == "X\n"
	version := p.int()
	if !binary || version != 2 && version != 3 {
		p.err = errors.New("only versions 2 and 3 of R's usual binary form can be read; load it in R, and save it again without ascii = TRUE")
		return nil
	}
	p.bytes(8) // the versions of R that wrote it and that can read it
	if version == 3 {
		p.native = nativeEncoding(p.bytes(p.int()))
	}
	p.native = cmp.Or(chosen, p.native)

	top := p.item()
	if !workspace {
		return variable{object: top}.opened()
	}
	var all []variable
	for i, name := range top.tags {
		all = append(all, variable{name, top.items[i]}.opened()...)
	}
	return all
}

// opened returns the variable, or the members of a plain list that holds some tables. One with a class, such as a fitted model, stays whole.
func (v variable) opened() []variable {
	if members := v.members(); !v.isData() && v.attribute("class") == none && slices.ContainsFunc(members, variable.isData) {
		return members
	}
	return []variable{v}
}

// members returns the items of a list, named as in R. One that has no name goes by its number.
func (v variable) members() []variable {
	if v.isFrame() {
		return nil
	}
	names := v.names()
	return seq.Of(len(v.items), func(i int) variable {
		name := strconv.Itoa(i + 1)
		if names != nil && names[i] != "" {
			name = names[i]
		}
		return variable{strings.TrimPrefix(v.name+"$"+name, "$"), v.items[i]}
	})
}

// choose returns the variable of a name, or for "" the only one that is data. A member of a list may go without the list's name.
func choose(all []variable, name string) (variable, error) {
	found := slices.DeleteFunc(slices.Clone(all), func(v variable) bool { return !v.isData() })
	if name != "" {
		found = named(all, name)
	}
	switch {
	case len(found) == 1 && !found[0].isData():
		return variable{}, fmt.Errorf("%s is %s, and only data frames, matrices and lists of them can be read", field.Quote(name), found[0].describe())
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return variable{}, fmt.Errorf("it holds several objects; choose one with Sheet (or --sheet), as in datasets.Sheet(%q): %s", found[0].name, listing(found))
	case name != "":
		return variable{}, fmt.Errorf("there is no object %q; the file has %s", name, listing(all))
	}
	return variable{}, fmt.Errorf("it holds no data frame or matrix, but %s; in R, make one with as.data.frame, or of an array of matrices make a list with asplit(x, 3), and save that", listing(all))
}

// named returns the variables, or else their members, that a name may mean.
func named(all []variable, name string) []variable {
	var members []variable
	for _, v := range all {
		members = append(members, v.members()...)
	}
	whole := func(v variable) string { return v.name }
	last := func(v variable) string { return v.name[strings.LastIndex(v.name, "$")+1:] }
	for _, among := range [][]variable{all, members} {
		for _, nameOf := range []func(variable) string{whole, last} {
			if meant := spelling.InAnyCase(name, seq.Map(among, nameOf)); meant != nil {
				return slices.DeleteFunc(slices.Clone(among), func(v variable) bool { return !slices.Contains(meant, nameOf(v)) })
			}
		}
	}
	return nil
}

// listing names some variables, and says what each is.
func listing(all []variable) string {
	const most = 30
	described := seq.Map(all[:min(len(all), most)], func(v variable) string {
		if v.name == "" {
			return v.describe()
		}
		return fmt.Sprintf("%s (%s)", field.Quote(v.name), v.describe())
	})
	if len(all) > most {
		described = append(described, fmt.Sprintf("and %d more", len(all)-most))
	}
	return cmp.Or(strings.Join(described, ", "), "nothing")
}
