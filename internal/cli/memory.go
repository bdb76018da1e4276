package cli

import (
	"cmp"
	"math"
	"os"
	"runtime/debug"
	"strconv"

	"github.com/docker/go-units"
	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/internal/search"
)

const memoryVariable = "SHOPGAP_MEMORY"

// addMemoryFlag adds --memory. The flag sets memoryVariable, so that worker processes and Slurm's tasks inherit the cap.
func addMemoryFlag(flags *pflag.FlagSet) {
	flags.Func("memory", "cap the memory of a searching process at this `size`, such as 500M or 16G (default 6G)", func(text string) error {
		return os.Setenv(memoryVariable, text)
	})
}

// userMemory returns the bytes of the user's cap, or 0.
func userMemory() (int64, error) {
	text := os.Getenv(memoryVariable)
	if text == "" {
		return 0, nil
	}
	bytes, err := units.RAMInBytes(text)
	if err != nil || bytes < search.LeastMemory {
		return 0, search.Usagef("--memory or %s is %q, expected a size of at least 128M, such as 500M or 16G", memoryVariable, text)
	}
	return bytes, nil
}

// capMemory sets Go's memory limit to the user's cap. Without a cap it keeps a limit from GOMEMLIMIT, and otherwise takes
// the default, or the memory of the Slurm job if that is less.
func capMemory() error {
	// Go's limit leaves out the program's code.
	const code = 32 << 20
	bytes, err := userMemory()
	if err != nil || bytes == 0 && debug.SetMemoryLimit(-1) < math.MaxInt64 {
		return err
	}
	if bytes == 0 {
		bytes = max(min(cmp.Or(slurmMemory(), search.DefaultMemory), search.DefaultMemory), search.LeastMemory)
	}
	debug.SetMemoryLimit(bytes - code)
	return nil
}

// slurmMemory returns the bytes of the job that this process is in, or 0.
func slurmMemory() int64 {
	number := func(name string) int64 {
		x, _ := strconv.ParseInt(os.Getenv(name), 10, 32) // an unset one is 0
		return x
	}
	return cmp.Or(number("SLURM_MEM_PER_NODE"), number("SLURM_MEM_PER_CPU")*number("SLURM_CPUS_ON_NODE")) << 20
}
