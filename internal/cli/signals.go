package cli

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"
)

// untilSignal returns a context that ends at Ctrl-C, SIGTERM, a hang-up or a further signal. A second Ctrl-C or
// SIGTERM ends the program at once. A second hang-up does not, since a terminal that closes sends one and its shell another.
func untilSignal(command *cobra.Command, further ...os.Signal) (context.Context, context.CancelFunc) {
	for _, warning := range further {
		survive(warning) // it may come again
	}
	signals := append([]os.Signal{os.Interrupt, syscall.SIGTERM}, further...)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		survive(syscall.SIGHUP)
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(command.Context(), signals...)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// leaveSignalsToParent is for a child process that ends when its input is closed. Ctrl-C and a hang-up reach
// every process of a terminal, and the parent must see them first.
func leaveSignalsToParent() { survive(os.Interrupt, syscall.SIGTERM, syscall.SIGHUP) }

// survive catches signals and drops them. To ignore them instead would pass on to a heuristic, and on Windows
// would not keep Ctrl-C from ending the process.
func survive(signals ...os.Signal) { signal.Notify(make(chan os.Signal, 1), signals...) }

// onlyClosedPipe reports whether all that went wrong is that standard output has lost its reader, as in "| head".
func onlyClosedPipe(err error) bool {
	if joined, isJoined := err.(interface{ Unwrap() []error }); isJoined {
		return !slices.ContainsFunc(joined.Unwrap(), func(part error) bool { return !onlyClosedPipe(part) })
	}
	write, isWrite := errors.AsType[*fs.PathError](err)
	return isWrite && write.Path == os.Stdout.Name() && errors.Is(write, syscall.EPIPE)
}
