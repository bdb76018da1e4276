package format

import (
	"bufio"
	"fmt"
	"io"
	"strconv"

	"github.com/shopgap/shopgap/shop"
)

// textFeatures are the features that the text layouts accept. The file does not record them, but they need no
// data for each job, so another program can be told of them in some other way.
const textFeatures = shop.BasicFeatures | shop.FeatureCompletion | shop.FeatureNoIdle | shop.FeatureNoSwaps | shop.FeatureFactories | shop.FeatureOpenShop

// WriteTaillard writes the times and routes of inst in Taillard's layout, with zeros for the
// seeds and bounds. A flow shop has a row for each machine, at each level. A job shop has
// the matrices Times and Machines, with machines from 1, and needs as many operations in
// each job as there are machines. The layout has no place for names or further rules.
func WriteTaillard(w io.Writer, inst *shop.Instance) error {
	if err := inst.Supported("Taillard's layout", textFeatures); err != nil {
		return err
	}
	jobs, steps := len(inst.Jobs), len(inst.Jobs[0].Operations)
	out := bufio.NewWriter(w)
	if inst.Shop == shop.FlowShop {
		_, _ = fmt.Fprintf(out, "number of jobs, number of machines, initial seed, upper bound and lower bound :\n%d %d 0 0 0\nprocessing times :\n", jobs, steps)
		for k := range steps {
			writeRow(out, jobs, func(j int) string { return inst.FormatTime(inst.Jobs[j].Operations[k].Duration) })
		}
		return out.Flush()
	}
	for _, job := range inst.Jobs {
		if len(job.Operations) != len(inst.Machines) {
			return fmt.Errorf("job %q has %d operations, but Taillard's layout needs %d, as many as there are machines; use orlib or json",
				job.Name, len(job.Operations), len(inst.Machines))
		}
	}
	_, _ = fmt.Fprintf(out, "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n%d %d 0 0 0 0\nTimes\n", jobs, steps)
	for _, job := range inst.Jobs {
		writeRow(out, steps, func(k int) string { return inst.FormatTime(job.Operations[k].Duration) })
	}
	_, _ = out.WriteString("Machines\n")
	for _, job := range inst.Jobs {
		writeRow(out, steps, func(k int) string { return strconv.Itoa(job.Operations[k].Machine + 1) })
	}
	return out.Flush()
}

// WriteORLibrary writes the times and routes of inst as OR-Library does: the numbers of jobs
// and machines, then a row of "machine time" pairs for each job, with machines from 0. It
// writes no heading, so that the plainest parser can read the file. The layout has no place
// for names or further rules.
func WriteORLibrary(w io.Writer, inst *shop.Instance) error {
	if err := inst.Supported("OR-Library's layout", textFeatures); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintln(out, len(inst.Jobs), len(inst.Machines))
	for _, job := range inst.Jobs {
		writeRow(out, len(job.Operations), func(k int) string {
			return strconv.Itoa(job.Operations[k].Machine) + " " + inst.FormatTime(job.Operations[k].Duration)
		})
	}
	return out.Flush()
}

// WriteFJS writes the times and routes of inst in Brandimarte's layout. The first line has the numbers of jobs
// and machines, and the mean number of options. Each job's row has its number of operations, and then for
// each operation the number of options and a "machine time" pair for each option. Machines count from 1.
// The layout has no place for names or further rules.
func WriteFJS(w io.Writer, inst *shop.Instance) error {
	if err := inst.Supported("Brandimarte's layout", textFeatures|shop.FeatureOptions); err != nil {
		return err
	}
	var rows []byte
	options := 0
	for _, job := range inst.Jobs {
		rows = strconv.AppendInt(rows, int64(len(job.Operations)), 10)
		for k := range job.Operations {
			rows, options = fmt.Appendf(rows, " %d", len(job.Options(k))), options+len(job.Options(k))
			for _, op := range job.Options(k) {
				rows = fmt.Appendf(rows, " %d %s", op.Machine+1, inst.FormatTime(op.Duration))
			}
		}
		rows = append(rows, '\n')
	}
	_, err := fmt.Fprintf(w, "%d %d %.2f\n%s", len(inst.Jobs), len(inst.Machines), float64(options)/float64(operationCount(inst)), rows)
	return err
}

// writeRow ignores errors: the buffer keeps the first, and Flush returns it.
func writeRow(out *bufio.Writer, count int, value func(int) string) {
	for k := range count {
		if k > 0 {
			_ = out.WriteByte(' ')
		}
		_, _ = out.WriteString(value(k))
	}
	_ = out.WriteByte('\n')
}
