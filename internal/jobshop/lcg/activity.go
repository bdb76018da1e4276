package lcg

// activityHeap orders the booleans by how often they took part in recent conflicts. Its
// slices are by variable, which is half a view's number.
type activityHeap struct {
	activity []float64
	// preferred is the value to try first.
	preferred []Bool
	place     []int32 // in heap, or none
	heap      []int32
	step      float64
}

func (h *activityHeap) reset() {
	h.activity, h.preferred, h.place, h.heap, h.step = h.activity[:0], h.preferred[:0], h.place[:0], h.heap[:0], 1
}

func (h *activityHeap) grow() {
	h.activity, h.preferred, h.place = append(h.activity, 0), append(h.preferred, Bool(2*len(h.place))), append(h.place, none)
}

func (h *activityHeap) add(v Var, priority float64) {
	h.activity[v/2] = priority * h.step
	h.push(v)
}

func (h *activityHeap) push(v Var) {
	if x := int32(v >> 1); h.place[x] == none {
		h.heap = append(h.heap, x)
		h.rise(x, int32(len(h.heap)-1))
	}
}

// raise counts a boolean as part of so many conflicts more.
func (h *activityHeap) raise(v Var, conflicts float64) {
	x := int32(v >> 1)
	h.activity[x] += conflicts * h.step
	if h.place[x] != none {
		h.rise(x, h.place[x])
	}
}

// decay makes later conflicts count for more.
func (h *activityHeap) decay() {
	const huge, fade = 1e100, 0.95
	h.step /= fade
	if h.step > huge {
		for x := range h.activity {
			h.activity[x] /= huge
		}
		h.step /= huge
	}
}

func (h *activityHeap) put(x, at int32) { h.heap[at], h.place[x] = x, at }

func (h *activityHeap) rise(x, at int32) {
	for ; at > 0 && h.activity[h.heap[(at-1)/2]] < h.activity[x]; at = (at - 1) / 2 {
		h.put(h.heap[(at-1)/2], at)
	}
	h.put(x, at)
}

// pop removes the most active boolean, and returns its preferred value.
func (h *activityHeap) pop() Bool {
	top, size := h.heap[0], int32(len(h.heap)-1)
	x, at := h.heap[size], int32(0)
	for child := int32(1); child < size; child = 2*at + 1 {
		if child+1 < size && h.activity[h.heap[child+1]] > h.activity[h.heap[child]] {
			child++
		}
		if h.activity[h.heap[child]] <= h.activity[x] {
			break
		}
		h.put(h.heap[child], at)
		at = child
	}
	h.put(x, at)
	h.heap, h.place[top] = h.heap[:size], none
	return h.preferred[top]
}
