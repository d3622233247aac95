package nbhtml

import (
	"html"
	"regexp"
	"strings"
)

// symbols are the TeX commands that have a plain equivalent.
var symbols = func() map[string]string {
	const pairs = `alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ kappa κ lambda λ mu μ
		nu ν xi ξ pi π rho ρ sigma σ tau τ phi φ varphi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ
		Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω ell ℓ sum ∑ prod ∏ int ∫ infty ∞ partial ∂ times × cdot · pm ± approx ≈
		sim ∼ propto ∝ equiv ≡ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ lt < gt > in ∈ to → rightarrow → longrightarrow →
		Rightarrow ⇒ iff ⇔ dots … ldots … cdots ⋯ vdots ⋮ ddots ⋱ top ⊤ prime ′ circ ∘ mid | vert | lvert | rvert |
		| ‖ Vert ‖ lVert ‖ rVert ‖ langle ⟨ rangle ⟩`
	m := map[string]string{`\`: "\n", ",": " ", ";": " ", ":": " ", "!": "", "quad": "\u2003", "qquad": "\u2003\u2003"}
	for words := strings.Fields(pairs); len(words) > 0; words = words[2:] {
		m[words[0]] = words[1]
	}
	for name := range strings.FieldsSeq(`left right big Big bigl bigr Bigl Bigr displaystyle textstyle limits
		text textrm mathrm mathbf mathit mathsf mathcal mathbb boldsymbol operatorname`) {
		m[name] = ""
	}
	return m
}()

var (
	texToken = regexp.MustCompile(`(?s)\\[a-zA-Z]+|\\?.`)
	accents  = map[string]string{`\hat`: "\u0302", `\bar`: "\u0304", `\overline`: "\u0305", `\tilde`: "\u0303", `\dot`: "\u0307"}
	oneTerm  = regexp.MustCompile(`^[\pL\pN.]+(<su[bp]>[^<]*</su[bp]>)*$`)
)

// plainMath returns a formula as HTML that a person can read where KaTeX is missing.
func plainMath(tex string) string {
	tokens := texTokens(texToken.FindAllString(strings.Join(strings.Fields(tex), " "), -1))
	return strings.TrimSpace(tokens.group(0))
}

type texTokens []string

const maxNesting = 100

func (t *texTokens) group(depth int) string {
	var b strings.Builder
	for len(*t) > 0 && (*t)[0] != "}" {
		b.WriteString(t.term(depth))
	}
	if len(*t) > 0 {
		*t = (*t)[1:]
	}
	return b.String()
}

func (t *texTokens) term(depth int) string {
	if len(*t) == 0 {
		return ""
	}
	token := (*t)[0]
	*t = (*t)[1:]
	if depth > maxNesting {
		return html.EscapeString(token)
	}
	argument := func() string {
		for len(*t) > 0 && (*t)[0] == " " {
			*t = (*t)[1:]
		}
		return t.term(depth + 1)
	}
	switch token {
	case "{":
		return t.group(depth + 1)
	case "_":
		return "<sub>" + argument() + "</sub>"
	case "^":
		return "<sup>" + argument() + "</sup>"
	case "&":
		return "\u2002"
	case `\frac`, `\tfrac`, `\dfrac`:
		return bracket(argument()) + "/" + bracket(argument())
	case `\sqrt`:
		return "√" + bracket(argument())
	case `\begin`, `\end`:
		if !strings.HasSuffix(argument(), "matrix") {
			return ""
		}
		return map[string]string{`\begin`: "[", `\end`: "]"}[token]
	}
	if accent, ok := accents[token]; ok {
		return argument() + accent
	}
	name, isCommand := strings.CutPrefix(token, `\`)
	if symbol, ok := symbols[name]; ok && isCommand {
		return html.EscapeString(symbol)
	}
	if isCommand && len(name) > 1 { // \log, \max and whatever is unknown
		return "\u2009" + html.EscapeString(name) + "\u2009"
	}
	return html.EscapeString(name)
}

func bracket(s string) string {
	if oneTerm.MatchString(s) {
		return s
	}
	return "(" + s + ")"
}
