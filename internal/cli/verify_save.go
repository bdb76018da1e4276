package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/verify"
)

// savedCase is a shrunk instance on disk.
type savedCase struct {
	// Instance is the path of its JSON, and Input that of the file that the heuristic gets.
	Instance string `json:"instance"`
	Input    string `json:"input"`
	Jobs     int    `json:"jobs"`
	Machines int    `json:"machines"`
	Command  string `json:"command"`
}

// The files that every verification leaves in its folder.
const (
	verifyTable     = "table.csv"
	verifyInstances = "instances.jsonl"
)

// save writes every file, and goes on after a failure.
func (f *verifyFlags) save(command *cobra.Command, all []*verification) error {
	if err := cmp.Or(os.MkdirAll(f.dir, 0o777), checkFolder("--dir", f.dir)); err != nil {
		dir, fallbackErr := os.MkdirTemp("", "shopgap-verify-")
		if fallbackErr == nil {
			f.dir = dir
			warn(command, fmt.Sprintf("%v; the files go to %s instead", err, dir))
		}
	}
	var errs []error
	write := func(path string, content func(io.Writer) error) {
		errs = append(errs, writeOutput(command, path, content))
	}
	for _, v := range all {
		for _, fault := range v.Faults {
			v.saved = append(v.saved, f.saveCase(write, v.subject, string(fault.Kind), fault.Smallest))
		}
		if v.Worst != nil {
			v.worst = f.saveCase(write, v.subject, "worst-gap", *v.Worst)
		}
	}
	longest := slices.MaxFunc(all, func(a, b *verification) int { return len(a.Trials) - len(b.Trials) })
	write(filepath.Join(f.dir, verifyInstances), func(w io.Writer) error {
		for _, t := range longest.Trials {
			if err := writeOnOneLine(w, t.Instance); err != nil {
				return err
			}
		}
		return nil
	})
	tables := func(format string) func(io.Writer) error {
		return func(w io.Writer) error {
			return f.document(all).Write(w, format, func(warning string) { warn(command, warning) })
		}
	}
	write(filepath.Join(f.dir, verifyTable), tables("csv"))
	if f.table != "" {
		write(f.table, tables(f.tableFormat()))
	}
	if f.output != "" {
		write(f.output, func(w io.Writer) error { return writeIndentedJSON(w, f.verifyJSON(all)) })
	}
	return errors.Join(errs...)
}

func (f *verifyFlags) saveCase(write func(string, func(io.Writer) error), s subject, kind string, t verify.Trial) savedCase {
	stem := filepath.Join(f.dir, s.name+"-"+kind)
	if stem[0] == '-' {
		stem = "." + string(filepath.Separator) + stem // a program would take it for a flag
	}
	c := savedCase{Instance: stem + ".json", Input: stem + f.input.Extension(), Jobs: len(t.Instance.Jobs), Machines: len(t.Instance.Machines)}
	c.Command = s.repeat(c, t)
	write(c.Instance, func(w io.Writer) error { return format.WriteInstance(w, t.Instance) })
	if c.Input != c.Instance {
		write(c.Input, func(w io.Writer) error { return f.input.Write(w, t.Instance) })
	}
	script := stem + ".sh"
	if runtime.GOOS == "windows" {
		script = stem + ".cmd"
	}
	write(script, func(w io.Writer) error {
		_, err := fmt.Fprintln(w, c.Command)
		return err
	})
	return c
}
