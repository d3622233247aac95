package text

import "github.com/ergodic/ergodic/internal/notes"

// maxCopyBytes limits what is copied of one sheet.
const maxCopyBytes = 32 << 20

// A Copy is as much of a sheet as was looked at, to look at again without its file.
type Copy struct {
	Tab      string
	Notes    []string
	Known    notes.List
	Declared Separator
	Head     int // how many of the lines are the first ones
	Numbers  []int
	Lines    []string

	size int
}

func (c *Copy) add(l Line) {
	c.size += len(l.Text) + 16
	if c.size <= maxCopyBytes {
		c.Numbers = append(c.Numbers, l.Number)
		c.Lines = append(c.Lines, l.Text)
	}
}

// StartCopy begins to copy a sheet of which only the first lines have been read.
func (s *Sheet) StartCopy() {
	s.copy = &Copy{Tab: s.Tab, Known: s.Known, Declared: s.declared, Head: len(s.head)}
	s.copying = true
	for _, l := range s.head {
		s.copy.add(l)
	}
}

// StopCopy leaves the further lines out of the copy, for a caller that keeps what it needs of them itself.
func (s *Sheet) StopCopy() { s.copying = false }

// Copy returns the copy, or nil if it is not whole.
func (s *Sheet) Copy() *Copy {
	if s.copy.size > maxCopyBytes || s.err() != nil {
		return nil
	}
	s.copy.Notes = s.Notes
	return s.copy
}

// Sheet returns a sheet with the copied lines.
func (c *Copy) Sheet() *Sheet {
	lines := make([]Line, len(c.Lines))
	for i := range lines {
		lines[i] = Line{c.Numbers[i], c.Lines[i]}
	}
	return &Sheet{Tab: c.Tab, Notes: c.Notes, Known: c.Known, declared: c.Declared, head: lines[:c.Head], copied: lines[c.Head:]}
}
