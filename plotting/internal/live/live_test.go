package live

import (
	"strings"
	"testing"
)

func TestPackWritesASharedColumnOnce(t *testing.T) {
	a := [][]int{{1985, 1}, {1990, 2}, {1995, 3}, {2000, 4}}
	b := [][]int{{1985, 5}, {1990, 6}, {1995, 7}, {2000, 8}}
	got, err := pack(map[string]any{"a": a, "b": b, "c": "</script>"})
	want := `[[1985,1990,1995,2000],{"a":{"@t":[{"@":0},[1,2,3,4]]},"b":{"@t":[{"@":0},[5,6,7,8]]},"c":"\u003c/script\u003e"}]`
	if got != want || err != nil {
		t.Errorf("pack = %s, %v\nwant   %s", got, err, want)
	}
}

func TestRoundingKeepsWhatDiffers(t *testing.T) {
	for _, c := range []struct{ a, b, want float64 }{{0, 1.0 / 3, 0.333333}, {1, 1.00000002, 1.00000002}, {0, 12345678.9, 12345679}} {
		if got := rounded([]float64{c.a, c.b})[1]; got != c.want {
			t.Errorf("%v beside %v became %v, want %v", c.b, c.a, got, c.want)
		}
	}
}

func TestScriptCannotEndItsElement(t *testing.T) {
	for name, js := range map[string]string{
		"chart.js":  compact(script),
		"borrow.js": compact(borrowScript),
		"an output": Output{HTML: "<script></script><!-- -->"}.script(),
	} {
		if strings.Contains(js, "</") || strings.Contains(js, "<!--") {
			t.Errorf("%s holds text that is special inside a script element", name)
		}
	}
}
