// Package slurm does the runs of an experiment, or one long search, as Slurm job arrays. Each array has files of
// its own in the folder of the experiment or the checkpoint, which is all the state that there is:
//
//	slurm/NAME.json   the jobs of each task of an experiment
//	slurm/NAME.sh     the batch script
//	slurm/NAME.job    what sbatch answered
//	slurm/NAME/N.out  the output of task N
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// call runs one of Slurm's programs, and returns its output.
func call(ctx context.Context, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Stderr = &stderr
	if program == "squeue" {
		// A user's defaults could hide tasks, which would then be submitted twice.
		command.Env = slices.DeleteFunc(os.Environ(), func(v string) bool {
			return strings.HasPrefix(v, "SQUEUE_") || strings.HasPrefix(v, "SLURM_CLUSTERS=")
		})
	}
	out, err := command.Output()
	if err != nil && stderr.Len() > 0 {
		return "", fmt.Errorf("%s failed: %s", program, strings.TrimSpace(stderr.String()))
	}
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return string(out), nil
}

// Restarted reports whether this process is a task that Slurm has started before. At a first start, older releases
// leave the count unset, and newer ones set it to 0.
func Restarted() bool {
	count, _ := strconv.Atoi(os.Getenv("SLURM_RESTART_COUNT"))
	return count > 0
}

// ArrayLimit asks how many tasks an array may have, on each cluster that sbatch may choose with these options.
func ArrayLimit(ctx context.Context, options []string) (int, error) {
	var configs strings.Builder
	for cluster := range strings.SplitSeq(chosenClusters(options), ",") {
		args := []string{"show", "config"}
		if cluster != "" && cluster != "all" { // scontrol takes one name
			args = slices.Insert(args, 0, "--clusters="+cluster)
		}
		config, err := call(ctx, "scontrol", args...)
		if err != nil {
			return 0, err
		}
		configs.WriteString(config)
	}
	return arrayLimit(configs.String())
}

// chosenClusters returns the value of sbatch's --clusters, which may come from the environment.
func chosenClusters(options []string) string {
	flags := pflag.NewFlagSet("sbatch", pflag.ContinueOnError)
	flags.ParseErrorsAllowlist.UnknownFlags = true
	flags.SetOutput(io.Discard)
	clusters := flags.StringP("clusters", "M", cmp.Or(os.Getenv("SLURM_CLUSTERS"), os.Getenv("SBATCH_CLUSTERS")), "")
	flags.StringVar(clusters, "cluster", *clusters, "")
	// In an option such as -JMine, the M would be taken for a flag.
	_ = flags.Parse(slices.DeleteFunc(slices.Clone(options), regexp.MustCompile(`^-[^-M].`).MatchString)) // sbatch reports what is wrong
	return *clusters
}

// arrayLimit takes the lower of MaxArraySize, which limits the indices, and the scheduler's max_array_tasks.
func arrayLimit(config string) (int, error) {
	var limits []int
	for _, match := range regexp.MustCompile(`(?i)\b(?:MaxArraySize|max_array_tasks) *= *(\d+)`).FindAllStringSubmatch(config, -1) {
		if limit, err := strconv.Atoi(match[1]); err == nil {
			limits = append(limits, limit)
		}
	}
	if len(limits) == 0 || slices.Min(limits) == 0 {
		return 0, errors.New("this cluster takes no job arrays: scontrol shows no MaxArraySize above 0")
	}
	return slices.Min(limits), nil
}
