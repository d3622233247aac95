package keep

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"github.com/ergodic/ergodic/internal/files"
	"github.com/ergodic/ergodic/internal/snapshot"
	"github.com/ergodic/ergodic/kernel/internal/report"
)

// Name is what generated source calls this package.
const Name = "ergodic_keep"

// An outcome is what has become of a variable when the cell ends.
type outcome struct {
	*variable
	report.Variable
	isTouched bool
	after     *snapshot.Memory
	shares    []region // in the memory after
}

// compare finds what the cell has changed. Nothing is predicted from its source.
func compare() (all []*outcome) {
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		o := &outcome{variable: variables[name], Variable: report.Variable{Name: name}}
		if o.before != nil {
			o.isTouched, o.Changed = o.before.Compare()
		}
		o.isTouched = o.isTouched || o.isMade
		o.Changed = o.Changed || o.isMade
		all = append(all, o)
	}
	return all
}

func compareOnly(r *report.Report) {
	all := compare()
	for _, o := range all {
		if o.Changed {
			r.Variables = append(r.Variables, o.Variable)
		}
	}
	r.Apart = apart(all)
	r.Compared = true
}

func save(r *report.Report) error {
	all := compare()
	for _, o := range all {
		o.after = o.before
		if o.isTouched {
			o.save()
		}
	}
	findSharing(all)
	r.Warnings = append(r.Warnings, warningsOfPackages(all)...)
	for _, o := range all {
		if !o.isTouched && len(o.shares) == len(o.regions) {
			continue
		}
		if err := o.saveRegions(); err != nil {
			return err
		}
		r.Variables = append(r.Variables, o.Variable)
	}
	r.Apart = apart(all)
	r.Compared = true
	return files.KeepInputs()
}

// save writes the variable's snapshot, or says why it cannot.
func (o *outcome) save() {
	o.after = nil
	if o.pointer == nil {
		o.Lost = "its type is private to another package"
		return
	}
	clear(answers)
	kept, err := program.Encode(o.pointer)
	if err == nil {
		o.File, err = writeFile(".value", kept.Data)
	}
	if err != nil {
		o.Lost = err.Error()
		return
	}
	o.after = kept.Memory
	o.Digest = kept.Digest
	o.addNeeds(kept.Needs)
	o.addHeld()
}

func (o *outcome) addNeeds(needs snapshot.Needs) {
	o.Imports = needs.Imports
	for _, source := range needs.Types {
		o.Needs = append(o.Needs, fmt.Sprintf("%s.Type((*%s)(nil))", Name, source))
	}
	for _, key := range needs.Closures {
		needs.Functions[key] = answers[key][0].maker
		maps.Copy(o.Imports, answers[key][0].imports())
	}
	for _, key := range slices.Sorted(maps.Keys(needs.Functions)) {
		o.Needs = append(o.Needs, fmt.Sprintf("%s.Function(%q, %s)", Name, key, needs.Functions[key]))
	}
	for _, key := range slices.Sorted(maps.Keys(needs.Sentinels)) {
		o.Needs = append(o.Needs, fmt.Sprintf("%s.Named(%q, %s)", Name, key, needs.Sentinels[key]))
	}
}

// addHeld lists the variables whose values the closures in the snapshot have taken with them.
func (o *outcome) addHeld() {
	holds, holdsOld := map[string]bool{}, map[string]bool{}
	for _, closures := range answers {
		for _, closure := range closures {
			for name, pointer := range closure.held() {
				holds[name] = true
				if variables[name] == nil || variables[name].pointer != pointer {
					holdsOld[name] = true
				}
			}
		}
	}
	if !holdsOld[o.name] { // a function that calls itself is restored as doing so
		delete(holds, o.name)
	}
	o.Holds = slices.Sorted(maps.Keys(holds))
	o.HoldsOld = slices.Sorted(maps.Keys(holdsOld))
}

var filesWritten int

// writeFile writes a new file, and returns its name. The older ones are still needed if this cell does not end well.
func writeFile(extension string, data []byte) (name string, err error) {
	for {
		filesWritten++
		name = fmt.Sprintf("%d-%d%s", number, filesWritten, extension)
		if _, err := os.Stat(inFolder(name)); errors.Is(err, os.ErrNotExist) {
			return name, os.WriteFile(inFolder(name), data, 0o600)
		} else if err != nil {
			return "", err
		}
	}
}
