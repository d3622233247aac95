package display

import (
	"slices"
	"strings"
	"sync"
)

// LaTeX returns the table as a LaTeX table that needs no extra package.
func (t *Table) LaTeX() string {
	l := t.layout()
	lines := []string{`\begin{table}`, `\centering`}
	if caption := t.caption(); caption != "" {
		lines = append(lines, `\caption{`+escapeLaTeX(caption)+"}")
	}
	lines = append(lines, `\begin{tabular}{`+l.alignments("l", "r")+"}", `\hline`)
	for i, row := range l.rows(func(cell string, _ int) string { return escapeLaTeX(cell) }) {
		lines = append(lines, strings.Join(row, " & ")+` \\`)
		if i == 0 {
			lines = append(lines, `\hline`)
		}
	}
	lines = append(lines, `\hline`, `\end{tabular}`)
	for _, note := range slices.Concat(t.warnings(), t.footnotes()) {
		lines = append(lines, `\par{\footnotesize `+escapeLaTeX(note)+"}")
	}
	return strings.Join(append(lines, `\end{table}`), "\n") + "\n"
}

// escapeLaTeX keeps text as text, and spells the symbols of this module's
// labels, which pdfLaTeX cannot read as they are.
func escapeLaTeX(s string) string {
	return strings.ReplaceAll(latexReplacer().Replace(oneLine(s)), `$$`, `${}$`)
}

var latexReplacer = sync.OnceValue(func() *strings.Replacer {
	pairs := []string{
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\${}`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "–", "--", "B̂", `$\hat{B}$`,
	}
	symbols := strings.Fields(`λ \lambda μ \mu σ \sigma φ \varphi ψ \psi ρ \rho τ \tau α \alpha β \beta π \pi ε \varepsilon
		Δ \Delta Σ \Sigma ∞ \infty ≤ \le ≥ \ge ≈ \approx ± \pm × \times · \cdot − - ′ ' → \to ⁻ ^- ⱼ _j ₜ _t ₓ _x ᵗ ^t ᵏ ^k`)
	for i := 0; i < len(symbols); i += 2 {
		pairs = append(pairs, symbols[i], "$"+symbols[i+1]+"$")
	}
	for i, raised := range []rune("⁰¹²³⁴⁵⁶⁷⁸⁹") {
		digit := string(rune('0' + i))
		pairs = append(pairs, string(raised), "$^"+digit+"$", string(rune('₀'+i)), "$_"+digit+"$")
	}
	return strings.NewReplacer(pairs...)
})
