package main

import (
	"compress/gzip"
	"encoding/csv"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ergodic/ergodic/datasets"
	"github.com/ergodic/ergodic/demog"
)

// rates is the raw input of a benchmark: a row for each model.
type rates struct {
	births, survival, counts [][]float64
	matrices                 [][]float64 // in their place, whole matrices by rising size
}

func (r *rates) count() int { return len(r.births) + len(r.matrices) }

func (r *rates) model(i int) *demog.Model {
	if r.matrices != nil {
		return demog.Must(demog.NewModel(square(r.matrices[i])))
	}
	return demog.Must(demog.NewLeslie(r.births[i], r.survival[i]))
}

func (r *rates) add(m *demog.Model, counts []float64) {
	r.births = append(r.births, m.Births().Values())
	r.survival = append(r.survival, m.Survival().Values()[:m.Size()-1])
	r.counts = append(r.counts, counts)
}

// tenGroups returns the populations of WPP 2019 if there is a folder, and otherwise as many model ones.
func tenGroups(folder string) (r rates, about string, err error) {
	if folder != "" {
		world, err := datasets.UN().Folder(folder).EachPlaceAndYear()
		for _, whole := range world.Populations() {
			p := whole.Below(50)
			r.add(p.Model(), p.Counts().Values())
		}
		return r, "the populations of WPP 2019", err
	}
	random := rand.New(rand.NewPCG(1, 0))
	for _, m := range datasets.DrawModels(2814, demog.Random{Seed: 1}).Models() {
		counts := m.Stable().Values()
		for j := range counts {
			counts[j] *= 0.5 + random.Float64()
		}
		r.add(m, counts)
	}
	return r, "model populations", nil
}

// singleYears returns models of ages 0 to 100: Siler mortality, and Brass fertility that ends between 47 and 53.
func singleYears(count int) rates {
	var r rates
	random := rand.New(rand.NewPCG(2, 0))
	for range count {
		ages := make([]float64, 101)
		mx := make([]float64, 101)
		level := math.Exp(3 * random.Float64())
		for x := range ages {
			ages[x] = float64(x)
			mx[x] = level*(0.005*math.Exp(-1.2*ages[x])+0.0003) + 2e-5*math.Exp(0.1*ages[x])
		}
		table := demog.Must(demog.LifeTableFromRates(ages, mx, demog.WithClosedEnd()))
		fertility := demog.BrassFertility(table.Ages(), 1.2+6*random.Float64(), 14+6*random.Float64(), 33)
		r.add(demog.Must(table.Leslie(fertility.Values(), 1.05)), nil)
	}
	return r
}

// stages returns life cycles in which a stage keeps some members, passes some on, and now and then sends some back.
func stages(count, n int) (r rates) {
	random := rand.New(rand.NewPCG(3, uint64(n)))
	for range count {
		a := mat.NewDense(n, n, nil)
		for j := range n {
			survival := 1 - random.Float64()*min(0.7, 5/float64(n))
			grows := 0.3 + 0.5*random.Float64()
			a.Set(j, j, survival*(1-grows))
			if j < n-1 {
				a.Set(j+1, j, survival*grows)
			}
			if j > 1 && random.IntN(4) == 0 {
				a.Set(j, j, 0.8*survival*(1-grows))
				a.Set(j-1, j, 0.2*survival*(1-grows))
			}
			if j >= n/2 {
				a.Set(0, j, math.Exp(4*random.Float64()))
			}
		}
		r.matrices = append(r.matrices, a.RawMatrix().Data)
	}
	return r
}

// kernels returns matrices with no zero, as an integral projection model by size gives them.
func kernels(count, n int) (r rates) {
	random := rand.New(rand.NewPCG(4, uint64(n)))
	for range count {
		a := make([]float64, n*n)
		fertility := 1 + 3*random.Float64()
		for k := range a {
			to := float64(k/n) / float64(n)
			from := float64(k%n) / float64(n)
			growth := distuv.Normal{Mu: 0.15 + 0.8*from, Sigma: 0.06}
			newborn := distuv.Normal{Mu: 0.1, Sigma: 0.08}
			a[k] = ((0.4+0.5*from)*growth.Prob(to) + fertility*from*from*newborn.Prob(to)) / float64(n)
		}
		r.matrices = append(r.matrices, a)
	}
	return r
}

// comadre returns the matrices of a COMADRE table that numpy's method can solve too: those
// with one stable structure, in which the first stage has both a share and a value.
func comadre(path string) (r rates, err error) {
	file, err := os.Open(path)
	if err != nil {
		return r, err
	}
	defer file.Close()
	unpacked, err := gzip.NewReader(file)
	if err != nil {
		return r, err
	}
	rows, err := csv.NewReader(unpacked).ReadAll()
	if err != nil || len(rows) == 0 || !slices.Contains(rows[0], "matA") {
		return r, errors.Join(err, errors.New(path+" has no column matA"))
	}
	for _, row := range rows[1:] {
		var a []float64
		if json.Unmarshal([]byte(strings.ReplaceAll(row[slices.Index(rows[0], "matA")], " ", ",")), &a) != nil {
			continue // it has NA
		}
		if m, err := demog.NewModel(square(a)); err == nil && len(a) > 1 && m.HasStable() && m.Stable().At(0) > 0 && m.ReproductiveValue().At(0) > 0 {
			r.matrices = append(r.matrices, a)
		}
	}
	slices.SortStableFunc(r.matrices, func(a, b []float64) int { return len(a) - len(b) })
	return r, nil
}

func square(a []float64) *mat.Dense {
	n := int(math.Sqrt(float64(len(a))))
	return mat.NewDense(n, n, a)
}
