package plotting

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/go-echarts/go-echarts/v2/charts"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/ergodic/ergodic/dev/testenv"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

const notation = "λ₂ D₁ Δ φ ψ ρ μ₃/σ³ k′ B̂ ≤ ∞ – − ⁴ fⱼ Bₜ 10⁻⁹"

func save(t *testing.T, c *Chart, name string) []byte {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := c.Save(path); err != nil {
		t.Fatal(err)
	}
	return contents(t, path)
}

func contents(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func decode(t *testing.T, content []byte) image.Image {
	t.Helper()
	img, err := png.Decode(bytes.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	return img
}

// The PNG's bars are measured: their heights must be as their values.
func TestBarsAreToScale(t *testing.T) {
	img := decode(t, save(t, Bars(series(1, 3)).Size(300, 300), "a.PNG"))
	same(t, "size", img.Bounds().Max, "(900,900)")
	var heights []float64
	inBar := false
	for x := range 900 {
		height := 0.0
		for y := range 900 {
			if color.NRGBAModel.Convert(img.At(x, y)) == scene.RGBA(scene.Nth(0).Colour, 1) {
				height++
			}
		}
		if height > 0 && !inBar {
			heights = append(heights, height)
		}
		inBar = height > 0
	}
	if len(heights) != 2 || math.Abs(heights[1]/heights[0]-3) > 0.03 {
		t.Errorf("bars are %v dots high, want two, as 1 to 3", heights)
	}
}

// The PDF, as another program reads it, must look like the PNG.
func TestPDFMatchesPNG(t *testing.T) {
	c := Band(waves(0), "Fast", "Slow").Title(notation).Size(400, 300)
	convert := exec.Command(testenv.Tool(t, "pdftoppm"), "-r", "288", "-png")
	convert.Stdin = bytes.NewReader(save(t, c, "a.pdf"))
	out, err := convert.Output()
	if err != nil {
		t.Fatal(err)
	}
	a, b := decode(t, out), decode(t, save(t, c, "a.png"))
	same(t, "size", a.Bounds(), b.Bounds())
	const tile = 30 // dots; about a letter
	for top := 0; top < 900; top += tile {
		for left := 0; left < 1200; left += tile {
			gap := 0.0
			for i := range tile * tile {
				_, p, _, _ := a.At(left+i%tile, top+i/tile).RGBA()
				_, q, _, _ := b.At(left+i%tile, top+i/tile).RGBA()
				gap += (float64(p) - float64(q)) / 0xffff / (tile * tile)
			}
			if math.Abs(gap) > 0.05 {
				t.Fatalf("brightness differs by %.2f at (%d, %d)", gap, left, top)
			}
		}
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var picture struct {
		Title string   `xml:"title"`
		Text  []string `xml:"text"`
	}
	c := Bars(hostileTable()).Size(1500, 900).Alt(hostile).Subtitle("a\x00b\xff\uffff")
	if err := xml.Unmarshal(save(t, c, "a.svg"), &picture); err != nil {
		t.Fatal(err)
	}
	same(t, "description", picture.Title, hostile)
	same(t, "title", picture.Text[0], hostile)

	if err := xml.Unmarshal(save(t, c.Alt(notation), "a.svg"), &picture); err != nil {
		t.Fatal(err)
	}
	same(t, "description", picture.Title, notation)
}

func TestSaveReplacesWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	path, c := filepath.Join(dir, "a.png"), Lines(series(1, 2)).Size(200, 150)
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	refused := func(err error, want string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want one with %q", err, want)
		}
	}
	refused(c.Title("日本").Save(path), "has no '日'")
	refused(c.Save(filepath.Join(dir, "a.jpg")), "must end in .svg")
	if err := c.Save(filepath.Join(dir, "no", "a.svg")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("saving in a missing folder: %v", err)
	}
	same(t, "after failures", string(contents(t, path)), "old")

	if err := c.Save(path); err != nil {
		t.Fatal(err)
	}
	decode(t, contents(t, path))
	if info, _ := os.Stat(path); runtime.GOOS != "windows" {
		same(t, "permissions", info.Mode().Perm(), "-rw-------")
	}
	if err := os.Chmod(path, 0o400); err != nil {
		t.Fatal(err)
	}
	refused(c.Save(path), "read-only")
	files, _ := os.ReadDir(dir)
	same(t, "files left", len(files), 1)
}

func TestOutputIsRepeatableAndSmall(t *testing.T) {
	size := func(build func() *Chart) int {
		a, b := build(), build()
		out := a.output(a.drawing())
		if again := b.output(b.drawing()); out.HTML != again.HTML || out.SVG != again.SVG {
			t.Errorf("%s: two runs differ", a.kind)
		}
		total := 0
		for _, message := range out.Messages() {
			for _, content := range message.Data {
				total += len(content.(string))
			}
		}
		return total
	}
	notebook := 19*size(func() *Chart { return Lines(waves(0)) }) + size(func() *Chart { return Scatter(cloud(), "x", "y") }) + 3*size(sliding)
	t.Logf("20 charts and 3 sliders: %d bytes", notebook)
	if notebook > 1_000_000 {
		t.Errorf("20 charts and 3 sliders take %d bytes, which leaves too little of a 1.5 MB notebook", notebook)
	}
}

func TestEditsReachTheirOwnRenderer(t *testing.T) {
	c := Lines(waves(0)).
		EditPlot(func(p *plot.Plot) {
			p.Title.Text, p.Y.Max = "From gonum", 5000
			curve := plotter.NewFunction(func(float64) float64 { return 1000 })
			curve.Color = color.RGBA{R: 0x12, G: 0x34, B: 0x56, A: 0xff}
			p.Add(curve)
		}).
		EditECharts(func(e *charts.Line) { e.Title.Title = "From go-echarts" })
	out := c.output(c.drawing())
	for _, want := range []string{">From gonum<", ">4000<", "#123456"} {
		if !strings.Contains(out.SVG, want) {
			t.Errorf("the picture lacks %q", want)
		}
	}
	if !strings.Contains(out.HTML, "From go-echarts") || strings.Contains(out.SVG, "From go-echarts") {
		t.Error("the go-echarts edit must show in the interactive chart only")
	}
	same(t, "titles", []string{c.Plot().Title.Text, c.ECharts().Title.Title}, "[From gonum From go-echarts]")
}

// A reachable template engine makes the linker keep every exported method of
// every type, which slows each cell that draws.
func TestACellThatDrawsLinksNoTemplates(t *testing.T) {
	program := filepath.Join(t.TempDir(), "cell")
	build := exec.Command(testenv.Tool(t, "go"), "build", "-ldflags=-w", "-o", program, "./testdata/chart")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	linked := contents(t, program)
	if !bytes.Contains(linked, []byte("plotting.(*Chart).output")) {
		t.Fatal("the program's symbols cannot be read")
	}
	if bytes.Contains(linked, []byte("text/template.(*state).evalField")) {
		t.Error("text/template is linked")
	}
}
