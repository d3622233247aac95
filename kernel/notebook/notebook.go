// Package notebook reads and writes Jupyter notebooks (nbformat 4). It writes them as
// Jupyter does, with sorted keys and a line of text to a line of JSON, so that saving
// from either gives a small diff.
package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
)

// maxSize is the size of the largest notebook that Read accepts.
const maxSize = 256 << 20

// A Notebook is a list of cells.
type Notebook struct {
	Cells    []*Cell        `json:"cells"`
	Metadata map[string]any `json:"metadata"`
	Format   int            `json:"nbformat"`
	Minor    int            `json:"nbformat_minor"`
}

// A Cell is code, Markdown or raw text.
type Cell struct {
	Type        string            `json:"cell_type"` // "code", "markdown" or "raw"
	ID          string            `json:"id"`
	Source      Text              `json:"source"`
	Metadata    map[string]any    `json:"metadata"`
	Attachments map[string]Bundle `json:"attachments"`
	Count       int               `json:"execution_count"` // 0 if it has not run
	Outputs     []*Output         `json:"outputs"`
}

// Read reads the notebook in a file, and also returns the file's bytes.
func Read(name string) (*Notebook, []byte, error) {
	// Opening a named pipe would block.
	if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
		return nil, nil, errors.New("it is not an ordinary file")
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return nil, nil, err
	}
	if len(data) > maxSize {
		return nil, nil, fmt.Errorf("it is larger than the limit of %d MB", maxSize>>20)
	}
	nb, err := Parse(data)
	return nb, data, err
}

// Parse reads a notebook and fills in what nbformat 4.5 requires and it lacks.
func Parse(data []byte) (*Notebook, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	switch start := bytes.TrimSpace(data); {
	case len(start) == 0:
		return nil, errors.New("the file is empty")
	case start[0] == '<':
		return nil, errors.New("it is a web page, not a notebook: download the raw .ipynb file")
	case start[0] != '{':
		return nil, errors.New("it is not a Jupyter notebook")
	}
	var nb Notebook
	if err := decode(data, &nb); err != nil {
		return nil, err
	}
	if nb.Format == 0 || nb.Format == 4 && nb.Cells == nil {
		return nil, errors.New("it is JSON, but not a Jupyter notebook")
	}
	if nb.Format != 4 {
		return nil, fmt.Errorf("it is in nbformat %d, not 4: open it in Jupyter and save it", nb.Format)
	}
	for i, c := range nb.Cells {
		if c == nil || c.Type != "code" && c.Type != "markdown" && c.Type != "raw" {
			return nil, fmt.Errorf("entry %d of its cells is not code, markdown or raw", i+1)
		}
	}
	nb.Minor = max(nb.Minor, 5)
	nb.Metadata = orEmpty(nb.Metadata)
	nb.identifyCells()
	return &nb, nil
}

// decode keeps numbers as they were written, and words an error for a person.
func decode(data []byte, nb *Notebook) error {
	var syntax *json.SyntaxError
	if err := json.Unmarshal(data, new(json.RawMessage)); errors.As(err, &syntax) {
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return fmt.Errorf("it is not a valid notebook: line %d: %w", line, err)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	err := decoder.Decode(nb)
	var wrong *json.UnmarshalTypeError
	if errors.As(err, &wrong) {
		return fmt.Errorf("it is not a valid notebook: %s cannot be a JSON %s", wrong.Field, wrong.Value)
	}
	return err
}

var validID = regexp.MustCompile(`^[a-zA-Z0-9_-]{1,64}$`)

// identifyCells gives each cell a unique id, the same on every run.
func (nb *Notebook) identifyCells() {
	owner := map[string]*Cell{}
	for _, c := range nb.Cells {
		if validID.MatchString(c.ID) && owner[c.ID] == nil {
			owner[c.ID] = c
		}
	}
	next := 1
	for _, c := range nb.Cells {
		for ; owner[c.ID] != c; next++ {
			c.ID = fmt.Sprintf("cell-%d", next)
			if owner[c.ID] == nil {
				owner[c.ID] = c
			}
		}
	}
}

// Language returns the language that the notebook declares, in lower case, or "".
func (nb *Notebook) Language() string {
	for _, at := range [][2]string{{"kernelspec", "language"}, {"language_info", "name"}} {
		section, _ := nb.Metadata[at[0]].(map[string]any)
		if name, _ := section[at[1]].(string); name != "" {
			return strings.ToLower(name)
		}
	}
	return ""
}

// Bytes returns the notebook as the contents of an .ipynb file.
func (nb *Notebook) Bytes() ([]byte, error) {
	cells := make([]any, len(nb.Cells))
	for i, c := range nb.Cells {
		cells[i] = c.fields()
	}
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(map[string]any{
		"cells": cells, "metadata": orEmpty(nb.Metadata), "nbformat": nb.Format, "nbformat_minor": nb.Minor,
	})
	return b.Bytes(), err
}

func (c *Cell) fields() map[string]any {
	fields := map[string]any{"cell_type": c.Type, "id": c.ID, "metadata": orEmpty(c.Metadata), "source": c.Source.lines()}
	if c.Type != "code" {
		if len(c.Attachments) > 0 {
			fields["attachments"] = c.Attachments
		}
		return fields
	}
	fields["execution_count"] = nil
	if c.Count > 0 {
		fields["execution_count"] = c.Count
	}
	outputs := make([]any, len(c.Outputs))
	for i, o := range c.Outputs {
		outputs[i] = o.fields(c.Count)
	}
	fields["outputs"] = outputs
	return fields
}

func orEmpty(m map[string]any) map[string]any {
	if m == nil {
		return map[string]any{}
	}
	return m
}
