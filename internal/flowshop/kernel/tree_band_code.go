package kernel

// laneBand is a bandCode on vector code.
type laneBand[T lane] struct {
	code            routines[T]
	steps, machines int
	times           []uint32 // see copies
}

func newLaneBand[T lane](code routines[T], shop *Shop) bandCode[T] {
	return &laneBand[T]{code, len(shop.P[0]), len(shop.Lags), copies[T](shop.P)}
}

func (b *laneBand[T]) Lanes() int { return b.code.lanes }

func (b *laneBand[T]) Shrink(block, parent []T, slot, taken, last int) {
	b.code.shrink(&block[0], &parent[0], &b.times[taken*b.steps], &b.times[last*b.steps], min(max(slot, -1), b.code.lanes), b.steps)
}

func (b *laneBand[T]) Level(free, ends, block []T, fixed []int, prefix, step int) {
	b.code.band(&free[0], &ends[0], &block[2*step*b.code.lanes], &b.times[step], &fixed[:1][0], prefix, len(fixed)-prefix, b.machines, 4*b.steps)
}

// plainBand is the twin of laneBand, with one lane.
type plainBand struct{ *Shop }

func (plainBand) Lanes() int { return 1 }

func (b plainBand) Shrink(block, parent []int64, slot, taken, last int) {
	for step, gone := range b.P[taken] {
		duration := parent[2*step]
		load := duration + parent[2*step+1] - gone
		if slot == 0 {
			duration = b.P[last][step]
		}
		block[2*step], block[2*step+1] = duration, load-duration
	}
}

func (b plainBand) Level(free, ends, block []int64, fixed []int, prefix, step int) {
	schedule := func(jobs []int, ends []int64) {
		for k, job := range jobs {
			front, back := ends[2*k], ends[2*k+1]
			for i, duration := range b.P[job][step:][:len(b.Lags)] {
				front, back = max(front, free[2*i])+duration, max(back, free[2*i+1])+duration
				free[2*i], free[2*i+1] = front, back
			}
			ends[2*k], ends[2*k+1] = front, back
		}
	}
	schedule(fixed[:prefix], ends)
	front, back := ends[2*prefix], ends[2*prefix+1]
	for i := range b.Lags {
		duration, rest := block[2*(step+i)], block[2*(step+i)+1]
		front, back = max(front, free[2*i])+duration, max(back, free[2*i+1]+rest)+duration
		free[2*i], free[2*i+1] = front+rest, back
	}
	ends[2*prefix], ends[2*prefix+1] = front, back
	schedule(fixed[prefix:], ends[2*prefix+2:])
}
