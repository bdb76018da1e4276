//go:build unix

package cli

import (
	"os"
	"syscall"
)

// warningSignals are those with which a batch system or a timer announces the end.
func warningSignals() []os.Signal {
	return []os.Signal{syscall.SIGUSR1, syscall.SIGUSR2, syscall.SIGXCPU, syscall.SIGALRM, syscall.SIGQUIT}
}
