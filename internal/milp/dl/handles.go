package dl

import "sync"

// Handles lets a C callback find its Go value by a number, since C may not keep a Go
// pointer. The zero value is ready for use.
type Handles[T any] struct {
	mu     sync.Mutex
	last   uintptr
	values map[uintptr]*T
}

// Add returns a handle for value, and a function that ends it.
func (h *Handles[T]) Add(value *T) (handle uintptr, remove func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.values == nil {
		h.values = map[uintptr]*T{}
	}
	h.last++
	handle, h.values[h.last] = h.last, value
	return handle, func() {
		h.mu.Lock()
		defer h.mu.Unlock()
		delete(h.values, handle)
	}
}

// Get returns the value of a handle.
func (h *Handles[T]) Get(handle uintptr) *T {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.values[handle]
}
