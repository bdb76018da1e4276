package experiment

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
)

// Load reads a folder with all its runs, and settles each variant's bound. It may be called while runs are being stored.
func Load(dir string) (*Experiment, error) {
	// The logs are listed first. Each was begun after its variants and methods were saved.
	logs, listErr := os.ReadDir(filepath.Join(dir, runsDir))
	e, err := Open(dir)
	if err != nil {
		return nil, err
	}
	if listErr != nil && !errors.Is(listErr, fs.ErrNotExist) {
		return nil, listErr
	}
	l := newLoader(e)
	for _, log := range logs {
		if name := log.Name(); strings.HasSuffix(name, logSuffix) && !strings.HasPrefix(name, ".") {
			if err := l.readLog(filepath.Join(dir, runsDir, name)); err != nil {
				return nil, err
			}
		}
	}
	if err := e.readProofs(); err != nil {
		return nil, err
	}
	e.Runs = l.sortedRuns()
	e.settle()
	return e, nil
}

type variantKey struct{ instance, buffer string }

// runKey has the positions of a run's variant and method.
type runKey struct {
	variant, method int
	seed            uint64
}

type loader struct {
	e        *Experiment
	variants map[variantKey]int
	methods  map[string]int
	runs     map[runKey]*Run
	reader   *bufio.Reader
}

func newLoader(e *Experiment) *loader {
	l := &loader{e, map[variantKey]int{}, map[string]int{}, map[runKey]*Run{}, bufio.NewReaderSize(nil, 1<<16)}
	for k, v := range e.Variants {
		l.variants[variantKey{v.Instance, v.Buffer}] = k
	}
	for k, method := range e.Methods {
		l.methods[method.Label] = k
	}
	return l
}

func (l *loader) readLog(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // nothing was written
	l.reader.Reset(file)
	first := header{Host: &Host{}}
	for number := 1; ; number++ {
		line, err := l.reader.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil // what is left is torn, or still being written
		}
		if err != nil {
			return err
		}
		if number == 1 {
			err = json.Unmarshal(line, &first)
		} else {
			err = l.readRun(line, cmp.Or(first.Host, &Host{}))
		}
		if number == 1 && err == nil && first.Format != folderFormat {
			return fmt.Errorf("%s:1: the format is %q, and this shopgap reads %q", path, first.Format, folderFormat)
		}
		if err != nil {
			l.e.Warnings = append(l.e.Warnings, fmt.Sprintf("%s:%d: the line is damaged, and left out: %v", path, number, err))
		}
	}
}

func (l *loader) readRun(line []byte, host *Host) error {
	var r record
	if err := json.Unmarshal(line, &r); err != nil {
		return err
	}
	variant, known := l.variants[variantKey{r.Instance, r.Buffer}]
	if !known {
		return fmt.Errorf("%s has no instance %q with buffer %q", manifestName, r.Instance, r.Buffer)
	}
	run := &r.Run
	run.Variant, run.Host = l.e.Variants[variant], host
	if r.Label == "" {
		run.Variant.addSearch(run)
		return nil
	}
	method, known := l.methods[r.Label]
	if !known {
		return fmt.Errorf("%s has no method %q", manifestName, r.Label)
	}
	run.Method = l.e.Methods[method]
	// A run is stored twice if it was retried, or if Slurm ran a task again. The first good
	// one stays, not the better one, which would favour the method.
	key := runKey{variant, method, run.Seed}
	if old := l.runs[key]; old == nil || old.Failure != nil {
		l.runs[key] = run
	}
	return nil
}

func (l *loader) sortedRuns() []Run {
	keys := make([]runKey, 0, len(l.runs))
	for key := range l.runs {
		keys = append(keys, key)
	}
	slices.SortFunc(keys, func(a, b runKey) int {
		return cmp.Or(cmp.Compare(a.variant, b.variant), cmp.Compare(a.method, b.method), cmp.Compare(a.seed, b.seed))
	})
	runs := make([]Run, len(keys))
	for k, key := range keys {
		runs[k] = *l.runs[key]
	}
	return runs
}
