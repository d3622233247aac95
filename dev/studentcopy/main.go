// Command studentcopy writes the students' copy of each lab from its solutions, which are
// the one source of both. Run it from the module's folder, and then run the notebooks.
//
// In a solution, a line
//
//	x := … // answer
//
// becomes "x := display.Blank". After "// answer: V" it becomes "x := V", which suits
// text and slices. In a function, the lines from "// answer begins" to "// answer ends" become
// "return display.Blank", or "return V" after "// answer begins: V". Cells tagged "solution" are left out.
package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	if err := writeCopies(filepath.Join("notebooks", "labs")); err != nil {
		fmt.Fprintln(os.Stderr, "studentcopy:", err)
		os.Exit(1)
	}
}

func solutionsIn(folder string) ([]string, error) {
	names, err := filepath.Glob(filepath.Join(folder, "solutions", "*.ipynb"))
	if err == nil && len(names) == 0 {
		err = fmt.Errorf("there are no notebooks in %s", filepath.Join(folder, "solutions"))
	}
	return names, err
}

func writeCopies(folder string) error {
	names, err := solutionsIn(folder)
	if err != nil {
		return err
	}
	for _, name := range names {
		lab, err := studentCopy(name)
		if err != nil {
			return err
		}
		data, err := lab.encode()
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, filepath.Base(name)), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

var (
	answer     = regexp.MustCompile(`(?m)^(var \w+ = |\w+ := ).*// answer(?:: (.+))?$`)
	answerBody = regexp.MustCompile(`(?m)^\t// answer begins(?:: (.+))?\n(?s:.*?)// answer ends$`)
)

// A notebook is an .ipynb file. Its fields are in the order in which Jupyter writes them.
type notebook struct {
	Cells    []cell          `json:"cells"`
	Metadata json.RawMessage `json:"metadata"`
	Format   int             `json:"nbformat"`
	Minor    int             `json:"nbformat_minor"`
}

type cell map[string]any

func (c cell) source() string {
	if text, ok := c["source"].(string); ok {
		return text
	}
	var text strings.Builder
	lines, _ := c["source"].([]any)
	for _, line := range lines {
		fmt.Fprint(&text, line)
	}
	return text.String()
}

func (c cell) isSolution() bool {
	metadata, _ := c["metadata"].(map[string]any)
	tags, _ := metadata["tags"].([]any)
	return slices.Contains(tags, any("solution"))
}

func readNotebook(name string) (*notebook, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	var nb notebook
	if err := json.Unmarshal(data, &nb); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &nb, nil
}

func (nb *notebook) encode() ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(nb)
	return b.Bytes(), err
}

// blankAnswer returns the students' form of a line that holds an answer.
func blankAnswer(line string) string {
	parts := answer.FindStringSubmatch(line)
	declaration, blank := parts[1], parts[2]
	if blank == "" {
		blank = "display.Blank"
	}
	return declaration + blank + " // your answer"
}

// blankBody returns the students' form of the lines of a function that are an answer.
func blankBody(lines string) string {
	return "\treturn " + cmp.Or(answerBody.FindStringSubmatch(lines)[1], "display.Blank") + " // your answer"
}

func studentCopy(name string) (*notebook, error) {
	lab, err := readNotebook(name)
	if err != nil {
		return nil, err
	}
	lab.Cells = slices.DeleteFunc(lab.Cells, cell.isSolution)
	for _, c := range lab.Cells {
		source := c.source()
		if c["cell_type"] == "code" {
			source = answer.ReplaceAllStringFunc(source, blankAnswer)
			source = answerBody.ReplaceAllStringFunc(source, blankBody)
			if strings.Contains(source, "// answer") {
				return nil, fmt.Errorf("%s: an answer in cell %q is not one line of the form x := …, so it would be given away", name, c["id"])
			}
			c["outputs"] = []any{}
			c["execution_count"] = nil
		} else { // the copy is one folder higher
			source = strings.ReplaceAll(source, "](../../", "](../")
		}
		lines := []any{}
		for line := range strings.Lines(source) {
			lines = append(lines, line)
		}
		c["source"] = lines
	}
	return lab, nil
}
