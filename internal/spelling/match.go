package spelling

import (
	"slices"
	"strings"
)

// Meant returns the different names that a user means by one: that very name if it is among them, since lx is not Lx,
// and otherwise all that fold to the same.
func Meant(want string, names []string, fold func(string) string) []string {
	if slices.Contains(names, want) {
		return []string{want}
	}
	var meant []string
	folded := fold(want)
	for _, name := range names {
		if fold(name) == folded && !slices.Contains(meant, name) {
			meant = append(meant, name)
		}
	}
	return meant
}

// InAnyCase is [Meant] for names that may differ in letter case alone.
func InAnyCase(want string, names []string) []string { return Meant(want, names, strings.ToLower) }
