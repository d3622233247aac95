package rdata

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/internal/seq"
)

// This file flattens lists of matrices to a table with a row for each, as Rcompadre's cdb_flatten does.
// COMADRE and COMPADRE have had two forms:
//
//	a list of metadata (a data frame), mat, matrixClass and version
//	an S4 object of data (a data frame with a column mat, whose items have a matrixClass) and version

// partNames are those of the whole matrix, and of its survival, its births and its clones.
var partNames = []string{"matA", "matU", "matF", "matC"}

// isSquare reports a square matrix of numbers. One that is all NA is logical to R.
func (o *object) isSquare() bool {
	rows, columns, isMatrix := o.shape()
	return isMatrix && rows == columns && o.numbers != nil
}

// hasParts reports a list or an S4 object that holds a matrix as matA.
func (o *object) hasParts() bool { return o.member("matA").isSquare() }

func (o *object) isModel() bool { return o.isSquare() || o.hasParts() }

// database returns the table of a database of matrices, and its list of them. The table is nil for any other object.
func (o *object) database() (metadata, models *object) {
	for _, pair := range [][2]*object{{o.member("metadata"), o.member("mat")}, {o.member("data"), o.member("data").member("mat")}, {o, o.member("mat")}} {
		if pair[0].isFrame() && slices.ContainsFunc(pair[1].items, (*object).hasParts) {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}

// isModels reports a database, a list of square matrices, or one matrix with its parts.
func (o *object) isModels() bool {
	metadata, _ := o.database()
	allMatrices := len(o.items) > 0 && !o.isFrame() && !slices.ContainsFunc(o.items, func(item *object) bool { return !item.isModel() })
	return metadata != nil || allMatrices || o.hasParts()
}

func (v variable) modelFrame() (*Frame, error) {
	metadata, models := v.database()
	if metadata == nil {
		members := variable{object: v.object}.members()
		if v.hasParts() {
			members = []variable{v}
		}
		f := &Frame{Rows: len(members), Columns: []Column{{Name: "MatrixName", Texts: seq.Map(members, func(m variable) string { return m.name })}}}
		f.addMatrices(seq.Map(members, func(m variable) *object { return m.object }), nil)
		return f, nil
	}

	f := metadata.dataFrame("mat")
	classes := v.member("matrixClass").items
	if len(models.items) != f.Rows || classes != nil && len(classes) != f.Rows {
		return nil, errors.New("its metadata, its matrices and its stages differ in number, so they cannot be paired; subset all of them alike")
	}
	f.Columns = slices.DeleteFunc(f.Columns, func(c Column) bool { return c.Name == "" }) // the numbers of the rows that a subset kept
	if metadata.member("MatrixID") == none {
		f.Columns = slices.Insert(f.Columns, 0, Column{Name: "MatrixID", Numbers: seq.Spaced(1, 1, f.Rows)})
	}
	if database := v.member("version").member("Database").first(); database != "" {
		f.Columns = append(f.Columns, Column{Name: "Database", Texts: slices.Repeat([]string{database}, f.Rows)})
	}
	f.addMatrices(models.items, classes)
	return f, nil
}

// addMatrices adds a column for the stages, and one for each part that any model has. classes may be nil.
func (f *Frame) addMatrices(models, classes []*object) {
	stages := seq.Of(len(models), func(i int) string {
		if classes != nil {
			return stagesIn(classes[i])
		}
		return stagesOf(models[i])
	})
	f.Columns = append(f.Columns, Column{Name: "MatrixClassAuthor", Texts: stages})
	for _, name := range partNames {
		written := seq.Map(models, func(model *object) string {
			if name == "matA" && model.isSquare() {
				return model.rowByRow()
			}
			return model.member(name).rowByRow()
		})
		if slices.ContainsFunc(written, func(matrix string) bool { return matrix != "" }) {
			f.Columns = append(f.Columns, Column{Name: name, Texts: written})
		}
	}
}

// stagesOf writes the names of a model's stages, which are in its table of classes, or else on its rows or its columns.
func stagesOf(model *object) string {
	if classes := model.member("matrixClass"); classes != none {
		return stagesIn(classes)
	}
	if model.hasParts() {
		model = model.member("matA")
	}
	n, _, _ := model.shape()
	if rows := model.dimnames(0, n); rows != nil {
		return joinStages(rows)
	}
	return joinStages(model.dimnames(1, n))
}

func stagesIn(classes *object) string {
	c, _ := new(Frame).column(classes.member("MatrixClassAuthor"))
	if c.Numbers != nil {
		c.Texts = seq.Map(c.Numbers, func(x float64) string { return asCharacter(x, double) })
	}
	return joinStages(c.Texts)
}

// joinStages writes some names as [egg||adult], or returns "" if they are not fit to be names.
func joinStages(names []string) string {
	const longest = 1000
	if len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return len(name) > longest }) {
		return ""
	}
	return "[" + strings.Join(names, "||") + "]"
}

// rowByRow writes a square matrix as [0 2 0.5 0], with all its digits. It returns "" for anything else.
func (o *object) rowByRow() string {
	if !o.isSquare() {
		return ""
	}
	n, _, _ := o.shape()
	written := make([]byte, 0, 4*n*n+2)
	for i := range n {
		for j := range n {
			written = append(written, ' ')
			switch x := o.numbers[j*n+i]; { // R keeps a matrix column by column
			case x == 0:
				written = append(written, '0')
			case math.IsNaN(x):
				written = append(written, "NA"...)
			default:
				written = strconv.AppendFloat(written, x, 'g', -1, 64)
			}
		}
	}
	written[0] = '['
	return string(append(written, ']'))
}
