package outside

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

// A heuristic may be a function in the process that started shopgap, which is called its host. The Python
// package is one. Each run is a connection to the host, with one request and one reply in JSON.
const (
	callFormat = "shopgap-call/1"
	// functionMark begins the Command of a function. The shell takes no command that begins so.
	functionMark = "(function) "
	// hostVariable has the host's port on the loopback address, and after a space the token that it asks for.
	// Neither is in the Command, which an experiment stores and compares when it is resumed.
	hostVariable = "SHOPGAP_HOST"
)

type callRequest struct {
	Format   string         `json:"format"`
	Token    string         `json:"token"`
	Name     string         `json:"name"`
	Seed     uint64         `json:"seed"`
	Seconds  float64        `json:"seconds"`
	Grace    float64        `json:"grace"`
	Trace    string         `json:"trace"`
	Instance jsontext.Value `json:"instance"`
}

// callReply has a Fault with its Message, or else an Answer of the kind As.
type callReply struct {
	Format     string  `json:"format"`
	Answer     string  `json:"answer"`
	As         string  `json:"as"`
	Fault      Kind    `json:"fault"`
	Message    string  `json:"message"`
	Seconds    float64 `json:"seconds"`
	CPUSeconds float64 `json:"cpu_seconds"`
}

// IsFunction reports whether the heuristic is a function of the host, and no shell command.
func (h Heuristic) IsFunction() bool { return strings.HasPrefix(h.Command, functionMark) }

// call is the part of Run that is for a function. The host keeps the time, since only it can stop the function and say where it was.
func (h Heuristic) call(ctx context.Context, inst *shop.Instance, o Options) (*Outcome, error) {
	var text bytes.Buffer
	if err := format.WriteInstance(&text, inst); err != nil {
		return nil, err
	}
	request := callRequest{Name: h.Name, Seed: o.Seed, Seconds: o.TimeLimit.Seconds(), Grace: o.Grace.Seconds(), Trace: o.trace, Instance: text.Bytes()}
	began := time.Now()
	reply, err := askHost(ctx, request)
	if err != nil {
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("calling the function %s: %w", h.Name, err))
	}
	outcome := reply.outcome(inst)
	outcome.began = began
	outcome.Elapsed, outcome.CPU = time.Duration(reply.Seconds*float64(time.Second)), time.Duration(reply.CPUSeconds*float64(time.Second))
	return outcome, nil
}

// askHost hangs up when ctx ends, which tells the host to stop the function.
func askHost(ctx context.Context, request callRequest) (reply callReply, err error) {
	port, token, found := strings.Cut(os.Getenv(hostVariable), " ")
	if !found {
		return reply, fmt.Errorf("it runs only from the Python package, which sets %s", hostVariable)
	}
	request.Format, request.Token = callFormat, token
	line, err := json.Marshal(request)
	if err != nil {
		return reply, err
	}
	connection, err := new(net.Dialer).DialContext(ctx, "tcp", net.JoinHostPort("127.0.0.1", port))
	if err != nil {
		return reply, err
	}
	hangUp := func() { _ = connection.Close() } // a failure shows in the reply
	defer hangUp()
	defer context.AfterFunc(ctx, hangUp)()
	if _, err := connection.Write(append(line, '\n')); err != nil {
		return reply, err
	}
	data, err := io.ReadAll(connection)
	if err := cmp.Or(err, json.Unmarshal(data, &reply, jsontext.AllowInvalidUTF8(true))); err != nil {
		return reply, fmt.Errorf("its host gave no reply: %w", err)
	}
	if reply.Format != callFormat {
		return reply, fmt.Errorf("its host speaks %q, expected %q", reply.Format, callFormat)
	}
	return reply, nil
}

func (r callReply) outcome(inst *shop.Instance) *Outcome {
	if r.Fault != "" {
		return &Outcome{Fault: &Fault{r.Fault, r.Message}}
	}
	answer, err := format.Options{As: r.As}.ReadAnswer("the answer", []byte(r.Answer), inst)
	if err != nil {
		return &Outcome{Fault: &Fault{Unreadable, err.Error()}}
	}
	return outcomeOf(answer)
}
