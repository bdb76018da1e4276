package tour

// Sets is a partition of 0..n-1, as a forest of parents.
type Sets []int

// NewSets returns count sets of one.
func NewSets(count int) Sets {
	s := make(Sets, count)
	s.Reset()
	return s
}

// Reset makes each element a set of its own again.
func (s Sets) Reset() {
	for k := range s {
		s[k] = k
	}
}

func (s Sets) find(k int) int {
	for s[k] != k {
		s[k] = s[s[k]]
		k = s[k]
	}
	return k
}

// Join merges the sets of a and b, and reports whether they were two.
func (s Sets) Join(a, b int) bool {
	a, b = s.find(a), s.find(b)
	s[a] = b
	return a != b
}

// groups returns the members of each set, and for each element the index of its set.
func (s Sets) groups() (members [][]int, index []int) {
	index = make([]int, len(s))
	for k := range s {
		if s[k] == k {
			index[k] = len(members)
			members = append(members, nil)
		}
	}
	for k := range s {
		index[k] = index[s.find(k)]
		members[index[k]] = append(members[index[k]], k)
	}
	return members, index
}
