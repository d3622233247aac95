package demog

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// This file follows a gap until it has faded, however long that takes.

const (
	plainBudget = 1e9 // multiplications spent on stepping, which is a few seconds
	leapSize    = 150 // the most groups for which leaping by matrix powers is quick
)

// stepCost is the number of multiplications in a step.
func (m *Model) stepCost() float64 {
	if m.general != nil {
		return float64(m.n*m.n)/4 + 8
	}
	return float64(m.n) + 8
}

// slowestRatio returns the modulus, over λ, of the slowest wave that does fade. Unlike the damping ratio, it counts the open group.
func (m *Model) slowestRatio() float64 {
	moduli := fill(len(m.roots().others), func(i int) float64 { return cmplx.Abs(m.roots().others[i]) })
	slices.Sort(moduli)
	ratio := 0.0
	if fading := len(moduli) - (m.Period() - 1); fading > 0 {
		ratio = moduli[fading-1]
	}
	if m.general == nil {
		ratio = max(ratio, m.info.stay/m.lambda)
	}
	return min(ratio, 1-epsilon)
}

// phases returns the place in the cycle of each core group.
func (m *Model) phases() []int {
	if m.general != nil {
		return m.general.phase
	}
	period := m.Period()
	return fill(m.fertile, func(j int) int { return j % period })
}

// cycles reports whether a gap persists. In a periodic model reproductive value
// passes from one phase to the next unchanged, so the gap fades exactly when no
// phase holds more of that value than it should.
func (m *Model) cycles(gap []float64) bool {
	period := m.Period()
	if period == 1 {
		return false
	}
	gap, step := slices.Clone(gap), m.gapStepper()
	value := func() (all float64) {
		for j, x := range gap {
			all += m.v[j] * math.Abs(x)
		}
		return all
	}
	start := value()
	core, phases := m.core(), m.phases()
	for spent := 0.0; spent < plainBudget; spent += m.stepCost() {
		inside, excess := 0.0, make([]float64, period)
		for i, j := range core {
			inside += m.v[j] * math.Abs(gap[j])
			excess[phases[i]] += m.v[j] * gap[j]
		}
		// Value outside the core has yet to choose its phase.
		if value()-inside <= 1e-13*start {
			return floats.Norm(excess, 1) > 1e-12*max(start, m.overlap())
		}
		step(gap)
	}
	return true
}

// sumAbsolute returns the sum over all steps of the size of each entry of a gap that fades.
func (m *Model) sumAbsolute(gap []float64) []float64 {
	sum := make([]float64, m.n)
	vw, step := m.overlap(), m.gapStepper()
	if period := m.Period(); period > 1 {
		step = m.withoutCycle(step)
	}
	fade := 1 / (1 - m.slowestRatio())
	// The tail is about the present gap times the steps it takes to fade. A gap in a
	// group of high value can still grow, so the gap is also measured by value.
	done := func(gap []float64, tolerance float64) bool {
		size := 0.0
		for j, x := range gap {
			size += math.Abs(x) * max(1, m.v[j]/vw)
		}
		return size*(float64(m.n)+fade) <= tolerance*floats.Sum(sum)
	}
	steps := plainBudget / m.stepCost()
	leap := m.n <= leapSize && m.Period() == 1 && 30*fade > min(steps, 2e7)
	if leap {
		steps = 20_000 // enough for the quick waves to die
	} else if 10*fade > steps {
		steps = float64(4 * m.n) // only a gap with no slow wave in it can be summed
	}
	for t := 0; float64(t) < steps; t++ {
		if t%16 == 0 && done(gap, 1e-12) {
			return sum
		}
		for j, x := range gap {
			sum[j] += math.Abs(x)
		}
		step(gap)
	}
	if !done(gap, 1e-6) && (!leap || fade > 1e10 || !m.sumByLeaps(sum, gap, done)) {
		refuse("the gaps fade too slowly to be summed: they take about %.3g steps to halve", fade*math.Ln2)
	}
	return sum
}

// withoutCycle keeps rounding error from starting a cycle in a gap that has none.
func (m *Model) withoutCycle(step func([]float64)) func([]float64) {
	core, phases, period := m.core(), m.phases(), m.Period()
	share := m.overlap() / float64(period)
	excess := make([]float64, period)
	return func(gap []float64) {
		step(gap)
		clear(excess)
		for i, j := range core {
			excess[phases[i]] += m.v[j] * gap[j]
		}
		if floats.Norm(excess, 1) < 1e-11*share {
			for i, j := range core {
				gap[j] -= excess[phases[i]] / share * m.w[j]
			}
		}
	}
}

