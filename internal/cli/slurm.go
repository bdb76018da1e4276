package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/pflag"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/slurm"
)

// slurmFlags are those that bench and solve share.
type slurmFlags struct {
	submit             bool
	partition, account string
	options            []string
}

func (s *slurmFlags) add(flags *pflag.FlagSet, usage string) {
	flags.BoolVar(&s.submit, "slurm", false, usage)
	flags.StringVar(&s.partition, "partition", "", "the Slurm partition's `name`")
	flags.StringVar(&s.account, "account", "", "the Slurm account's `name`")
	flags.Func("sbatch", "more `options` for sbatch, such as '--mem=4G --qos=long'; may be repeated", func(text string) error {
		words, err := shellquote.Split(text)
		s.options = append(s.options, words...)
		return err
	})
}

// validate refuses these flags, and the command's own, without --slurm.
func (s *slurmFlags) validate(flags *pflag.FlagSet, own ...string) error {
	for _, name := range append([]string{"partition", "account", "sbatch"}, own...) {
		if flags.Changed(name) && !s.submit {
			return search.Usagef("--%s is an option of --slurm", name)
		}
	}
	return nil
}

func needsSlurm(err error) error {
	return fmt.Errorf("--slurm needs Slurm's commands, as on a cluster's login node: %w", err)
}

func (s *slurmFlags) sbatchOptions() []string {
	var options []string
	if s.partition != "" {
		options = append(options, "--partition="+s.partition)
	}
	if s.account != "" {
		options = append(options, "--account="+s.account)
	}
	return append(options, s.options...)
}

// pause waits between two queries of Slurm's controller, for a tenth of the time since began. It returns false if ctx ends.
func pause(ctx context.Context, began time.Time) bool {
	const shortest, longest = 500 * time.Millisecond, 30 * time.Second
	select {
	case <-time.After(min(max(time.Since(began)/10, shortest), longest)):
		return true
	case <-ctx.Done():
		return false
	}
}

// stuckAdvice explains the tasks that Slurm will never start. It is empty if there are none.
func stuckAdvice(queue []slurm.Queued) string {
	stuck := slices.DeleteFunc(slices.Clone(queue), func(task slurm.Queued) bool { return !task.Stuck() })
	if len(stuck) == 0 {
		return ""
	}
	return fmt.Sprintf("Slurm will not start %s as submitted (%s). Run \"scancel %s\", and submit again with another --partition, "+
		"fewer --runs-per-task in an experiment, or other --sbatch options such as a shorter --time", plural(len(stuck), "task"), pendingReasons(stuck), jobIDs(stuck))
}

// stuckError is not nil if waiting is of no use, because every task is stuck.
func stuckError(queue []slurm.Queued) error {
	if len(queue) == 0 || slices.ContainsFunc(queue, func(task slurm.Queued) bool { return !task.Stuck() }) {
		return nil
	}
	return errors.New(stuckAdvice(queue))
}

func pendingReasons(queue []slurm.Queued) string {
	reasons := map[string]bool{}
	for _, task := range queue {
		if task.State == "pending" && task.Reason != "None" {
			reasons[task.Reason] = true
		}
	}
	return strings.Join(slices.Sorted(maps.Keys(reasons)), ", ")
}

func jobIDs(queue []slurm.Queued) string {
	ids := map[string]bool{}
	for _, task := range queue {
		ids[task.Job] = true
	}
	return strings.Join(slices.Sorted(maps.Keys(ids)), " ")
}
