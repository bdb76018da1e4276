package cli

import (
	"os"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/milp/backend"
)

const workerName = "worker"

// workerCommand is the child process in which a MILP solver runs.
func workerCommand() *cobra.Command {
	return &cobra.Command{
		Use:    workerName,
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			leaveSignalsToParent()
			return backend.Serve(command.Context(), command.InOrStdin(), command.OutOrStdout())
		},
	}
}

// selfCommand returns the command line that runs one of this program's hidden commands.
func selfCommand(name string) ([]string, error) {
	self, err := os.Executable()
	return []string{self, name}, err
}
