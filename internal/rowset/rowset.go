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

// Group gathers the rows that have the same key, in the order in which the keys first appear.
func Group(keys []string) (groups [][]int) {
	place := map[string]int{}
	for i, key := range keys {
		if _, seen := place[key]; !seen {
			place[key] = len(groups)
			groups = append(groups, nil)
		}
		groups[place[key]] = append(groups[place[key]], i)
	}
	return groups
}
