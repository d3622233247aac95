package rowset

// A Partition puts each row in a group. The groups are numbered from 0, in the order in which they first appear.
type Partition struct {
	Of     []int32 // the group of each row
	Firsts []int   // the first row of each group
}

// Whole returns n rows as one group, or as none if n is 0.
func Whole(n int) Partition { return Partition{Of: make([]int32, n), Firsts: make([]int, min(n, 1))} }

// By gathers the rows that have the same key.
func By[Key comparable](keys []Key) Partition {
	p := Partition{Of: make([]int32, len(keys))}
	groups := map[Key]int32{}
	for i, key := range keys {
		if i > 0 && key == keys[i-1] { // as in most tables, which are sorted
			p.Of[i] = p.Of[i-1]
			continue
		}
		group, seen := groups[key]
		if !seen {
			group = int32(len(p.Firsts))
			groups[key] = group
			p.Firsts = append(p.Firsts, i)
		}
		p.Of[i] = group
	}
	return p
}

// ByNumber is [By] for keys from 0 up to a limit. If there are few enough, it looks them up in a slice, which is quicker than a map.
func ByNumber(keys []int, limit int) Partition {
	if limit > 4*len(keys) {
		return By(keys)
	}
	p := Partition{Of: make([]int32, len(keys))}
	groups := make([]int32, limit) // counting from 1, so that 0 is a key not yet seen
	for i, key := range keys {
		if groups[key] == 0 {
			p.Firsts = append(p.Firsts, i)
			groups[key] = int32(len(p.Firsts))
		}
		p.Of[i] = groups[key] - 1
	}
	return p
}

// Len returns the number of groups.
func (p Partition) Len() int { return len(p.Firsts) }

// And gathers the rows that are together in both partitions.
func (p Partition) And(other Partition) Partition {
	if p.Len() == 1 {
		return other
	}
	pairs := make([]int, len(p.Of))
	for i, group := range p.Of {
		pairs[i] = int(group)*other.Len() + int(other.Of[i])
	}
	return ByNumber(pairs, p.Len()*other.Len())
}

// Merged joins the groups that a partition of the groups themselves puts together.
func (p Partition) Merged(groups Partition) Partition {
	merged := Partition{Of: make([]int32, len(p.Of)), Firsts: Pick(p.Firsts, groups.Firsts)}
	for i, group := range p.Of {
		merged.Of[i] = groups.Of[group]
	}
	return merged
}

// Members returns the rows of each group, in their order.
func (p Partition) Members() [][]int {
	sizes := make([]int, p.Len())
	for _, group := range p.Of {
		sizes[group]++
	}
	room := make([]int, len(p.Of))
	members := make([][]int, p.Len())
	for group, size := range sizes {
		members[group], room = room[:0:size], room[size:]
	}
	for i, group := range p.Of {
		members[group] = append(members[group], i)
	}
	return members
}
