package cli

import (
	"bufio"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/table"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

// givenFile is a file that goes with an instance: a schedule, an order or a certificate.
type givenFile struct {
	name string
	data []byte
}

// openedFile is a givenFile that has not been read yet.
type openedFile struct {
	name    string
	file    *os.File
	content *bufio.Reader
}

// openGiven opens path, or standard input for "-" unless the instance came from there.
func openGiven(instanceArgument, path string) (openedFile, error) {
	if path == "-" && instanceArgument == "-" {
		return openedFile{}, search.Usagef("only one of the instance and the schedule can come from standard input")
	}
	if path == "-" {
		return openedFile{"stdin", os.Stdin, bufio.NewReader(os.Stdin)}, nil
	}
	if isFolder(path) {
		return openedFile{}, search.Usagef("%s: found a folder, expected a file", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return openedFile{}, search.UsageError{Err: err}
	}
	return openedFile{path, file, bufio.NewReader(file)}, nil
}

func (o openedFile) close() { _ = o.file.Close() } // nothing was written

func (o openedFile) read() (givenFile, error) {
	data, err := table.ReadAll(o.name, o.content)
	if err != nil {
		return givenFile{}, search.UsageError{Err: err}
	}
	return givenFile{o.name, data}, nil
}

// readGiven opens a file and reads it whole.
func readGiven(instanceArgument, path string) (givenFile, error) {
	opened, err := openGiven(instanceArgument, path)
	if err != nil {
		return givenFile{}, err
	}
	defer opened.close()
	return opened.read()
}

// readAnswer reads a schedule or an order for inst, and shows its warnings.
func (p *problemFlags) readAnswer(command *cobra.Command, inst *shop.Instance, file givenFile) (*format.Answer, error) {
	answer, err := p.readSolverSolution(inst, file)
	if answer == nil && err == nil {
		answer, err = p.read.ReadAnswer(file.name, file.data, inst)
	}
	if err != nil {
		return nil, search.UsageError{Err: err}
	}
	for _, warning := range answer.Warnings {
		p.warn(command, warning)
	}
	return answer, nil
}

// loadStart returns the schedule of --start, or nil if the path is empty.
func (p *problemFlags) loadStart(command *cobra.Command, inst *shop.Instance, instanceArgument, path string) (*shop.Schedule, error) {
	if path == "" {
		return nil, nil
	}
	file, err := readGiven(instanceArgument, path)
	if err != nil {
		return nil, err
	}
	answer, err := p.readAnswer(command, inst, file)
	if err != nil {
		return nil, err
	}
	if answer.Schedule == nil {
		return nil, search.Usagef("--start %s breaks the %s\nshopgap check lists all that is wrong with it", file.name, answer.Violations[0])
	}
	for _, violation := range answer.Violations {
		p.warn(command, fmt.Sprintf("%s: %s", file.name, violation))
	}
	return answer.Schedule, nil
}
