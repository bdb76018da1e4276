//go:build (linux || darwin || windows) && (amd64 || arm64) && !nosolvers

package dl

import "github.com/ebitengine/purego"

func register[F any](function *F, address uintptr) { purego.RegisterFunc(function, address) }

// Callback returns a C pointer to a Go function. A process can make only a few, and
// never frees one: make each once.
func Callback[F any](function F) uintptr { return purego.NewCallback(function) }
