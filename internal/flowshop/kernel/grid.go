package kernel

// Grid evaluates orders of any flow shop, one at a time and without allocating.
type Grid struct {
	shop *Shop
	// leaves has a row of machines for each position, after rows of zeros. A level
	// overwrites the one before.
	leaves []int64
	first  int // the index of the first position's row
}

// NewGrid returns a grid for one goroutine.
func NewGrid(shop *Shop) *Grid {
	machines := len(shop.Lags)
	return &Grid{shop: shop, leaves: make([]int64, (shop.Memory()+len(shop.P))*machines), first: shop.Memory() * machines}
}

// Value returns the objective of the earliest schedule of order, which may omit
// jobs. Its first unchanged positions must be those of the last call.
func (g *Grid) Value(order []int, unchanged int) int64 {
	machines, steps := len(g.shop.Lags), len(g.shop.P[0])
	if steps > machines {
		unchanged = 0
	}
	if g.shop.NoIdle != nil {
		return g.byMachine(order)
	}
	for position := unchanged; position < len(order); position++ {
		g.shop.Follow(order[:position+1], g.leaves[:g.first+(position+1)*machines])
	}
	leaves := g.leaves[g.first:][:len(order)*machines]
	for step := machines; step < steps; step += machines {
		free, before := leaves[len(leaves)-machines:], order[len(order)-1]
		for position, job := range order {
			row, setups := leaves[position*machines:][:machines], g.shop.Setups.Between(before, job)
			time := row[machines-1]
			for i, duration := range g.shop.P[job][step:][:machines] {
				time = max(time, free[i]+setups.On(i)) + duration
				row[i] = time
			}
			free, before = row, job
		}
	}
	var value int64
	for position, job := range order {
		value = g.shop.Charge(value, job, leaves[(position+1)*machines-1])
	}
	return value
}

// byMachine is for no-idle machines. Each ends as early as it could with pauses, and its earlier jobs then move up.
func (g *Grid) byMachine(order []int) (value int64) {
	s, ends := g.shop, g.leaves[g.first:][:len(order)]
	for position, job := range order {
		ends[position] = s.Release[job]
	}
	for i, noIdle := range s.NoIdle {
		time, before := int64(0), -1
		for position, job := range order {
			time = max(time+s.Setups.Between(before, job).On(i), ends[position]) + s.P[job][i]
			ends[position], before = time, job
		}
		for position := len(order) - 1; noIdle && position > 0; position-- {
			ends[position-1] = ends[position] - s.P[order[position]][i]
		}
	}
	for position, job := range order {
		value = s.Charge(value, job, ends[position])
	}
	return value
}