// sumByLeaps adds the rest of the sum for a gap that nearly repeats every few
// steps. Seen at that stride, each entry changes slowly, and while it keeps its
// sign its sizes sum to the size of its sum, which a matrix gives for 2ᵏ strides at once.
func (m *Model) sumByLeaps(sum, gap []float64, done func([]float64, float64) bool) bool {
	step := m.gapStepper()
	stride, best := 0, math.Inf(1)
	later := slices.Clone(gap)
	for d := 1; d <= 2*m.n; d++ {
		step(later)
		if change := floats.Distance(later, gap, 1) / float64(d); change < best/2 {
			stride, best = d, change
		}
	}
	fading := m.fading()
	powers, sums := []Matrix{fading.Power(stride)}, []Matrix{fading.Power(0)}
	for k := range 40 {
		sums = append(sums, sums[k].Plus(powers[k].Times(sums[k])))
		powers = append(powers, powers[k].Times(powers[k]))
	}
	spent := 0.0
	times := func(a Matrix, x []float64) []float64 {
		spent += float64(m.n*m.n)/4 + 50
		return multiply(a.dense, x)
	}
	var add func(from, to []float64, k int)
	add = func(from, to []float64, k int) {
		crossing := 0.0
		for j := range from {
			if from[j]*to[j] < 0 {
				crossing += min(math.Abs(from[j]), math.Abs(to[j]))
			}
		}
		if k > 0 && math.Ldexp(crossing, k) > 1e-10*floats.Sum(sum) {
			middle := times(powers[k-1], from)
			add(from, middle, k-1)
			add(middle, to, k-1)
			return
		}
		for j, x := range times(sums[k], from) {
			sum[j] += math.Abs(x)
		}
	}
	for range stride {
		for x, k := slices.Clone(gap), 0; !done(x, 1e-9); {
			if spent > plainBudget {
				return false
			}
			// The leap doubles only while the gap changes by under 1% across it.
			next := times(powers[k], x)
			change := floats.Distance(next, x, 1) / floats.Norm(x, 1)
			if change > 0.01 && k > 0 {
				k--
				continue
			}
			add(x, next, k)
			if x = next; change < 0.004 && k < len(powers)-1 {
				k++
			}
		}
		step(gap)
	}
	return true
}

// TimeToConverge returns the years until every age group is within a share of its
// stable equivalent (0.01 is 1%). The largest such gap never grows, so the
// population stays that close ever after. It is +Inf if a larger cycle persists.
func (p *Population) TimeToConverge(within float64) float64 {
	if !(within >= 1e-12) || math.IsInf(within, 1) {
		refuse("the tolerance must be a finite share of 1e-12 or more, such as 0.01, not %v", within)
	}
	m := p.model
	gap, star, step := p.gap(), p.equivalent(), m.gapStepper()
	p.needPrecise(m.n)
	// A group with no stable share can only fade, and is measured against the whole.
	total := floats.Sum(star)
	near := func(gap []float64) bool {
		for j, x := range gap {
			if math.Abs(x) > within*star[j] && (star[j] > 0 || math.Abs(x) > within*total) {
				return false
			}
		}
		return true
	}
	fade := 1 / (1 - m.slowestRatio())
	steps, canLeap := plainBudget/m.stepCost(), m.n <= leapSize
	if canLeap {
		steps = 20_000
	}
	horizon := math.Inf(1) // by when all that can fade has faded
	if m.Period() > 1 {
		horizon = 2*float64(m.n) + 40*fade*float64(m.n)
	}
	t := 0.0
	for ; t < steps && t <= horizon; t++ {
		if near(gap) {
			return t * m.Ages().Width()
		}
		step(gap)
	}
	if t > horizon {
		return math.Inf(1)
	}
	if canLeap && fade < 1e12 {
		return (t + m.leapsUntil(gap, min(horizon, 1e3*fade+1e3), near)) * m.Ages().Width()
	}
	refuse("the gaps fade too slowly to be followed: the population needs more than %.3g steps", t)
	return 0
}

// leapsUntil returns the first step at which a gap is near, by doubling and then halving, or +Inf if that is beyond the horizon.
func (m *Model) leapsUntil(gap []float64, horizon float64, near func([]float64) bool) float64 {
	if near(gap) {
		return 0
	}
	powers := []*mat.Dense{m.fading().dense}
	for k := 0; !near(multiply(powers[k], gap)); k++ {
		if math.Ldexp(1, k) > horizon {
			return math.Inf(1)
		}
		var square mat.Dense
		square.Mul(powers[k], powers[k])
		powers = append(powers, &square)
	}
	t := 0.0
	for k := len(powers) - 2; k >= 0; k-- {
		if next := multiply(powers[k], gap); !near(next) {
			t, gap = t+math.Ldexp(1, k), next
		}
	}
	return t + 1
}
