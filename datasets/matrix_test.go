package datasets_test

import (
	"slices"
	"testing"

	"github.com/ergodic/ergodic/datasets"
)

func TestMatricesAsProgramsSaveThem(t *testing.T) {
	for name, text := range map[string]string{
		"CSV":                         "0,1,2\n0.5,0,0\n0,0.25,0\n",
		"a blank line in a code page": "0,1,2\n\xa0\n0.5,0,0\n0,0.25,0\n",
		"tabs":                        "0\t1\t2\t\n.5\t0\t0\t\n0\t.25\t0\t\n",
		"decimal commas":              "0;1;2\n0,5;0;0\n0;0,25;0\n",
		"decimal commas, aligned":     "0,0 1,0 2,0\n0,5 0 0\n0 0,25 0\n",
		"with a title and margin":     ",Leslie matrix of 1990,,\n,0,1,2\n,0.5,0,0\n,0,0.25,0\nSource: our own\n",
		"R's write.csv":               "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,1,2\n\"2\",0.5,0,0\n\"3\",0,0.25,0\n",
		"R, no row names":             "\"V1\",\"V2\",\"V3\"\n0,1,2\n0.5,0,0\n0,0.25,0\n",
		"R's write.table":             "\"V1\" \"V2\" \"V3\"\n\"1\" 0 1 2\n\"2\" 0.5 0 0\n\"3\" 0 0.25 0\n",
		"R's print":                   "     [,1] [,2] [,3]\n[1,]  0.0 1.00    2\n[2,]  0.5 0.00    0\n[3,]  0.0 0.25    0\n",
		"R, with stages":              ",seed,small plant,adult\nseed,0,1,2\nsmall plant,0.5,0,0\nadult,0,0.25,0\n",
		"R, with ages":                ",0-4,5-9,10-14\n0-4,0,1,2\n5-9,0.5,0,0\n10-14,0,0.25,0\n",
		"R, with first ages":          "age,0,5,10\n0,0,1,2\n5,0.5,0,0\n10,0,0.25,0\n",
		"ages over the columns":       "0-4,5-9,10-14\n0,1,2\n0.5,0,0\n0,0.25,0\n",
		"pandas":                      ",0,1,2\n0,0.0,1.0,2.0\n1,0.5,0.0,0.0\n2,0.0,0.25,0.0\n",
		"pandas, no index":            "0,1,2\n0.0,1.0,2.0\n0.5,0.0,0.0\n0.0,0.25,0.0\n",
		"numpy's savetxt":             "# 3 by 3\n0.000e+00 1.000e+00 2.000e+00\n5.000e-01 0.000e+00 0.000e+00\n0.000e+00 2.500e-01 0.000e+00\n",
		"numpy's print":               "[[0.   1.   2.  ]\n [0.5  0.   0.  ]\n [0.   0.25 0.  ]]\n",
		"numpy's repr":                "array([[0.  , 1.  , 2.  ],\n       [0.5 , 0.  , 0.  ],\n       [0.  , 0.25, 0.  ]])\n",
		"MATLAB's save":               "   0.0000000e+00   1.0000000e+00   2.0000000e+00\n   5.0000000e-01   0.0000000e+00   0.0000000e+00\n   0.0000000e+00   2.5000000e-01   0.0000000e+00\n",
		"MATLAB's literal":            "A = [0 1 2; 0.5 0 0; 0 0.25 0];\n",
		"MATLAB's literal, lines":     "A = [0 1 2;\n 0.5 0 0;\n 0 0.25 0];\n",
		"COMADRE":                     "SpeciesAccepted,MatrixDimension,matA\nAvis ficta,3,\"[0 1 2 0.5 0 0 0 0.25 0]\"\n",
		"COMADRE, with semicolons":    "SpeciesAccepted,matA\nAvis ficta,[0 1 2;0.5 0 0;0 0.25 0]\n",
		"births and survival":         "age,births,survival\n0,0,0.5\n1,1,0.25\n2,2\n",
		"Fx and Px":                   "age,Fx,Px\n1,0,0.5\n2,1,0.25\n3,2,0\n",
	} {
		t.Run(name, func(t *testing.T) {
			m := must(datasets.Open(save(t, "a.txt", text)).Model())(t)
			wantNear(t, "entries", m.Matrix().Dense().RawMatrix().Data, []float64{0, 1, 2, 0.5, 0, 0, 0, 0.25, 0}, 0)
		})
	}
}

func TestASquareTableWithNoHeaderGetsAWarning(t *testing.T) {
	wantPhrases(t, notesOf(must(datasets.Paste("0,4.9,0\n5,4.8,0.5\n10,4.5,0").Model())(t)), "looks like ages")
}

func TestAMatrixTakesCountsAndKeepsItsLabels(t *testing.T) {
	matrix := save(t, "a.csv", ",young,old\nyoung,1,2\nold,0.5,0\n")
	p := must(datasets.Open(matrix).Counts(3, 4).Population())(t)
	if labels := p.Model().Ages().Labels(); !slices.Equal(labels, []string{"young", "old"}) || p.Total() != 7 {
		t.Errorf("labels %q, total %v", labels, p.Total())
	}
	p = must(datasets.Read(matrix, save(t, "n.csv", "age,count\n0-14,30\n15-29,40\n")))(t)
	if p.Total() != 70 || p.Model().Ages().Width() != 15 {
		t.Errorf("total %v, width %v", p.Total(), p.Model().Ages().Width())
	}
	_, err := datasets.Read(matrix, save(t, "n.csv", tableOf("age,women", "%s,%g", women)))
	wantError(t, err, "12 age groups are not the 2")
	_, err = datasets.Read(matrix, save(t, "n.csv", clean))
	wantError(t, err, "leave one out")
}
