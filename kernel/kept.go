package kernel

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ergodic/ergodic/kernel/cell/keep"
	"github.com/ergodic/ergodic/kernel/internal/advise"
	"github.com/ergodic/ergodic/kernel/internal/gonb"
	"github.com/ergodic/ergodic/kernel/internal/report"
	"github.com/ergodic/ergodic/kernel/internal/rewrite"
	"github.com/ergodic/ergodic/kernel/internal/source"
)

// This file declares to later cells the variables that a plain cell has kept.

// A record is what a plain cell last reported of a variable. A var of a GoNB cell has one if it has shared memory.
type record struct {
	report.Variable
	declaration *gonb.Declaration // the record holds for as long as this is the variable's
}

// isKept reports whether a variable is restored from a file, and not computed.
func (r *record) isKept() bool { return r != nil && r.File != "" }

func (s *Session) linksFiles() map[string]string {
	names := map[string]string{}
	for name, r := range s.kept {
		if r.declaration == s.declarations.Variable(name) {
			names[name] = r.LinksFile
		}
	}
	return names
}

// takeIn declares the variables of a cell that has ended well, and returns the warnings about them.
func (s *Session) takeIn(p *Program, told report.Report) (warnings []string, err error) {
	if p.rewritten == nil {
		return nil, nil
	}
	d := difference{
		program: p.rewritten, told: told, before: maps.Clone(s.kept), parted: s.parted, changed: s.declaredAgain(p),
	}
	s.dropStaleRecords()
	var saved []report.Variable
	for _, v := range told.Variables {
		old := s.kept[v.Name]
		switch {
		case !p.cell.IsPlain:
			warnings = append(warnings, fmt.Sprintf(advise.EndsWithCell, v.Name))
		case v.Name != rewrite.NameOf(v.Name): // the cell has made another variable of that name
		case v.File == "" && v.Lost == "", !v.Changed && (!old.isKept() || v.Lost != ""):
			s.relink(v)
		default:
			saved = append(saved, v)
			if v.Lost != "" {
				warnings = append(warnings, fmt.Sprintf("%s will not last beyond this cell, because %s.", v.Name, v.Lost))
			}
			if v.Changed && (!old.isKept() || old.Digest != v.Digest) {
				d.changed = append(d.changed, v.Name)
			}
		}
	}
	if err := s.declare(p, saved); err != nil {
		return warnings, err
	}
	d.after = s.kept
	warnings = append(warnings, d.warnings()...)
	for _, v := range told.Variables {
		for link := range v.Written {
			s.parted[link] = true
		}
	}
	return warnings, nil
}

// declaredAgain returns the variables that a cell has declared with var, and of which a function holds a value.
func (s *Session) declaredAgain(p *Program) (names []string) {
	for _, r := range s.kept {
		for _, name := range r.Holds {
			if p.after.declarations.Variable(name) != p.before.declarations.Variable(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// relink notes with whom a variable has shared memory, and leaves its value as it is.
func (s *Session) relink(v report.Variable) {
	fresh := record{declaration: s.declarations.Variable(v.Name)}
	if old := s.kept[v.Name]; old != nil {
		fresh = *old
	}
	fresh.Links, fresh.LinksFile = v.Links, v.LinksFile
	s.kept[v.Name] = &fresh
}

func (s *Session) declare(p *Program, saved []report.Variable) error {
	if saved == nil {
		return nil
	}
	imports := map[string]string{keep.Name: rewrite.KeepPath}
	var names []string
	var variables, code strings.Builder
	for _, v := range saved {
		described := p.rewritten.Variables[v.Name]
		maps.Copy(imports, described.Imports)
		maps.Copy(imports, v.Imports)
		names = append(names, v.Name)
		variables.WriteString(declarationOf(v, described.Type, p.cell.Number))
	}
	for _, name := range slices.Sorted(maps.Keys(imports)) {
		fmt.Fprintf(&code, "import %s %q\n", name, imports[name])
	}
	after, _, err := source.Declaring(code.String() + variables.String()).AddTo(s.declarations.WithoutVariables(names...))
	if err != nil {
		return err
	}
	s.declarations = after
	for _, v := range saved {
		s.kept[v.Name] = &record{v, after.Variable(v.Name)}
	}
	return nil
}

func declarationOf(v report.Variable, typ string, cell int) string {
	if typ == "" {
		typ = "struct{}"
	}
	if v.Lost != "" {
		why := fmt.Sprintf("it did not last beyond cell %d, because %s", cell, v.Lost)
		return fmt.Sprintf("var %s %s = %s.Lost[%[2]s](%[4]q)\n", v.Name, typ, keep.Name, why)
	}
	arguments := append([]string{fmt.Sprintf("%q", v.File)}, v.Needs...)
	return fmt.Sprintf("var %s %s = %s.Load[%[2]s](%[4]s)\n", v.Name, typ, keep.Name, strings.Join(arguments, ", "))
}

// dropStaleRecords forgets the variables that have been declared again or removed.
func (s *Session) dropStaleRecords() {
	maps.DeleteFunc(s.kept, func(name string, r *record) bool { return r.declaration != s.declarations.Variable(name) })
}

// removeUnusedFiles deletes the values that have been replaced, and those of a cell that has failed.
func (s *Session) removeUnusedFiles() {
	s.dropStaleRecords()
	used := map[string]bool{}
	for _, r := range s.kept {
		used[r.File], used[r.LinksFile] = true, true
	}
	entries, _ := os.ReadDir(s.builder.Scratch)
	for _, entry := range entries {
		if name := entry.Name(); !used[name] && slices.Contains([]string{".value", ".links"}, filepath.Ext(name)) {
			_ = os.Remove(filepath.Join(s.builder.Scratch, name)) // it goes with the folder in any case
		}
	}
}
