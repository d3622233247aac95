package nbhtml

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/ergodic/ergodic/cmd/ergodic/internal/webassets"
	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/dev/testenv/browser"
	"github.com/ergodic/ergodic/dev/testenv/runtest"
	"github.com/ergodic/ergodic/kernel/headless"
	"github.com/ergodic/ergodic/kernel/notebook"
)

// numbers returns n whole numbers from first on, as text. The test looks for such numbers on the paper.
func numbers(first, n int) []string {
	list := make([]string, n)
	for i := range list {
		list[i] = strconv.Itoa(first + i)
	}
	return list
}

// tooWide returns an executed notebook, every part of which is too wide for paper or is folded.
func tooWide(t *testing.T) *notebook.Notebook {
	runtest.NeedPipes(t)
	nb := runtest.Notebook(
		"# Wide\n\n$$"+strings.Join(numbers(1500, 40), " + ")+"$$\n\n"+
			`$$\begin{pmatrix}`+strings.Join(numbers(1100, 30), " & ")+`\end{pmatrix}$$`+"\n\n"+
			"|"+strings.Join(numbers(1200, 25), "|")+"|\n"+strings.Repeat("|-", 25)+"|\n\n"+
			"<details><summary>Solution</summary>\n\nIt is 1300.\n\n</details>",
		`func wide(first, rows, columns int) *display.Table {
			table := display.NewTable("Wide").Rows("Place", slices.Repeat([]string{"Graz"}, rows)...)
			for j := range columns {
				values := plotting.Range(float64(first+j*rows), float64(first+(j+1)*rows-1), 1)
				table = table.Column(fmt.Sprintf("Measurement %c", 'A'+j), values)
			}
			return table
		}`,
		"%%\n// "+strings.Repeat("w", 150)+" 1400\n"+`
		fmt.Println(strings.Repeat("w", 150), 2*800)
		wide(2000, 60, 9).Show()
		wide(3000, 2, 20).Show()
		wide(4000, 2, 20).Folded().Show()
		line := func(from float64) *plotting.Chart {
			return plotting.Lines(display.Tabulate("Step", plotting.Range(from, from+1e3, 100), "Size", math.Sqrt))
		}
		line(5e3).Size(1400, 250).Show()
		plotting.Panels(line(0), line(7e3)).Size(1400, 250).Show()`)
	failures, err := headless.Run(t.Context(), nb, headless.Options{Dir: t.TempDir(), Library: testenv.Root(t)})
	runtest.Must(t, err)
	if len(failures) > 0 {
		t.Fatal(failures[0].Report())
	}
	return nb
}

// printed opens the notebook's page in a wide window, waits for its live charts, and prints it on A4.
func printed(t *testing.T, nb *notebook.Notebook, charts int) []byte {
	echarts, err := webassets.ECharts.Files(t.Context(), nil)
	if err != nil {
		testenv.Missing(t, err.Error())
	}
	site := &Site{KaTeX: katexFiles(t), ECharts: echarts}
	tree := site.Assets()
	tree["page.html"], _, err = site.Page(t.Context(), nb, "", "")
	runtest.Must(t, err)
	dir := t.TempDir()
	runtest.Must(t, tree.Write(dir))
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	defer server.Close()

	ctx := browser.Start(t)
	runtest.Must(t, chromedp.Do(ctx, chromedp.EmulateViewport(1400, 900), chromedp.Navigate(server.URL+"/page.html")))
	ready := fmt.Sprintf(`document.querySelectorAll("[data-state=live]").length == %d`, charts)
	_, err = chromedp.Run(ctx, chromedp.Poll[bool](ready))
	runtest.Must(t, err)
	pdf, err := chromedp.Call(ctx, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: 8.27, PaperHeight: 11.69})
	runtest.Must(t, err)
	if errs := browser.Errors(ctx); len(errs) > 0 {
		t.Errorf("the console has %q", errs)
	}
	return pdf.Data
}

// word matches a word in the output of pdftotext -bbox: its top, its right edge, its bottom and its text.
var word = regexp.MustCompile(`yMin="([\d.]+)" xMax="([\d.]+)" yMax="([\d.]+)">([^<]*)</word>`)

// wordsOn returns the height, in points, of each word that lies within the margins of a PDF.
func wordsOn(t *testing.T, pdf []byte) map[string]float64 {
	const rightMargin = (8.27 - 0.39) * 72
	read := exec.Command(testenv.Tool(t, "pdftotext"), "-bbox", "-", "-")
	read.Stdin = bytes.NewReader(pdf)
	boxes, err := read.Output()
	runtest.Must(t, err)
	heights := map[string]float64{}
	for _, found := range word.FindAllStringSubmatch(string(boxes), -1) {
		var top, right, bottom float64
		_, err := fmt.Sscan(strings.Join(found[1:4], " "), &top, &right, &bottom)
		runtest.Must(t, err)
		if right <= rightMargin {
			heights[strings.Trim(found[4], ".+()")] = bottom - top
		}
	}
	return heights
}

func TestAPagePrintsWithNothingCutOff(t *testing.T) {
	testenv.Slow(t)
	pdf := printed(t, tooWide(t), 2)
	if dir := os.Getenv("ERGODIC_SCREENSHOTS"); dir != "" {
		runtest.Must(t, os.WriteFile(filepath.Join(dir, t.Name()+".pdf"), pdf, 0o644))
	}
	heights := wordsOn(t, pdf)
	for _, part := range []struct {
		name  string
		words []string
		least float64 // height, in points
	}{
		{"a long formula", numbers(1500, 40), 8},
		{"a wide matrix", numbers(1100, 30), 3},
		{"a table in the prose", numbers(1200, 25), 7},
		{"folded prose", []string{"1300"}, 10},
		{"a long line of code", []string{"1400"}, 9},
		{"a long printed line", []string{"1600"}, 9},
		{"a long table of nine columns", numbers(2000, 9*60), 7},
		{"a table of 20 columns", numbers(3000, 2*20), 7},
		{"a folded table", numbers(4000, 2*20), 7},
		{"the last tick of a wide chart", []string{"6000"}, 7},
		{"the last tick of two panels", []string{"8000"}, 7},
	} {
		for _, want := range part.words {
			if heights[want] < part.least {
				t.Errorf("%s: %s is cut off or too small: it is %.1f points high", part.name, want, heights[want])
				break
			}
		}
	}
}
