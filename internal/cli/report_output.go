package cli

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/shopgap/shopgap/internal/render/document"
	"github.com/shopgap/shopgap/internal/search"
)

// reportOutput is where a report goes, and in which formats.
type reportOutput struct {
	to, charts, chartFormat, tables string
	paths                           []string
	// formats has an entry for each path.
	formats []string
	// saved holds the files of the charts that have been written.
	saved map[string]bool
}

// resolve works out the formats, and refuses what could not be written.
func (o *reportOutput) resolve(oneResult bool) error {
	known := []string{"md", "csv", "tex", "xlsx", "html"}
	if oneResult {
		known = append(known, "svg", "png", "pdf")
	}
	if len(o.paths) == 0 {
		o.paths = []string{"-"}
	}
	expected := strings.Join(known, ", ")
	to := formatOf("." + o.to)
	if o.to != "" && !slices.Contains(known, to) {
		return search.Usagef("--to is %q, expected one of %s", o.to, expected)
	}
	for _, path := range o.paths {
		format := cmp.Or(to, formatOf(path), "md")
		switch own := formatOf(path); {
		case !slices.Contains(known, format):
			return search.Usagef("--output %s: expected a file that ends in one of %s, or --to", path, expected)
		case own != format && slices.Contains(known, own):
			return search.Usagef("--output %s does not fit --to %s", path, o.to)
		case path == "-" && slices.Contains([]string{"xlsx", "png", "pdf"}, format) && term.IsTerminal(int(os.Stdout.Fd())):
			return search.Usagef("--to %s is not for a terminal: give --output FILE", format)
		}
		if err := checkOutput(path); err != nil {
			return err
		}
		o.formats = append(o.formats, format)
	}
	return o.checkCharts()
}

// addGantt adds the file of --gantt, if there is one.
func (o *reportOutput) addGantt(path string) error {
	if path == "" {
		return nil
	}
	o.paths, o.formats = append(o.paths, path), append(o.formats, formatOf(path))
	return checkGanttPath(path)
}

func (o *reportOutput) checkCharts() error {
	forLaTeX := slices.Contains(o.formats, "tex")
	switch {
	case o.chartFormat != "" && o.charts == "":
		return search.Usagef("--chart-format needs --charts FOLDER")
	case o.chartFormat != "" && !isPicture(o.chartFormat):
		return search.Usagef("--chart-format is %q, expected svg, png or pdf", o.chartFormat)
	case forLaTeX && o.chartFormat == "svg":
		return search.Usagef("LaTeX cannot show SVG: give --chart-format pdf or png")
	case forLaTeX && strings.ContainsAny(filepath.ToSlash(o.charts), `\%#{}"^`):
		return search.Usagef("--charts %s: LaTeX cannot read from a folder with such a name", o.charts)
	}
	return cmp.Or(checkFolder("--charts", o.charts), checkFolder("--tables", o.tables))
}

// needsSections is false if only the single runs are wanted.
func (o *reportOutput) needsSections() bool {
	return o.charts != "" || o.tables != "" || slices.ContainsFunc(o.formats, func(format string) bool { return format != "csv" })
}

func (o *reportOutput) write(command *cobra.Command, d *document.Document) error {
	var warned []string
	warn := func(warning string) {
		if !slices.Contains(warned, warning) {
			warned = append(warned, warning)
			warn(command, warning)
		}
	}
	var figures []*document.Figure
	for _, section := range d.Sections {
		figures = append(figures, section.Figures...)
	}
	if err := o.saveTables(command, d, warn); err != nil {
		return err
	}
	o.saved = map[string]bool{}
	for k, path := range o.paths {
		format := o.formats[k]
		write := func(w io.Writer) error { return d.Write(w, format, warn) }
		if isPicture(format) {
			// The first figure of a result is its Gantt chart.
			write = func(w io.Writer) error { return figures[0].Picture.Write(w, format, warn) }
		}
		if err := o.saveCharts(command, figures, k, warn); err != nil {
			return err
		}
		if err := writeOutput(command, path, write); err != nil {
			return err
		}
	}
	return nil
}

// saveTables writes each table as a fragment of LaTeX.
func (o *reportOutput) saveTables(command *cobra.Command, d *document.Document, warn func(string)) error {
	if o.tables == "" {
		return nil
	}
	if err := os.MkdirAll(o.tables, 0o777); err != nil {
		return err
	}
	for _, section := range d.Sections {
		for _, t := range section.Tables {
			if err := writeOutput(command, filepath.Join(o.tables, t.Name+".tex"), func(w io.Writer) error { return t.WriteFragment(w, filepath.Base(o.tables), warn) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// saveCharts writes the charts in the format that an output needs, and points the figures at them.
func (o *reportOutput) saveCharts(command *cobra.Command, figures []*document.Figure, output int, warn func(string)) error {
	if o.charts == "" {
		return nil
	}
	if err := os.MkdirAll(o.charts, 0o777); err != nil {
		return err
	}
	format := cmp.Or(o.chartFormat, "svg")
	if o.formats[output] == "tex" || o.tables != "" && o.paths[output] == "-" {
		format = cmp.Or(o.chartFormat, "pdf")
	}
	for _, figure := range figures {
		file := filepath.Join(o.charts, figure.Name+"."+format)
		figure.File = relativeTo(filepath.Dir(o.paths[output]), file)
		if o.saved[file] {
			continue
		}
		o.saved[file] = true
		if err := writeOutput(command, file, func(w io.Writer) error { return figure.Picture.Write(w, format, warn) }); err != nil {
			return err
		}
	}
	return nil
}

// relativeTo returns the way from a folder to a file, so that the two can be moved together.
func relativeTo(folder, file string) string {
	folder, _ = filepath.Abs(folder)
	absolute, _ := filepath.Abs(file)
	if relative, err := filepath.Rel(folder, absolute); err == nil {
		return relative
	}
	return file
}
