package backend

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os/exec"

	"github.com/shopgap/shopgap/internal/milp"
)

// message is one step of a worker's answer. The parent sends a request and then keeps
// the worker's input open for as long as it wants the answer.
type message struct {
	Event milp.Event
	Last  bool
	Error string
}

// Serve is the worker's side: it answers one request. It also returns when in is
// closed, so that a worker never outlives its parent; the process must then exit.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var request milp.Request
	if err := gob.NewDecoder(in).Decode(&request); err != nil {
		return fmt.Errorf("reading the request: %w", err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in) // an error means the same as the end
		cancel()
	}()
	encoder := gob.NewEncoder(out)
	last := message{Last: true}
	err := Run(ctx, nil, &request, func(event milp.Event) {
		if encoder.Encode(message{Event: event}) != nil {
			cancel()
		}
	})
	if err != nil {
		last.Error = err.Error()
	}
	return encoder.Encode(last)
}

func solveInChild(ctx context.Context, worker []string, request *milp.Request, emit func(milp.Event)) error {
	child := exec.CommandContext(ctx, worker[0], worker[1:]...)
	in, err := child.StdinPipe()
	if err != nil {
		return err
	}
	out, err := child.StdoutPipe()
	if err != nil {
		return err
	}
	if err := child.Start(); err != nil {
		return fmt.Errorf("its process did not start: %w", err)
	}
	// If the request cannot be sent, the answer fails too.
	_ = gob.NewEncoder(in).Encode(request)
	var m message
	for decoder := gob.NewDecoder(out); !m.Last; {
		m = message{}
		if err = decoder.Decode(&m); err != nil {
			break
		}
		emit(m.Event)
	}
	_ = child.Process.Kill() // it may have ended by itself
	_ = child.Wait()         // ProcessState says how
	switch {
	case err != nil:
		return fmt.Errorf("its process ended without an answer (%v)", child.ProcessState)
	case m.Error != "":
		return errors.New(m.Error)
	}
	return nil
}
