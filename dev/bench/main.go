// Command bench times package demog beside numpy and matpopmod, in one run, on one
// thread each and on the same matrices, and checks that the answers agree. Both
// sides start from raw rates. See docs/speed.md.
package main

import (
	"flag"
	"fmt"
	"math"
	"os"
	"runtime"
	"time"

	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/display"
)

// depth is how much is asked of each model.
type depth int

const (
	vectors   depth = iota // λ, w and v
	damping                // and the damping ratio
	distances              // and Δ, D₁ and the entropy
)

type contest struct {
	name, peer string
	input      rates
	depth      depth
}

func main() {
	python := flag.String("python", "python3", "a Python with dev/bench/requirements.txt installed")
	wpp := flag.String("wpp", "", "a folder with WPP 2019; without it, model populations are used")
	table := flag.String("comadre", "", "a COMADRE table as .csv.gz, to time its matrices too")
	database := flag.String("rdata", "", "COMADRE or COMPADRE as .RData, to time it beside R's load; needs Rscript")
	rounds := flag.Int("rounds", 11, "how many times to repeat each comparison")
	study := flag.Bool("study", false, "only run the study once, and report in JSON")
	periods := flag.Int("periods", 0, "only measure so many periods of the world once, and report in JSON")
	only := flag.String("only", "", "run one comparison: matrices, study, world, split, medium, random, rdata, verbs or table")
	flag.Parse()
	n := max(1, *rounds)
	var err error
	switch {
	case *study:
		err = runStudy()
	case *periods > 0:
		err = runWorld(*wpp, *periods)
	default:
		for _, c := range []struct {
			name     string
			needsWPP bool
			run      func() error
		}{
			{"matrices", false, func() error { return comparePeers(*python, *wpp, *table, n) }},
			{"study", false, func() error { return compareStudy(n) }},
			{"world", true, func() error { return compareWorld(*python, *wpp, n) }},
			{"split", true, func() error { return timeSplit(*wpp, n) }},
			{"medium", true, func() error { return compareMedium(*python, *wpp, n) }},
			{"random", false, func() error { return compareRandom(*python, n) }},
			{"rdata", false, func() error { return compareRData(*database, n) }},
			{"verbs", false, func() error { return compareVerbs(*python, n) }},
			{"table", false, func() error { return compareReadTable(*python, n) }},
		} {
			if err == nil && (*only == c.name || *only == "" && (*wpp != "" || !c.needsWPP)) {
				err = c.run()
			}
		}
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func comparePeers(python, wpp, table string, rounds int) error {
	ten, about, err := tenGroups(wpp)
	if err != nil {
		return err
	}
	contests := []contest{
		{"λ, w and v, n = 10", "numpy", ten, vectors},
		{"with the damping ratio, n = 10", "numpy", ten, damping},
		{"with the damping ratio, n = 101", "numpy", singleYears(200), damping},
		{"with Δ, D₁ and entropy too, n = 10", "matpopmod", ten, distances},
		{"λ, w and v, 7 stages", "numpy", stages(2000, 7), vectors},
		{"λ, w and v, 300 stages", "numpy", stages(3, 300), vectors},
		{"λ, w and v, 300 stages with no zero", "numpy", kernels(3, 300), vectors},
	}
	if table != "" {
		published, err := comadre(table)
		if err != nil {
			return err
		}
		contests = append(contests, contest{fmt.Sprintf("λ, w and v, %d of COMADRE", published.count()), "numpy", published, vectors})
	}
	peer, err := startPeer(python)
	if err != nil {
		return err
	}
	defer peer.stop()
	runtime.GOMAXPROCS(1) // the garbage collector shares the one thread
	var names, peers []string
	var ours, theirs, ratios, gaps []float64
	versions := map[string]string{}
	for _, c := range contests {
		our := math.Inf(1)
		their := math.Inf(1)
		gap := 0.0
		answers := make([][]float64, c.input.count())
		for range rounds {
			reply, err := peer.solve(c.peer, c.input)
			if err != nil {
				return err
			}
			// Several passes, so that collecting the garbage is paid for.
			const passes = 10
			runtime.GC()
			start := time.Now()
			for range passes {
				c.solve(answers)
			}
			our = min(our, time.Since(start).Seconds()/passes)
			their = min(their, reply.Seconds)
			gap = worstGap(answers, reply.Answers)
			if !(gap < 1e-8) {
				return fmt.Errorf("%s: the answers differ from those of %s by %.2g", c.name, c.peer, gap)
			}
			versions[c.peer] = reply.About
		}
		each := 1e6 / float64(len(answers))
		names = append(names, c.name)
		peers = append(peers, c.peer)
		gaps = append(gaps, gap)
		ours = append(ours, our*each)
		theirs = append(theirs, their*each)
		ratios = append(ratios, their/our)
	}
	display.NewTable("Time for one model").Rows("Work", names...).Column("ergodic, µs", ours).TextColumn("Peer", peers...).
		Column("Peer, µs", theirs).Column("Ratio", ratios).Column("Largest gap", gaps).Significant(3).
		Note(fmt.Sprintf("n = 10: %s. %s; %s; %s.", about, runtime.Version(), versions["numpy"], versions["matpopmod"])).Show()
	return nil
}

// solve builds every model afresh, and writes its answers in the peers' order.
func (c contest) solve(answers [][]float64) {
	for i := range answers {
		m := c.input.model(i)
		row := append(answers[i][:0], m.Lambda())
		row = append(append(row, m.Stable().Values()...), m.ReproductiveValue().Values()...)
		if c.depth >= damping {
			row = append(row, m.DampingRatio())
		}
		if c.depth >= distances {
			p := demog.Must(m.With(c.input.counts[i]))
			row = append(row, p.KeyfitzDelta(), p.CohenD1(), m.Entropy())
		}
		answers[i] = row
	}
}

// worstGap is relative for numbers above 1, and absolute for the rest.
func worstGap(ours, theirs [][]float64) float64 {
	gap := 0.0
	for i, row := range ours {
		for j, x := range row {
			gap = max(gap, math.Abs(x-theirs[i][j])/max(1, math.Abs(x)))
		}
	}
	return gap
}
