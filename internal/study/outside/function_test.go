package outside_test

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/shopgap/shopgap/internal/study/outside"
	"github.com/shopgap/shopgap/shop"
)

// callHost runs a function whose host answers one request in the way of serve.
func callHost(ctx context.Context, t *testing.T, serve func(request string, connection net.Conn)) (*outside.Outcome, error) {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = listener.Close() }()
	t.Setenv("SHOPGAP_HOST", fmt.Sprint(listener.Addr().(*net.TCPAddr).Port, " secret"))
	go func() {
		if connection, err := listener.Accept(); err == nil {
			request, _ := bufio.NewReader(connection).ReadString('\n')
			serve(request, connection)
			_ = connection.Close()
		}
	}()
	inst := shop.NewFlowShop([][]int64{{3, 3}, {1, 4}})
	return outside.Heuristic{Name: "mine", Command: "(function) mine"}.Run(ctx, inst, outside.Options{Seed: 7, TimeLimit: time.Second})
}

func TestFunctionIsAskedAndItsAnswerIsChecked(t *testing.T) {
	outcome, err := callHost(t.Context(), t, func(request string, connection net.Conn) {
		if want := `{"format":"shopgap-call/1","token":"secret","name":"mine","seed":7,"seconds":1,"grace":2,`; !strings.HasPrefix(request, want) {
			t.Errorf("the request is %s", request)
		}
		_, _ = io.WriteString(connection, `{"format": "shopgap-call/1", "answer": "J2 J1\n9", "as": "job-order", "seconds": 0.5, "cpu_seconds": 0.25}`)
	})
	if err != nil || outcome.Objective != 8 || outcome.Fault == nil || outcome.Fault.Kind != outside.WrongObjective ||
		outcome.Elapsed != time.Second/2 || outcome.CPU != time.Second/4 {
		t.Errorf("got %+v and %v", outcome, err)
	}
}

func TestFailureOfTheHostIsNoFaultOfTheFunction(t *testing.T) {
	for reply, want := range map[string]string{"": "no reply", `{"format": "shopgap-call/2", "answer": "1 2"}`: "shopgap-call/2"} {
		_, err := callHost(t.Context(), t, func(_ string, connection net.Conn) { _, _ = io.WriteString(connection, reply) })
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the reply %q gives %v, want an error with %q", reply, err, want)
		}
	}
}

func TestCallOfAFunctionEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := callHost(ctx, t, func(_ string, connection net.Conn) {
		cancel()
		_, _ = io.Copy(io.Discard, connection)
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
