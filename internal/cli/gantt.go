package cli

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/internal/render/gantt"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/study/report"
	"github.com/shopgap/shopgap/shop"
)

// checkGantt refuses a chart that could not be written, before any time goes into a search.
// An empty path asks for none.
func checkGantt(path string, inst *shop.Instance) error {
	if path == "" {
		return nil
	}
	if err := checkGanttPath(path); err != nil {
		return err
	}
	if err := gantt.Fits(inst); err != nil {
		return search.Usagef("--gantt: %w", err)
	}
	return nil
}

func checkGanttPath(path string) error {
	if format := formatOf(path); !isPicture(format) && format != "html" {
		return search.Usagef("--gantt %s: expected a file that ends in .svg, .png, .pdf or .html", path)
	}
	return checkWritable("--gantt", path)
}

// writeGantt writes the chart that checkGantt has accepted.
func writeGantt(command *cobra.Command, path, title string, inst *shop.Instance, result *shop.Result) error {
	warn := func(warning string) { warn(command, warning) }
	return writeOutput(command, path, func(w io.Writer) error {
		if format := formatOf(path); isPicture(format) {
			return report.Gantt(title, inst, result).Write(w, format, warn)
		}
		return report.OfResult(title, inst, result).Write(w, "html", warn)
	})
}
