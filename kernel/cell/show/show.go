// Package show shows the value of a bare expression in a prepared cell.
package show

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ergodic/ergodic/display"
)

const (
	maxElements = 200 // of one list
	maxDepth    = 4
)

type matrix interface {
	Dims() (rows, columns int)
	At(i, j int) float64
}

// Values shows each value in the best form that it has.
func Values(values ...any) {
	for _, value := range values {
		if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
			value = nil
		}
		switch value := value.(type) {
		case interface{ Show() }:
			value.Show()
		case interface{ Table() *display.Table }:
			value.Table().Show()
		case matrix:
			display.Matrix("", value).Show()
		case string:
			display.Text("%s", cmp.Or(value, `""`)).Show()
		default:
			display.Text("%s", Text(value)).Show()
		}
	}
}

// Text writes a value for reading: numbers to seven digits, and long lists cut short.
func Text(value any) string { return write(reflect.ValueOf(value), 0) }

func write(v reflect.Value, depth int) string {
	if !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil() {
		return "nil"
	}
	if v.CanInterface() {
		if named, ok := v.Interface().(interface{ Name() string }); ok && depth > 0 && named.Name() != "" {
			return strconv.Quote(named.Name()) // a list of populations is a list of their names
		}
		switch value := v.Interface().(type) {
		case error, fmt.Stringer:
			return fmt.Sprint(value)
		}
	}
	if depth > maxDepth {
		return "…"
	}
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		return number(v.Float())
	case reflect.Complex64, reflect.Complex128:
		return strings.Replace(number(real(v.Complex()))+"+"+number(imag(v.Complex()))+"i", "+-", "-", 1)
	case reflect.String:
		return strconv.Quote(v.String())
	case reflect.Interface:
		return write(v.Elem(), depth)
	case reflect.Pointer:
		return write(v.Elem(), depth+1)
	case reflect.Slice, reflect.Array:
		return "[" + list(v.Len(), func(i int) string { return write(v.Index(i), depth+1) }) + "]"
	case reflect.Struct:
		return "{" + list(v.NumField(), func(i int) string { return v.Type().Field(i).Name + ": " + write(v.Field(i), depth+1) }) + "}"
	case reflect.Map:
		keys := v.MapKeys()
		slices.SortFunc(keys, compare)
		return "{" + list(len(keys), func(i int) string { return write(keys[i], depth+1) + ": " + write(v.MapIndex(keys[i]), depth+1) }) + "}"
	}
	return fmt.Sprint(v)
}

func compare(a, b reflect.Value) int {
	switch {
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	}
	return strings.Compare(write(a, 1), write(b, 1))
}

func list(n int, element func(i int) string) string {
	parts := make([]string, min(n, maxElements))
	for i := range parts {
		parts[i] = element(i)
	}
	if n > maxElements {
		parts = append(parts, fmt.Sprintf("… (%d in all)", n))
	}
	return strings.Join(parts, ", ")
}

// number never rounds away a whole digit of an ordinary number, such as a country's population.
func number(x float64) string {
	if size := math.Abs(x); size >= 1e6 && size < 1e15 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 7, 64)
}
