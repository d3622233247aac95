package source

import (
	"strings"
	"testing"

	"github.com/ergodic/ergodic/kernel/internal/gonb"
)

var kinds = map[string]struct {
	text     string
	isPlain  bool
	commands int
}{
	"a statement":                {"x := 1", true, 0},
	"a bare value after a var":   {"var x = 1\nx", true, 0},
	"a function literal, called": {"func() {}()", true, 0},
	"a command and a statement":  {"!ls \\\n -l\nf()", true, 1},
	"a % in a raw string":        {"x := `\n%%\n`", true, 0},
	"a name that starts package": {"packages := 1", true, 0},
	"only declarations":          {"var x = 1\nfunc (T) f() {}\nconst c = 2", false, 0},
	"a comment":                  {"// nothing", false, 0},
	"below %%":                   {"%%\r\nx := 1", false, 1},
	"its own main":               {"func main() { x := 1 }\nx", false, 0},
	"a script":                   {"%%bash\nls -l\n%ls", false, 1},
	"a command with no name":     {"% \n! ", false, 0},
}

func TestWhichCellsArePlain(t *testing.T) {
	for name, want := range kinds {
		if c := Read(1, want.text); c.IsPlain != want.isPlain || len(c.Commands) != want.commands {
			t.Errorf("%s: plain is %v, with the commands %+v", name, c.IsPlain, c.Commands)
		}
	}
}

func TestAPlaceIsFoundInItsLayer(t *testing.T) {
	c := Read(1, "!ls\nfunc f() { é.La }\nus.To")
	for _, place := range []struct {
		line, column int
		before       string
		isInMain     bool
	}{{1, 16, "é.La", false}, {2, 5, "us.To", true}} {
		code, at, ok := c.At(place.line, place.column)
		if !ok || !strings.HasSuffix(code[:at], place.before) || strings.Contains(code[:at], "func main") != place.isInMain {
			t.Errorf("%+v is after %q", place, code[:at])
		}
	}
	if _, _, ok := c.At(0, 1); ok {
		t.Error("a command was taken for Go")
	}
}

func FuzzCell(f *testing.F) {
	for _, kind := range kinds {
		f.Add(kind.text)
	}
	f.Add("% \n!\\\n%\"\n%exec\n%%\\")
	f.Add("const a, b = 1, 2\nconst b = 3\nvar c, _ = f()\nimport \"os\"\nc")
	f.Fuzz(func(t *testing.T, text string) {
		c := Read(1, text)
		_, _, _ = c.AddTo(gonb.Declarations{})
		for i, line := range c.Lines {
			for column := range len(line) + 1 {
				if code, at, ok := c.At(i, column); ok {
					gonb.InspectRequest(code, at)
				}
			}
		}
		if c.code != "" && strings.Count(strings.TrimSuffix(c.code, "\n}"), "\n") > len(c.Lines)-1 {
			t.Errorf("the Go has more lines than the cell:\n%s", c.code)
		}
	})
}
