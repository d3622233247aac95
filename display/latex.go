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
		lines = append(lines, `\caption{`+escapeLaTeX(caption)+"}", `\smallskip`)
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
		lines = append(lines, `\par\smallskip{\footnotesize `+escapeLaTeX(note)+"}")
	}
	return strings.Join(append(lines, `\end{table}`), "\n") + "\n"
}

// escapeLaTeX keeps text as text, and spells Greek letters, small letters and signs,
// which pdfLaTeX cannot read as they are.
func escapeLaTeX(s string) string {
	return strings.ReplaceAll(latexReplacer().Replace(oneLine(s)), `$$`, `${}$`)
}

var latexReplacer = sync.OnceValue(func() *strings.Replacer {
	pairs := []string{
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\${}`, "&", `\&`, "#", `\#`, "%", `\%`, "_", `\_`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "–", "--", "B̂", `$\hat{B}$`,
	}
	symbols := strings.Fields(`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu
		ν \nu ξ \xi π \pi ρ \rho σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega
		Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega
		∞ \infty ≤ \le ≥ \ge ≠ \ne ≈ \approx ± \pm × \times · \cdot − - ′ ' → \to ← \gets ∂ \partial √ \surd ✓ \surd ✗ \times`)
	for i := 0; i < len(symbols); i += 2 {
		pairs = append(pairs, symbols[i], "$"+symbols[i+1]+"$")
	}
	for _, small := range [][3]string{
		{"^", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵀ", "0123456789+-()abcdefghijklmnoprstuvwxyzT"},
		{"_", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", "0123456789+-()aehijklmnoprstuvx"},
	} {
		for i, r := range []rune(small[1]) {
			pairs = append(pairs, string(r), "$"+small[0]+small[2][i:i+1]+"$")
		}
	}
	return strings.NewReplacer(pairs...)
})
