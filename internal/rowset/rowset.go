// Package rowset chooses and gathers the rows of a table, by their numbers.
package rowset

// Pick returns a column's cells in some rows, in their order. A nil column stays nil.
func Pick[T any](all []T, rows []int) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, i := range rows {
		picked[k] = all[i]
	}
	return picked
}

// PickOr is [Pick], where a row of -1 gives a missing cell.
func PickOr[T any](all []T, rows []int, missing T) []T {
	if all == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for k, i := range rows {
		if i < 0 {
			picked[k] = missing
		} else {
			picked[k] = all[i]
		}
	}
	return picked
}
