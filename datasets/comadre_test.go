package datasets_test

import (
	"compress/gzip"
	"encoding/csv"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
	"github.com/ergodic/ergodic/dev/testenv"
)

// matrixIn reads a matrix in COMADRE's string form, or returns nil if it has NA.
func matrixIn(text string) *mat.Dense {
	var entries []float64
	for word := range strings.FieldsSeq(strings.Trim(text, "[]")) {
		x, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(x) {
			return nil
		}
		entries = append(entries, x)
	}
	n := int(math.Sqrt(float64(len(entries))))
	return mat.NewDense(n, n, entries)
}

// moduli returns the sizes of gonum's eigenvalues, largest first.
func moduli(a mat.Matrix) []float64 {
	var eigen mat.Eigen
	eigen.Factorize(a, mat.EigenNone)
	var sizes []float64
	for _, z := range eigen.Values(nil) {
		sizes = append(sizes, cmplx.Abs(z))
	}
	slices.Sort(sizes)
	slices.Reverse(sizes)
	return sizes
}

// refusalOf returns the sentence that f panics with, or "".
func refusalOf(f func()) (sentence string) {
	defer func() {
		if r := recover(); r != nil {
			sentence = fmt.Sprint(r)
		}
	}()
	f()
	return ""
}

func TestAllOfCOMADRE(t *testing.T) {
	file := must(os.Open(testenv.Shared(t, "data", "comadre-3.0.1.csv.gz")))(t)
	defer file.Close()
	rows := must(csv.NewReader(must(gzip.NewReader(file))(t)).ReadAll())(t)
	outcomes := map[string]int{}
	for _, row := range rows[1:] {
		m, err := datasets.Paste("MatrixID,matA,matF,matC\n" + strings.Join([]string{row[0], row[5], row[7], row[8]}, ",")).Model()
		a := matrixIn(row[5])
		check := func(what string, holds bool) {
			if !holds {
				t.Errorf("%s: %s does not hold (%v)", row[0], what, err)
			}
		}
		switch {
		case a == nil:
			outcomes["has NA"]++
			check("the refusal of NA", err != nil && strings.Contains(err.Error(), "row"))
		case err != nil:
			outcomes["dies out"]++
			var power mat.Dense
			power.Pow(a, a.RawMatrix().Rows)
			check("that everyone dies out", mat.Max(&power) == 0 && strings.Contains(err.Error(), "fertile age"))
		default:
			outcomes[checkRoots(m, a, check)]++
			outcomes[checkNRR(m, a, matrixIn(row[7]), matrixIn(row[8]), check)]++
			if want, known := map[string]float64{"COMADRE-37": 0.044494, "COMADRE-183": 1.36}[row[0]]; known {
				check("the NRR of an independent computation", math.Abs(m.NRR()-want) < 5e-7)
			}
		}
	}
	if t.Log(outcomes); len(rows) != 2278 || outcomes["λ, w, v and λ₂"] < 1900 || outcomes["a finite NRR"] < 1700 {
		t.Error("too few matrices were solved")
	}
}

