package nbhtml

import (
	"fmt"
	"html"
	"html/template"
	"regexp"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// commandLine is one of GoNB's commands, with the lines that continue it.
var commandLine = regexp.MustCompile(`(?m)^(?://gonb:)?[%!](?:.*\\\n)*.+`)

// highlight returns code as a coloured block.
func highlight(language, code string) template.HTML {
	code = strings.TrimRight(strings.ReplaceAll(code, "\r\n", "\n"), "\n")
	var b strings.Builder
	done := 0
	if language == "go" {
		for _, at := range commandLine.FindAllStringIndex(code, -1) {
			colour(&b, language, code[done:at[0]])
			span(&b, "command", code[at[0]:at[1]])
			done = at[1]
		}
	}
	colour(&b, language, code[done:])
	return template.HTML(`<pre class="code"><code>` + b.String() + "</code></pre>")
}

func colour(b *strings.Builder, language, code string) {
	tokens := []chroma.Token{{Value: code}}
	if language != "" {
		if lexer := lexers.Get(language); lexer != nil {
			if lexed, err := chroma.Tokenise(chroma.Coalesce(lexer), nil, code); err == nil {
				tokens = lexed
			}
		}
	}
	left := len(code) // a lexer may add a final newline
	for _, token := range tokens {
		text := token.Value[:min(len(token.Value), left)]
		left -= len(text)
		span(b, class(token.Type), text)
	}
}

func class(t chroma.TokenType) string {
	switch {
	case t.InCategory(chroma.Keyword):
		return "keyword"
	case t.InCategory(chroma.Comment):
		return "comment"
	case t.InSubCategory(chroma.LiteralString):
		return "string"
	case t.InSubCategory(chroma.LiteralNumber):
		return "number"
	case t == chroma.NameFunction || t == chroma.NameBuiltin:
		return "call"
	}
	return ""
}

func span(b *strings.Builder, class, text string) {
	if class == "" {
		b.WriteString(html.EscapeString(text))
	} else {
		fmt.Fprintf(b, `<span class="%s">%s</span>`, class, html.EscapeString(text))
	}
}
