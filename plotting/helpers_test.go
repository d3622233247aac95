package plotting

import (
	"fmt"
	"math"

	"github.com/ergodic/ergodic/display"
	"github.com/ergodic/ergodic/internal/seq"
	"github.com/ergodic/ergodic/plotting/internal/scene"
)

// waves is a table of two series over 41 years.
func waves(phase float64) *display.Table {
	wave := func(name string, decay float64) *display.Table {
		return display.Tabulate("Year", Range(1985, 2185, 5), name, func(year float64) float64 {
			return 100 * math.Exp((1985-year)/decay) * (1.5 + math.Cos(year/9+phase))
		})
	}
	return wave("Fast", 20).Join(wave("Slow", 60)).Unit("Percent")
}

func series(values ...float64) *display.Table {
	return display.NewTable("Series").Index("Step", seq.Spaced(0, 1, len(values))).Column("v", values)
}

func countries() *display.Table {
	return display.NewTable("Countries").Rows("Country", "Togo", "Japan", "Austria").
		Column("NRR", []float64{2.14, 0.92, 0.7}).Column("Entropy", []float64{1.8, 1.2, 1.4})
}

// cloud has as many rows as the UN's World Population Prospects has populations.
func cloud() *display.Table {
	var names []string
	var x, y []float64
	for i := range 2814 {
		names = append(names, fmt.Sprintf("Country %d, %d", i/14, 1950+i%14*5))
		x, y = append(x, math.Sin(float64(i))), append(y, math.Cos(float64(i*i)))
	}
	return display.NewTable("Cloud").Rows("Population", names...).Column("x", x).Column("y", y)
}

func sliding() *Chart {
	return Slider("Phase", Range(0, 4, 0.1), func(v float64) *Chart { return Lines(waves(v)) })
}

// hostile holds what HTML, go-echarts and ECharts would each take for code.
const hostile = `</script><img src=x onerror="window.hacked=1"><!-- __f__ {a} {b|c} {c0} $x$ &lt;`

func hostileTable() *display.Table {
	return display.NewTable(hostile).Rows(hostile, hostile, "b").Unit(hostile).
		Column(hostile, []float64{1, 2}).Column("__f__window.hacked=1__f__", []float64{2, 1})
}

func (c *Chart) still() scene.Figure { return c.drawing().still }

func (c *Chart) first() scene.Panel { return c.still().Panels[0] }

func legend(h scene.Heading) (names []string) {
	for _, key := range h.Legend {
		names = append(names, key.Name)
	}
	return names
}
