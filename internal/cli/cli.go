// Package cli is the command line: one file for each command, and for each group of flags.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/data/version"
	"github.com/shopgap/shopgap/internal/search"
)

// The exit statuses.
const (
	exitDone    = 0
	exitFault   = 1
	exitUsage   = 2
	exitFailure = 3
	// exitClosedPipe is what a shell reports for a program that SIGPIPE has ended.
	exitClosedPipe = 141
)

// faultError ends a command that did its work, and found a fault in what it was given to judge.
type faultError string

func (e faultError) Error() string { return string(e) }

// Main runs the command that os.Args names, and returns its exit status.
func Main() int {
	// A reader that has gone must not end the program before its files are saved.
	survive(syscall.SIGPIPE)
	// Cobra's own errors, about commands, flags and arguments, come before any command runs.
	running := false
	root := &cobra.Command{
		Use:           "shopgap",
		Short:         "A checked schedule, a proven lower bound and the gap, for flow shops, job shops and open shops",
		Version:       version.String(),
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRun: func(*cobra.Command, []string) { running = true },
	}
	root.AddCommand(
		solveCommand(), statusCommand(), boundCommand(), buffersCommand(), checkCommand(), verifyCommand(), exportCommand(), generateCommand(),
		benchCommand(), reportCommand(), formatsCommand(), doctorCommand(), workerCommand(), benchWorkerCommand(), benchTaskCommand(),
	)
	// pflag shows "[=true|false]" after every switch, which only hides its description.
	cobra.AddTemplateFunc("plain", strings.NewReplacer("[=true|false]", strings.Repeat(" ", len("[=true|false]"))).Replace)
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsages | plain"))
	command, err := root.ExecuteC()
	if err == nil {
		return exitDone
	}
	if onlyClosedPipe(err) {
		return exitClosedPipe
	}
	note(os.Stderr, "shopgap: %s", printable(err.Error()))
	if !running {
		note(os.Stderr, "See \"%s --help\".", command.CommandPath())
	}
	if _, fault := errors.AsType[faultError](err); fault {
		return exitFault
	}
	if _, usage := errors.AsType[search.UsageError](err); usage || !running {
		return exitUsage
	}
	return exitFailure
}

// note writes a line and ignores a failure. It is for standard error, where none could be reported, and for buffers.
func note(w io.Writer, format string, args ...any) { _, _ = fmt.Fprintf(w, format+"\n", args...) }

func warn(command *cobra.Command, warning string) {
	note(command.ErrOrStderr(), "warning: %s", printable(warning))
}

// oneInstance accepts exactly the argument INSTANCE.
func oneInstance(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("found %d arguments, expected one instance: a file, - for standard input, or a name such as ta001", len(args))
	}
	return nil
}
