package demog

import (
	"fmt"
	"math"

	"github.com/ergodic/ergodic/internal/refusal"
)

const (
	maxLeslieSize  = 5000
	maxGeneralSize = 1200
	maxSteps       = 1_000_000
	maxCells       = 50_000_000
)

// A Refusal says why the library will not do what was asked: the data is bad, an argument is wrong, or
// the question has no answer for this model. It is the one error type of demog, datasets, plotting and display.
// Constructors and readers return a *Refusal, and all else panics with one, which [Try] recovers.
//
// Its field Reason is one plain sentence, and its field Package is the name of the package that refused, or "".
type Refusal = refusal.Error

// Try calls f, and returns the [Refusal] that stops it, or nil. Any other panic is a fault, and goes on.
//
//	err := demog.Try(func() { momentum = women.Momentum() })
func Try(f func()) error {
	if refused := refusal.Catch(f); refused != nil {
		return refused
	}
	return nil
}

// Must returns the value, or panics with the error as a [Refusal]. It lets a notebook keep a
// constructor's result in one package-level variable.
func Must[T any](value T, err error) T {
	check(err)
	return value
}

// check refuses with an error, if there is one.
func check(err error) {
	if err != nil {
		panic(refusal.Wrap(err))
	}
}

// problem returns a refusal, for a constructor to return.
func problem(format string, args ...any) error { return refusal.New("demog", format, args...) }

func refuse(format string, args ...any) { panic(problem(format, args...)) }

// need refuses with a reason, if there is one.
func need(whyNot string) {
	if whyNot != "" {
		refuse("%s", whyNot)
	}
}

// answer returns the result of a numerical method, or refuses with its error.
func answer[T any](value T, err error) T {
	if err != nil {
		refuse("%v", err)
	}
	return value
}

// attempt calls f, and returns the reason of a refusal that stops it, or "".
func attempt(f func()) (reason string) {
	if refused := refusal.Catch(f); refused != nil {
		return refused.Reason
	}
	return ""
}

// usable reports whether x is finite and not negative.
func usable(x float64) bool { return x >= 0 && x <= math.MaxFloat64 }

// fault says why x is not usable.
func fault(x float64) string {
	switch {
	case math.IsNaN(x):
		return "is missing (NaN)"
	case math.IsInf(x, 0):
		return "is infinite"
	}
	return fmt.Sprintf("is negative (%v)", x)
}

func checkFactor(what string, x float64) {
	if !usable(x) {
		refuse("%s %s", what, fault(x))
	}
}

// checkSteps refuses a number of steps that is negative, or too many to store for n groups.
func checkSteps(steps, n int) {
	if steps < 0 {
		refuse("the number of steps is negative (%d)", steps)
	}
	if most := min(maxSteps, maxCells/max(n, 1)); steps > most {
		refuse("%d steps are too many: the limit here is %d", steps, most)
	}
}

func checkFinite(what string, x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		refuse("%s %s", what, fault(x))
	}
}
