package keep

import (
	"fmt"
	"slices"

	"github.com/ergodic/ergodic/internal/snapshot"
)

// A packageVariable is one of another package, such as os.Args. Every cell starts with a fresh one.
type packageVariable struct {
	name   string
	memory *snapshot.Memory
}

var ofPackages []packageVariable

// WatchOfPackage has the cell warn if it changes a package's variable, or keeps something that shares its memory.
func WatchOfPackage(name string, pointer any) {
	ofPackages = append(ofPackages, packageVariable{name, program.Watch(pointer)})
}

func warningsOfPackages(all []*outcome) (warnings []string) {
	for _, v := range ofPackages {
		if _, changed := v.memory.Compare(); changed {
			const format = "the change to %s ends with this cell. Make it in each cell that needs it."
			warnings = append(warnings, fmt.Sprintf(format, v.name))
		}
		for _, o := range all {
			if o.Changed && o.after != nil && overlaps(o.after, v.memory) {
				const format = "%s shares memory with %s, but in later cells it is a copy of its own. To reach the original there, write %[2]s."
				warnings = append(warnings, fmt.Sprintf(format, o.name, v.name))
			}
		}
	}
	return warnings
}

func overlaps(a, b *snapshot.Memory) bool {
	return slices.ContainsFunc(a.Parts, func(x snapshot.Part) bool {
		return slices.ContainsFunc(b.Parts, func(y snapshot.Part) bool { return x.From < y.To && y.From < x.To })
	})
}
