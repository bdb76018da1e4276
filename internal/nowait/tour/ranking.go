package tour

import (
	"cmp"
	"slices"
)

type ranked struct {
	key   int64
	index int
}

// ranking returns 0..count-1 by rising key, and then by rising index.
func ranking(count int, key func(int) int64) []ranked {
	all := make([]ranked, count)
	for k := range all {
		all[k] = ranked{key(k), k}
	}
	slices.SortFunc(all, func(a, b ranked) int {
		if a.key != b.key {
			return cmp.Compare(a.key, b.key)
		}
		return a.index - b.index
	})
	return all
}

// shortlist keeps the entries with the least keys, in rising order, up to its capacity.
type shortlist []ranked

func (s *shortlist) add(key int64, index int) {
	list := *s
	if len(list) < cap(list) {
		list = list[:len(list)+1]
		*s = list
	} else if key >= list[len(list)-1].key {
		return
	}
	k := len(list) - 1
	for ; k > 0 && list[k-1].key > key; k-- {
		list[k] = list[k-1]
	}
	list[k] = ranked{key, index}
}

func shortlists(count, width int) []shortlist {
	lists := make([]shortlist, count)
	for k := range lists {
		lists[k] = make(shortlist, 0, width)
	}
	return lists
}
