// Package seq builds slices from functions.
package seq

// Of returns f(0), …, f(n−1).
func Of[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// Map returns f of each item.
func Map[T, U any](items []T, f func(T) U) []U {
	values := make([]U, len(items))
	for i, item := range items {
		values[i] = f(item)
	}
	return values
}

// Indices returns 0, …, n−1.
func Indices(n int) []int {
	return Of(n, func(i int) int { return i })
}

// Spaced returns n numbers that start at first and are a step apart.
func Spaced(first, step float64, n int) []float64 {
	return Of(n, func(i int) float64 { return first + step*float64(i) })
}
