package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/report"
)

type reportFlags struct {
	problem              problemFlags
	options              report.Options
	out                  reportOutput
	runs, values, where  []string
	methods, buffers     []string
	seed                 uint64
	reference, boundTime string
	threads              int
	gantt, supplement    string
	quiet                bool
}

func reportCommand() *cobra.Command {
	var f reportFlags
	command := &cobra.Command{
		Use:   "report DIR... [RESULT]... | --runs FILE [DIR|INSTANCE|RESULT]... | RESULT [INSTANCE]",
		Short: "Make gap tables, tests and charts from experiments, from your own values, or from one result",
		Long: "Make gap tables, tests and charts from experiments, from your own values, or from one result.\n\n" +
			"DIR is a folder of bench. --runs reads CSV, JSON or a workbook with the columns instance and objective, and\n" +
			"optionally method, buffer, seed, seconds and sequence; or with a column of objectives for each method.\n" +
			"Its instances are those of a DIR, of the files and folders given, or else files beside the table and\n" +
			"names such as ta001. Missing bounds are searched for. Taillard's instances get their best known values.\n" +
			"RESULT is result JSON. Beside a DIR or --runs, its bound counts for the same problem. Alone, it gets its Gantt\n" +
			"chart; with its INSTANCE, it may be any schedule that check reads.\n\n" +
			"The exit status is 1 if a name is unmatched, a sequence is wrong, or a value is below a proven bound.",
		Example: "  shopgap report --runs mine.csv\n  shopgap report study --output report.html --output tables.tex\n  shopgap report result.json --output gantt.pdf",
		RunE:    f.run,
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.out.to, "to", "", "the `format`: md (default), csv, tex, xlsx or html, and for a result also svg, png or pdf")
	flags.StringArrayVar(&f.out.paths, "output", nil, "write to this `file`, in the format of its extension; may be repeated")
	flags.StringVar(&f.out.charts, "charts", "", "also save each chart in this `folder`, for md and tex to show")
	flags.StringVar(&f.out.chartFormat, "chart-format", "", "the `format` of --charts: svg, png or pdf (default svg, and pdf for tex)")
	flags.StringVar(&f.out.tables, "tables", "", "also save each table in this `folder`, as LaTeX to \\input")
	flags.StringVar(&f.supplement, "supplement", "", "write what goes with a paper to this new `folder`: instances, schedules, proofs, tables and the checker's source")
	flags.StringSliceVar(&f.methods, "methods", nil, "only these `methods`, in this order; NAME=LABEL renames one")
	flags.StringSliceVar(&f.buffers, "buffers", nil, "only the runs with these buffer `sizes`")
	flags.Uint64Var(&f.seed, "seed", 0, "only the runs with this seed")
	flags.StringVar(&f.gantt, "gantt", "", "draw the Gantt chart of a result, or of the best run that is picked, in this `file`: .svg, .png, .pdf or .html")
	flags.StringArrayVar(&f.runs, "runs", nil, "a `file` of results obtained elsewhere; may be repeated")
	flags.StringSliceVar(&f.values, "values", nil, "in a table of --runs with a column for each method, the `headings` of those columns")
	flags.StringArrayVar(&f.where, "where", nil, "in --runs and --reference, only the rows with this `heading=value`; may be repeated")
	flags.StringVar(&f.boundTime, "bound-time", "2s", "the `time` for each missing bound, or a formula in n, m and L; if given, also for each open one")
	flags.IntVar(&f.threads, "threads", 0, "how many threads search for a bound (default all processors)")
	flags.StringVar(&f.reference, "reference", "", "a `file` of published values, with the columns instance, upper and optionally lower and buffer; it comes before the built-in ones")
	flags.StringVar(&f.options.Group, "group", "", "the `rows` of the summaries: class (default), jobs, machines, levels or instance")
	flags.StringArrayVar(&f.options.Baselines, "baseline", nil, "the method or buffer `name` to compare with (default the first method and the largest buffer)")
	flags.StringVar(&f.options.Divisor, "divide-by", "", "the gap's `divisor`: objective (default), bound or best")
	flags.StringSliceVar(&f.options.Only, "only", nil, "only these `sections`: gap, solver, instances, known, buffers, spread, arpd, rdi, baseline, anova, ranks, convergence, target, sweep, method")
	flags.Float64Var(&f.options.Target, "target", 1, "a run reaches its target this many `percent` above the best known value")
	f.problem.add(flags)
	flags.Lookup("skip").Usage = "pass over these `columns` of --runs or --reference, or parts of an instance's file"
	flags.Lookup("instance").Usage = "only these `instances`: names, ranges and patterns; beside a RESULT, which one of its INSTANCE file"
	flags.BoolVar(&f.quiet, "quiet", false, "show no progress")
	return command
}

func (f *reportFlags) run(command *cobra.Command, args []string) error {
	if len(args) == 0 && len(f.runs) == 0 {
		return search.Usagef("found no argument, expected an experiment's folder, a result's file, or --runs FILE")
	}
	if len(f.values) > 0 && len(f.runs) == 0 {
		return search.Usagef("--values is for a table of --runs")
	}
	oneResult := len(f.runs) == 0 && !slices.ContainsFunc(args, isFolder)
	onlyFiles := !oneResult && f.gantt+f.supplement != "" && len(f.out.paths) == 0 && f.out.to+f.out.charts+f.out.tables == ""
	if err := cmp.Or(f.options.Validate(), f.checkSupplement(command, args), f.out.resolve(oneResult)); err != nil {
		return err
	}
	if oneResult {
		return f.reportResult(command, args)
	}
	if f.gantt != "" {
		if err := checkGanttPath(f.gantt); err != nil {
			return err
		}
	}
	study, err := f.gather(command, args)
	if err != nil {
		return err
	}
	faults := study.Judge()
	err = f.drawRun(command, study)
	if err == nil && !onlyFiles {
		err = f.writeStudy(command, study)
	}
	if err == nil && len(faults) == 0 && f.supplement != "" {
		err = f.writeSupplement(command, args)
	}
	if err != nil || len(faults) == 0 {
		return err
	}
	const most = 20
	for _, fault := range faults[:min(most, len(faults))] {
		note(command.ErrOrStderr(), "fault: %s", printable(fault))
	}
	return faultError("found " + plural(len(faults), "fault"))
}

func (f *reportFlags) writeStudy(command *cobra.Command, study *report.Study) error {
	d, err := study.Report(f.options, f.out.needsSections())
	if err != nil {
		return err
	}
	return f.out.write(command, d)
}

func (f *reportFlags) drawRun(command *cobra.Command, study *report.Study) error {
	if f.gantt == "" {
		return nil
	}
	solved, which, err := study.BestRun()
	if err == nil {
		err = checkGantt(f.gantt, solved.Instance)
	}
	if err != nil {
		return err
	}
	return writeGantt(command, f.gantt, describe(solved.Instance)+"; "+which, solved.Instance, solved.Result)
}
