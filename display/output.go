package display

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ergodic/ergodic/internal/gonbpipe"
)

// Output is one thing to show, in as many forms as it has. A notebook picks the
// richest form it can; a terminal gets Text. HTML and Markdown are sent as they
// are, so the caller escapes any text in them.
type Output struct {
	Text     string
	HTML     string
	Markdown string
	SVG      string
	PNG      []byte

	// ID, if set, makes this output replace the last one that had the same ID.
	ID string

	checks  string // JSON, for programs that collect a notebook's checks
	formula string // the Markdown, as long as that is one formula and nothing else
}

// InNotebook reports whether the program is a cell of a notebook.
func InNotebook() bool { return gonbpipe.Available() }

// Show shows the output. In a notebook it returns once the kernel has taken it,
// so nothing is lost if the cell ends straight afterwards.
func (o Output) Show() {
	if gonbpipe.Send(o.message()) {
		return
	}
	if o.Text != "" {
		fmt.Println(strings.TrimRight(o.Text, "\n"))
	}
}

// String returns the output as plain text.
func (o Output) String() string { return cmp.Or(o.Text, o.Markdown, "an output with no plain text") }

func (o Output) message() gonbpipe.Message {
	m := gonbpipe.Message{Data: gonbpipe.Bundle{}, DisplayID: o.ID}
	for mime, content := range map[string]string{
		"text/plain": o.Text, "text/html": o.HTML, "text/markdown": o.Markdown, "image/svg+xml": o.SVG,
	} {
		if content != "" {
			m.Data[mime] = content
		}
	}
	if o.formula != "" && o.formula == o.Markdown {
		// As Markdown it would become a paragraph, whose tags a sanitised export shows.
		delete(m.Data, "text/markdown")
		m.Data["text/latex"] = o.formula
	}
	if len(o.PNG) > 0 {
		m.Data["image/png"] = o.PNG
	}
	if o.checks != "" {
		m.Metadata = gonbpipe.Bundle{"ergodic.checks": o.checks}
	}
	return m
}

// Text is a line of plain text, formatted as by [fmt.Sprintf]. Unlike printed
// text, it keeps its place among a cell's tables and charts.
func Text(format string, args ...any) Output {
	text := fmt.Sprintf(format, args...)
	return Output{Text: text, HTML: textHTML(text)}
}

// Formula is typeset mathematics. The format is TeX, filled in as by
// [fmt.Sprintf], so a percent sign is written \%%.
//
//	display.Formula(`\lambda = %.4f`, model.Lambda()).Show()
func Formula(format string, args ...any) Output {
	tex := strings.Join(strings.Fields(fmt.Sprintf(format, args...)), " ")
	formula := "$$\n" + tex + "\n$$"
	return Output{Text: tex, Markdown: formula, formula: formula}
}

// grid is the part of gonum's mat.Matrix that is needed to show one.
type grid interface {
	Dims() (rows, columns int)
	At(i, j int) float64
}

// TeX writes a gonum matrix in TeX, with the given number of decimals, for use in a [Formula].
func TeX(m grid, digits int) string {
	rows, columns := m.Dims()
	lines := make([]string, rows)
	for i := range lines {
		cells := make([]string, columns)
		for j := range cells {
			cells[j] = strings.Replace(fixed(m.At(i, j), digits), "Inf", `\infty`, 1)
			if m.At(i, j) == 0 {
				cells[j] = "0"
			}
		}
		lines[i] = strings.Join(cells, " & ")
	}
	return `\begin{pmatrix} ` + strings.Join(lines, ` \\ `) + ` \end{pmatrix}`
}