func checkRoots(m *demog.Model, a *mat.Dense, check func(string, bool)) (outcome string) {
	n, lambda, sizes := m.Size(), m.Lambda(), moduli(a)
	notes, corner := notesOf(m), a.At(n-1, n-1)
	switch {
	case strings.Contains(notes, "the open group keeps"):
		check("that the open group outlasts the rest", corner >= lambda && slices.ContainsFunc(sizes, func(x float64) bool { return math.Abs(x/lambda-1) < 1e-7 }))
		return "an open group that outlasts the rest"
	case !m.HasStable():
		check("that λ is repeated", math.Abs(sizes[0]/lambda-1) < 1e-7 && math.Abs(sizes[1]/lambda-1) < 1e-7 && strings.Contains(notes, "same rate"))
		return "λ twice"
	}
	w, v := mat.NewVecDense(n, m.Stable().Values()), mat.NewVecDense(n, m.ReproductiveValue().Values())
	for j := range n {
		check("Aw = λw", math.Abs(mat.Dot(a.RowView(j), w)-lambda*w.AtVec(j)) <= 1e-13*lambda*w.AtVec(j))
		check("vA = λv", math.Abs(mat.Dot(a.ColView(j), v)-lambda*v.AtVec(j)) <= 1e-13*lambda*v.AtVec(j))
	}
	check("that λ is the largest root", math.Abs(sizes[0]/lambda-1) < 1e-9 && math.Abs(mat.Sum(w)-1) < 1e-14)

	// The sums of the roots' powers are the traces of the matrix's, which fixes them all.
	roots, power := m.Roots().Values(), mat.DenseCopyOf(a)
	for k := 1; k <= n; k++ {
		sum := 0i
		for _, z := range roots {
			sum += cmplx.Pow(z/complex(lambda, 0), complex(float64(k), 0))
		}
		check(fmt.Sprint("the trace of power ", k), cmplx.Abs(sum-complex(power.Trace()/math.Pow(lambda, float64(k)), 0)) < 1e-8)
		power.Mul(power, a)
	}
	if m.IsLeslie() && a.At(0, n-1) == 0 { // λ₂ is that of the reproductive ages
		sizes = moduli(m.Reproductive().Matrix())
	}
	second := append(sizes, 0)[1] / lambda
	check("gonum's λ₂, where that is well above its rounding error", math.Abs(1/m.DampingRatio()-second) < 1e-6 || second < math.Pow(1e-14, 1/float64(n)) && 1/m.DampingRatio() < second)
	return "λ, w, v and λ₂"
}

func checkNRR(m *demog.Model, a, f, clones *mat.Dense, check func(string, bool)) (outcome string) {
	var nrr float64
	var u, replaced mat.Dense
	refused := refusalOf(func() { nrr = m.NRR() })
	if f != nil && clones != nil {
		f.Add(f, clones)
		u.Sub(a, f)
	}
	if u.IsEmpty() || mat.Min(&u) < -1e-9 {
		check("a note on the births", strings.Contains(notesOf(m), "births") && (refused == "") == (m.IsLeslie() || mat.Max(a.RowView(0)) == 0 && refused == ""))
		return "births not known"
	}
	// With births divided by the NRR, the groups that they renew neither grow nor shrink.
	grows := func(factor float64) float64 {
		replaced.Scale(factor, f)
		replaced.Add(&replaced, &u)
		return moduli(&replaced)[0]
	}
	switch idle := moduli(&u)[0]; {
	case refused != "":
		check(refused, false)
	case math.IsInf(nrr, 1):
		check("that some never die, and that their births matter", idle > 1-1e-9 && grows(1) > grows(0.5))
		return "an infinite NRR"
	case nrr == 0:
		check("that births do not change λ", math.Abs(grows(1000)-idle) < 1e-7)
		return "an NRR of 0"
	default:
		check("λ = 1 at replacement", math.Abs(grows(1/nrr)-max(1, idle)) < 1e-7 && (idle > 1-1e-9 || grows(1.01/nrr) > 1))
	}
	return "a finite NRR"
}

func TestBirthsInCOMADRE(t *testing.T) {
	const a = "[0.1 0 1 0.3 0.2 0.8 0 0.4 0.7]"
	clonal := must(datasets.Paste("matA,matF,matC\n" + a + ",[0 0 1 0 0 0 0 0 0],[0 0 0 0 0 0.8 0 0 0]").Model())(t)
	wantNear(t, "NRR", []float64{clonal.NRR()}, []float64{17.0 / 9}, 1e-14)
	wantPhrases(t, notesOf(clonal), "lones (matC) are counted as births")

	twice := must(datasets.Paste("matA,matU,matF\n" + a + ",[0.1 0 0 0.3 0.2 0 0 0.4 0.7]," + a).Model())(t)
	wantPhrases(t, notesOf(twice), "matU and the births add up to more than matA")
	if twice.KnowsBirths() {
		t.Error("survival is taken for births")
	}

	excess := must(datasets.Paste("matA,matF\n" + a + ",[0 0 2 0 0 0 0 0 0]").Model())(t)
	wantNear(t, "λ", []float64{excess.Lambda()}, moduli(matrixIn(a))[:1], 1e-14)
	wantPhrases(t, excess.String(), "row 1, column 3, matF (2) is more than matA", "Net reproduction rate, ")
}
