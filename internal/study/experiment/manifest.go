package experiment

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const (
	folderFormat = "shopgap-experiment/1"
	manifestName = "experiment.json"
	instancesDir = "instances"
	runsDir      = "runs"
)

// ErrNoExperiment marks a folder that bench has not written.
var ErrNoExperiment = errors.New("not an experiment folder: it has no " + manifestName)

type manifest struct {
	Format   string     `json:"format"`
	Settings Settings   `json:"settings"`
	Methods  []*Method  `json:"methods"`
	Variants []*Variant `json:"variants"`
	Requests []Request  `json:"requests"`
}

// Open reads a folder's settings, variants and methods, but no runs.
func Open(dir string) (*Experiment, error) {
	path := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, search.Usagef("%s: %w", dir, ErrNoExperiment)
	}
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	var m manifest
	err = json.Unmarshal(data, &m)
	if m.Format != folderFormat && (err == nil || m.Format != "") {
		return nil, search.Usagef("%s: the format is %q, and this shopgap reads %q", path, m.Format, folderFormat)
	}
	if err == nil {
		err = m.validate()
	}
	if err != nil {
		return nil, search.Usagef("%s: %w", path, err)
	}
	return &Experiment{Dir: dir, Settings: m.Settings, Variants: m.Variants, Methods: m.Methods, Requests: m.Requests}, nil
}

func (m *manifest) validate() error {
	for k, method := range m.Methods {
		if method == nil || method.Label == "" {
			return fmt.Errorf("method %d has no label", k+1)
		}
	}
	for k, v := range m.Variants {
		if v == nil || len(v.Places) != v.Machines {
			return fmt.Errorf("variant %d lacks a capacity for each machine", k+1)
		}
	}
	within := func(positions []int, size int) bool {
		return !slices.ContainsFunc(positions, func(k int) bool { return k < 0 || k >= size })
	}
	for k, r := range m.Requests {
		if !within(r.Variants, len(m.Variants)) || !within(r.Methods, len(m.Methods)) || r.Seeds > MaxRuns {
			return fmt.Errorf("request %d is for variants, methods or seeds that are not there", k+1)
		}
	}
	return nil
}

// OpenOrNew is Open, or Load if withRuns is set, for a folder that need not hold an experiment yet.
func OpenOrNew(dir string, withRuns bool) (*Experiment, error) {
	read := Open
	if withRuns {
		read = Load
	}
	e, err := read(dir)
	if !errors.Is(err, ErrNoExperiment) {
		return e, err
	}
	logs, _ := os.ReadDir(filepath.Join(dir, runsDir)) // usually there is no such folder
	if slices.ContainsFunc(logs, func(log fs.DirEntry) bool { return strings.HasSuffix(log.Name(), logSuffix) }) {
		return nil, search.Usagef("%s holds runs but no %s, so their settings are unknown. Use another --dir", dir, manifestName)
	}
	return &Experiment{Dir: dir}, nil
}

// Save writes the settings, variants and methods, whole or not at all. Only one process may do so at a time.
func (e *Experiment) Save() error {
	data, err := json.Marshal(manifest{folderFormat, e.Settings, e.Methods, e.Variants, e.Requests},
		json.Deterministic(true), jsontext.WithIndent(" "), jsontext.AllowInvalidUTF8(true))
	if err != nil {
		return err
	}
	return WriteFile(filepath.Join(e.Dir, manifestName), append(data, '\n'))
}

// SaveInstance stores the instance that v describes.
func (e *Experiment) SaveInstance(v *Variant, inst *shop.Instance) error {
	var content bytes.Buffer
	if err := format.WriteInstance(&content, inst); err != nil {
		return err
	}
	return WriteFile(e.InstancePath(v), content.Bytes())
}

// InstancePath returns the file that holds v as instance JSON.
func (e *Experiment) InstancePath(v *Variant) string {
	return filepath.Join(e.Dir, instancesDir, v.stem()+".json")
}

// Instance reads the instance that v describes.
func (e *Experiment) Instance(v *Variant) (*shop.Instance, error) {
	path := e.InstancePath(v)
	inst, err := format.Load(path, format.Options{})
	if err != nil {
		return nil, err
	}
	if inst.Hash() != v.Hash || inst.Decimals != v.Decimals {
		return nil, fmt.Errorf("%s has changed since it was stored as %s", path, v)
	}
	return inst, nil
}

// WriteFile makes a file and its folder. The file is replaced whole or not at all.
func WriteFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return wholefile.Write(path, data, 0o666)
}

// CheckpointPath returns the folder in which the search for the bound of v is saved.
func (e *Experiment) CheckpointPath(v *Variant) string {
	return filepath.Join(e.Dir, "checkpoints", v.stem())
}
