package outside

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// Kind is a way for a heuristic to fail.
type Kind string

// The kinds of fault.
const (
	Infeasible     Kind = "infeasible"
	WrongObjective Kind = "wrong-objective"
	Crash          Kind = "crash"
	Timeout        Kind = "timeout"
	Unreadable     Kind = "unreadable"
)

// Fault is a failure of the heuristic. Its message may quote the heuristic, and have several lines.
type Fault struct {
	Kind    Kind
	Message string
}

func (f *Fault) Error() string { return string(f.Kind) + ": " + f.Message }

// Outcome is what came of one run.
type Outcome struct {
	// Schedule has passed the checker, and Objective is its true value. It is nil under every
	// Fault but WrongObjective.
	Schedule  *shop.Schedule
	Objective int64
	// Stated and Claim are as in format.Answer.
	Stated   *shop.Schedule
	Claim    *int64
	Fault    *Fault
	Warnings []string
	// Improvements has the checked answers in {trace}, and ends with Objective. It is empty if there are none.
	Improvements []shop.Improvement
	// CPU covers the command's children too.
	Elapsed, CPU time.Duration
	began        time.Time
}

// Run runs the heuristic on inst, which it gets as a file and on standard input. None of its processes outlives the call, or
// this process. A failure of the heuristic is a Fault in the outcome; an error comes from shopgap or from ctx. The command
// does not hear Ctrl-C, so the caller must end ctx on a signal.
func (h Heuristic) Run(ctx context.Context, inst *shop.Instance, o Options) (*Outcome, error) {
	dir, err := os.MkdirTemp("", "shopgap-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // what stays is only litter
	var traced *trace
	if strings.Contains(h.Command, tracePlaceholder) {
		o.trace = filepath.Join(dir, "trace.txt")
		if traced, err = followTrace(o.trace); err != nil {
			return nil, err
		}
	}
	o.dir, o.Grace = dir, cmp.Or(o.Grace, DefaultGrace)
	run := h.execute
	if h.IsFunction() {
		run = h.call
	}
	outcome, err := run(ctx, inst, o)
	appended := traced != nil && traced.end()
	if err != nil {
		return nil, err
	}
	if traced != nil {
		traced.addTo(ctx, outcome, inst, appended)
	}
	return outcome, ctx.Err()
}

// execute is the part of Run that is for a shell command.
func (h Heuristic) execute(ctx context.Context, inst *shop.Instance, o Options) (*Outcome, error) {
	var text bytes.Buffer
	if err := o.Input.Write(&text, inst); err != nil {
		return nil, err
	}
	path := filepath.Join(o.dir, "instance"+o.Input.Extension())
	if err := os.WriteFile(path, text.Bytes(), 0o600); err != nil {
		return nil, err
	}
	stdin, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = stdin.Close() }() // nothing was written
	e := &execution{processTree: newProcessTree(h.Line(path, inst, o), o.dir), stdout: head{limit: outputLimit(inst), full: make(chan struct{})}}
	e.command.Stdin = stdin
	err = e.run(ctx, o.TimeLimit+o.Grace)
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	outcome := e.outcome(inst, o)
	outcome.began, outcome.Elapsed, outcome.CPU = e.began, e.elapsed, e.cpu
	return outcome, nil
}

// outputLimit leaves room for indented result JSON.
func outputLimit(inst *shop.Instance) int {
	const least, perOperation = 4 << 20, 512
	operations := 0
	for _, job := range inst.Jobs {
		operations += len(job.Operations)
	}
	return max(least, perOperation*operations)
}

// execution is one run of a command.
type execution struct {
	*processTree
	stdout       head
	stderr       tail
	exit         error
	late         bool
	began        time.Time
	elapsed, cpu time.Duration
}

func (e *execution) run(ctx context.Context, limit time.Duration) error {
	stdout, err := newCapture(&e.stdout)
	if err != nil {
		return err
	}
	defer stdout.close()
	stderr, err := newCapture(&e.stderr)
	if err != nil {
		return err
	}
	defer stderr.close()
	e.command.Stdout, e.command.Stderr = stdout.writer, stderr.writer
	if err := e.prepare(); err != nil {
		return fmt.Errorf("preparing for the heuristic: %w", err)
	}
	defer e.release()
	e.began = time.Now()
	if err := e.start(); err != nil {
		return fmt.Errorf("starting the heuristic: %w", err)
	}
	ended := make(chan struct{})
	go func() {
		e.exit, e.elapsed = e.command.Wait(), time.Since(e.began)
		close(ended)
	}()
	select {
	case <-ended:
	case <-e.stdout.full:
	case <-ctx.Done():
	case <-time.After(limit):
		e.late = true
	}
	e.kill()
	<-ended
	e.cpu = e.command.ProcessState.UserTime() + e.command.ProcessState.SystemTime() + e.reap()
	return nil
}

func (e *execution) outcome(inst *shop.Instance, o Options) *Outcome {
	fault := func(kind Kind, format string, args ...any) *Outcome {
		return &Outcome{Fault: &Fault{kind, fmt.Sprintf(format, args...) + stderrEnd(e.stderr.data)}}
	}
	switch {
	case e.stdout.overflowed():
		return fault(Unreadable, "stopped after more than %d MiB of output", e.stdout.limit>>20)
	case e.late && e.exit != nil:
		return fault(Timeout, "stopped after the time limit of %v and a grace of %v", o.TimeLimit, o.Grace)
	case e.exit != nil:
		return fault(Crash, "%v", e.exit)
	}
	answer, err := format.ReadAnswer("output", e.stdout.data, inst)
	if err != nil {
		if bytes.Contains(bytes.TrimSpace(e.stdout.data), []byte("\n")) {
			return fault(Unreadable, "%v; print only the answer to standard output, and all else to standard error", err)
		}
		return fault(Unreadable, "%v", err)
	}
	return outcomeOf(answer)
}

func outcomeOf(answer *format.Answer) *Outcome {
	return &Outcome{
		Schedule: answer.Schedule, Objective: answer.Objective, Stated: answer.Stated, Claim: answer.Claim,
		Fault: FaultOf(answer.Violations), Warnings: answer.Warnings,
	}
}

// FaultOf sums up the violations of an answer. It is nil if there are none.
func FaultOf(violations []shop.Violation) *Fault {
	const most = 3
	if len(violations) == 0 {
		return nil
	}
	var lines []string
	for _, v := range violations[:min(most, len(violations))] {
		lines = append(lines, v.Message)
	}
	if len(violations) > most {
		lines = append(lines, fmt.Sprintf("and %d more", len(violations)-most))
	}
	if violations[0].Rule == shop.RuleObjective {
		return &Fault{WrongObjective, strings.Join(lines, "\n")}
	}
	return &Fault{Infeasible, strings.Join(lines, "\n")}
}

// stderrEnd quotes the end of standard error, where a stack trace is.
func stderrEnd(stderr []byte) string {
	const mostLines, mostBytes = 6, 200
	text := strings.TrimSpace(strings.ReplaceAll(string(stderr), "\r", ""))
	if text == "" {
		return ""
	}
	lines := strings.Split(text, "\n")
	lines = lines[max(0, len(lines)-mostLines):]
	for k, line := range lines {
		lines[k] = strings.ToValidUTF8(line[:min(len(line), mostBytes)], "?")
	}
	return "; its standard error ends:\n" + strings.Join(lines, "\n")
}
