package notebook

import (
	"regexp"
	"slices"
	"strconv"
)

// Unreached is the outcome of an exercise that the notebook's lab has, and that was never marked.
const Unreached = "unreached"

var (
	checkStart = regexp.MustCompile("\\bCheck(?:That|AtMost|Falls)?\\(\\s*(\"(?:[^\"\\\\\\n]|\\\\.)*\"|`[^`]*`)?\\s*(,?)")
	markCall   = regexp.MustCompile(`\.\s*Mark\(\)`)
	comment    = regexp.MustCompile(`(?m)^\s*//.*`)
)

// Questions returns the names of the exercises in the notebook's source, which need not compile.
func (nb *Notebook) Questions() (names []string) {
	for _, c := range nb.Cells {
		if c.Type != "code" {
			continue
		}
		source := comment.ReplaceAllString(string(c.Source), "")
		starts := checkStart.FindAllStringSubmatch(source, -1)
		for i, rest := range checkStart.Split(source, -1)[1:] {
			name, err := strconv.Unquote(starts[i][1])
			if err == nil && starts[i][2] == "," && markCall.MatchString(rest) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// Exercises returns the notebook's checks, and an [Unreached] one for each question that has none.
// The questions are its own, and those of the first of the labs that shares most of them.
func (nb *Notebook) Exercises(labs [][]string) Checks {
	checks, own := nb.Checks(), nb.Questions()
	var lab []string
	most := 0
	for _, questions := range labs {
		shared := len(slices.DeleteFunc(slices.Clone(questions), func(q string) bool { return !slices.Contains(own, q) }))
		if shared > most {
			lab, most = questions, shared
		}
	}
	questions := slices.Concat(lab, own)
	for _, name := range questions {
		if !slices.ContainsFunc(checks, func(c Check) bool { return c.Exercise && c.Name == name }) {
			later := func(c Check) bool {
				return c.Exercise && slices.Index(questions, c.Name) > slices.Index(questions, name)
			}
			at := slices.IndexFunc(checks, later)
			if at < 0 {
				at = len(checks)
			}
			checks = slices.Insert(checks, at, Check{Name: name, Outcome: Unreached, Exercise: true})
		}
	}
	return checks
}
