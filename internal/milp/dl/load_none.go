//go:build !(linux || darwin || windows) || !(amd64 || arm64) || nosolvers

package dl

import "errors"

// No library loads in this build, which leaves the program fully static.

func load(string) (uintptr, error)            { return 0, errors.ErrUnsupported }
func lookUp(uintptr, string) (uintptr, error) { return 0, errors.ErrUnsupported }
func register[F any](*F, uintptr)             {}

// Callback is never reached, since Open always fails.
func Callback[F any](F) uintptr { return 0 }
