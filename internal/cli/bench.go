package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/study/batch"
	"github.com/shopgap/shopgap/internal/study/experiment"
	"github.com/shopgap/shopgap/internal/study/slurm"
	"github.com/shopgap/shopgap/shop"
)

func benchCommand() *cobra.Command {
	var f benchFlags
	command := &cobra.Command{
		Use:   "bench INSTANCE... --dir DIR",
		Short: "Run instances x buffers x methods x seeds, here or on Slurm",
		Long: "Run every method on every instance, with every size of the buffers and every seed.\n\n" +
			"INSTANCE is a file with all its instances, a folder, a pattern, or a range such as ta001-ta090.\n" +
			"Each run is stored as soon as it ends. The same command again does what is missing, and\n" +
			"instances, buffers, methods and seeds may be added. \"shopgap report DIR\" makes the tables.\n\n" + methodHelp(),
		Example: "  shopgap bench ta001-ta030 --dir exp --methods neh,ig --runs 5 --time-limit '30*n*m ms' --bound-time 1m\n" +
			"  shopgap bench ta001-ta030 --dir exp2 --buffers 0,1,inf --heuristic 'mine=python3 mine.py {} {seed}'\n" +
			"  shopgap bench ta001-ta090 --dir exp3 --methods ig --param d=2..9 --slurm --partition short\n" +
			"  shopgap bench --dir exp3 --wait",
		RunE: f.run,
	}
	f.add(command.Flags())
	return command
}

func (f *benchFlags) run(command *cobra.Command, args []string) error {
	if err := f.validate(command.Flags(), args); err != nil {
		return err
	}
	var requests []experiment.Request
	if len(args) > 0 && !f.status {
		o, err := f.plan(command, args)
		if err != nil {
			return err
		}
		requests, err = f.work(command, o)
		if err != nil || f.dryRun {
			return err
		}
	}
	if f.wait {
		return f.await(command, requests)
	}
	s, err := takeSnapshot(command, f.dir, false)
	if err != nil {
		return err
	}
	return f.summarise(command, s)
}

// benchPlan is what a command line asks for.
type benchPlan struct {
	settings  experiment.Settings
	variants  []*experiment.Variant
	instances []*shop.Instance
	methods   []*experiment.Method
}

// plan reads the command line, and checks that it agrees with what the folder holds. It writes nothing.
func (f *benchFlags) plan(command *cobra.Command, args []string) (o benchPlan, err error) {
	lineup := batch.Lineup{Params: f.lineup.params}
	if lineup.Methods, err = f.lineup.list(); err != nil {
		return o, err
	}
	if lineup.SolverWorker, err = selfCommand(workerName); err != nil {
		return o, err
	}
	e, err := experiment.OpenOrNew(f.dir, false)
	if err != nil {
		return o, err
	}
	if o.variants, o.instances, err = f.variants(command, args, e); err != nil {
		return o, err
	}
	lineup.Stored, lineup.Instances = e.Methods, o.instances
	if o.methods, err = lineup.Expand(command.Context()); err != nil {
		return o, err
	}
	o.settings = f.settings(command.Flags())
	_, err = e.Add(o.settings, o.variants, o.methods, f.seed, f.runs)
	return o, err
}

// work adds the plan to the folder, and does or submits the runs that are missing.
func (f *benchFlags) work(command *cobra.Command, o benchPlan) ([]experiment.Request, error) {
	if !f.dryRun {
		unlock, err := experiment.Lock(f.dir, func(warning string) { warn(command, warning) })
		if err != nil {
			return nil, err
		}
		defer unlock()
	}
	// Read the queue before the runs. A task that ends between the two reads has then stored its runs, so none is submitted
	// twice.
	queue, err := readQueue(command, f.dir, f.slurm.submit)
	if err != nil {
		return nil, err
	}
	e, err := experiment.OpenOrNew(f.dir, true)
	if err != nil {
		return nil, err
	}
	request, err := e.Add(o.settings, o.variants, o.methods, f.seed, f.runs)
	if err != nil {
		return nil, err
	}
	requests := []experiment.Request{request}
	jobs, err := e.Missing(requests, f.retry)
	if err != nil {
		return nil, err
	}
	queued := slurm.Jobs(queue)
	jobs = slices.DeleteFunc(jobs, func(job experiment.Job) bool { return queued[job] })
	if f.dryRun {
		return requests, f.forecast(command, jobs)
	}
	if err := savePlan(e, o); err != nil {
		return nil, err
	}
	if f.slurm.submit {
		return requests, f.submit(command, e, jobs)
	}
	return requests, f.runHere(command, e, jobs)
}

// savePlan writes the instances before experiment.json, which names them.
func savePlan(e *experiment.Experiment, o benchPlan) error {
	for k, v := range o.variants {
		if _, err := e.Instance(v); err == nil {
			continue
		}
		if err := e.SaveInstance(v, o.instances[k]); err != nil {
			return fmt.Errorf("storing %s: %w", v, err)
		}
	}
	return e.Save()
}

func (f *benchFlags) forecast(command *cobra.Command, jobs []experiment.Job) error {
	seconds := batch.NewEstimate(jobs).Left(1)
	if f.json {
		runs := countRuns(jobs)
		return writeIndentedJSON(command.OutOrStdout(), forecastJSON{forecastFormat, runs, len(jobs) - runs, seconds})
	}
	_, err := fmt.Fprintf(command.OutOrStdout(), "%s to do, with time limits of %s in all\n", describeJobs(jobs), clock(seconds))
	return err
}

func (f *benchFlags) runHere(command *cobra.Command, e *experiment.Experiment, jobs []experiment.Job) error {
	if len(jobs) == 0 {
		return nil
	}
	worker, err := selfCommand(benchWorkerName)
	if err != nil {
		return err
	}
	ctx, stop := untilSignal(command)
	defer stop()
	parallel, estimate, done := min(f.workers(), len(jobs)), batch.NewEstimate(jobs), 0
	if !f.quiet {
		note(command.ErrOrStderr(), "%s to do, %d at once, in at most about %s", describeJobs(jobs), parallel, clock(estimate.Left(parallel)))
	}
	bar, failed := f.startProgress(len(jobs), estimate.Left(parallel)), map[int]bool{}
	err = batch.Pool{Worker: worker, Parallel: parallel, Stored: func(job experiment.Job, run *experiment.Run) {
		done++
		estimate.Finish(job, run.Seconds)
		// A method's first failure is shown at once. It is often a slip in the command, which would make every later run
		// fail too.
		if run.Failure != nil && !failed[job.Method] {
			failed[job.Method] = true
			bar.tell("failed: " + describeFailure(run))
		}
		bar.update(done, estimate.Left(parallel))
	}}.Run(ctx, e, jobs)
	bar.stop()
	if err == nil || done == len(jobs) {
		return nil
	}
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	return fmt.Errorf("%w; %d of %d are stored, and the same command does the rest", err, done, len(jobs))
}
