package live

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// pack encodes a value as JSON in which nothing is written twice, since the
// frames of a slider share most of their contents. The result is a list of
// parts, the last being the value itself. Within it, {"@":n} stands for the
// n-th part, and {"@t":columns} for a list of rows. unpack in chart.js undoes it.
//
// encoding/json escapes "<", so the text is safe inside a script element.
func pack(value any) (string, error) {
	encoded, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	var tree any
	if err := json.Unmarshal(encoded, &tree); err != nil {
		return "", err
	}
	p := packer{nodes: map[string]*node{}}
	root := p.write(p.intern(tree))
	return "[" + strings.Join(append(p.parts, root), ",") + "]", nil
}

type packer struct {
	nodes map[string]*node
	parts []string
}

// A node is a distinct value: its pieces of text, with a child between each two.
type node struct {
	id, uses int
	pieces   []string
	children []*node
	written  string
}

func (p *packer) intern(value any) *node {
	n := &node{pieces: []string{""}}
	var signature, piece strings.Builder
	put := func(s string) { piece.WriteString(s); signature.WriteString(s) }
	child := func(before string, v any) {
		put(before)
		switch v.(type) {
		case []any, map[string]any:
			c := p.intern(v)
			n.children = append(n.children, c)
			n.pieces = slices.Insert(n.pieces, len(n.pieces)-1, piece.String())
			piece.Reset()
			signature.WriteString("#" + strconv.Itoa(c.id))
		default:
			put(scalar(v))
		}
	}
	comma := func(i int) string { return ","[:min(i, 1)] }
	switch v := transposed(value).(type) {
	case []any:
		put("[")
		for i, item := range v {
			child(comma(i), item)
		}
		put("]")
	case map[string]any:
		put("{")
		for i, name := range slices.Sorted(maps.Keys(v)) {
			child(comma(i)+scalar(name)+":", v[name])
		}
		put("}")
	}
	if known, ok := p.nodes[signature.String()]; ok {
		return known
	}
	n.id = len(p.nodes)
	n.pieces[len(n.pieces)-1] = piece.String()
	p.nodes[signature.String()] = n
	for _, c := range n.children {
		c.uses++
	}
	return n
}

func (p *packer) write(n *node) string {
	if n.written != "" {
		return n.written
	}
	var text strings.Builder
	for i, c := range n.children {
		text.WriteString(n.pieces[i] + p.write(c))
	}
	n.written = text.String() + n.pieces[len(n.children)]
	const reference = len(`{"@":100}`)
	if n.uses > 1 && len(n.written) > 2*reference {
		p.parts = append(p.parts, n.written)
		n.written = `{"@":` + strconv.Itoa(len(p.parts)-1) + "}"
	}
	return n.written
}

// transposed turns many short rows into columns, so that series can share their x.
func transposed(value any) any {
	rows, _ := value.([]any)
	if len(rows) <= 3 {
		return value
	}
	var columns []any
	for i, item := range rows {
		row, _ := item.([]any)
		if i == 0 {
			columns = slices.Repeat([]any{[]any(nil)}, len(row))
		}
		if len(row) < 2 || len(row) > 4 || len(row) != len(columns) {
			return value
		}
		for j, cell := range row {
			columns[j] = append(columns[j].([]any), cell)
		}
	}
	return map[string]any{"@t": columns}
}

// scalar encodes a string, number, boolean or null that was decoded from JSON.
func scalar(v any) string {
	encoded, _ := json.Marshal(v)
	return string(encoded)
}
