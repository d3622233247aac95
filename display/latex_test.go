package display

import (
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
)

// pdfLaTeX stops at a character that it does not know, and any text in package demog may reach a table.
func TestLaTeXSpellsEverySymbolOfTheLibrary(t *testing.T) {
	if got, want := escapeLaTeX("ln λₛ, e⁻ᵏᵐ"), `ln $\lambda${}$_s$, e$^-${}$^k${}$^m$`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	files, err := filepath.Glob("../demog/*.go")
	if err != nil || len(files) == 0 {
		t.Fatal("no files:", err)
	}
	for _, name := range files {
		source, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		var s scanner.Scanner
		s.Init(token.NewFileSet().AddFile(name, -1, len(source)), source, nil, 0)
		for _, kind, text := s.Scan(); kind != token.EOF && !strings.HasSuffix(name, "_test.go"); _, kind, text = s.Scan() {
			if strings.ContainsFunc(escapeLaTeX(text), func(r rune) bool { return r > unicode.MaxLatin1 && r != '…' }) {
				t.Errorf("%s has %s", name, text)
			}
		}
	}
}
