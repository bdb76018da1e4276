package simd

// Prefetch asks the processor to bring a value into its cache, and does not wait for it.
//
//go:noescape
func Prefetch(value *int32)
