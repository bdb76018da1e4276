package outside

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"os"
	"regexp"
	"sort"
	"time"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/shop"
)

const (
	tracePlaceholder = "{trace}"
	maxTrace         = 64 << 20
)

// trace follows the file to which a heuristic appends its improvements. While the heuristic runs it only
// notes when each byte came, so that checking the answers takes none of the heuristic's time.
type trace struct {
	file *os.File
	data bytes.Buffer
	// arrivals has the length of data after each look that found more.
	arrivals   []arrival
	stop, done chan struct{}
}

type arrival struct {
	length int
	time   time.Time
}

// followTrace creates the file. The caller must call end.
func followTrace(path string) (*trace, error) {
	file, err := os.OpenFile(path, os.O_CREATE|os.O_RDONLY, 0o600)
	if err != nil {
		return nil, err
	}
	t := &trace{file: file, stop: make(chan struct{}), done: make(chan struct{})}
	go func() {
		defer close(t.done)
		// A time is late by at most a millisecond, or by 1 % of itself.
		for began := time.Now(); ; t.look() {
			select {
			case <-t.stop:
				return
			case <-time.After(max(time.Millisecond, time.Since(began)/100)):
			}
		}
	}()
	return t, nil
}

func (t *trace) look() {
	// After an error, data differs from the file, which end notices.
	if added, _ := t.data.ReadFrom(io.LimitReader(t.file, int64(maxTrace-t.data.Len()))); added > 0 {
		t.arrivals = append(t.arrivals, arrival{t.data.Len(), time.Now()})
	}
}

// end stops following, and reports whether the file only ever grew. Otherwise a later answer may have taken an earlier one's time.
func (t *trace) end() (appended bool) {
	close(t.stop)
	<-t.done
	t.look()
	_ = t.file.Close() // nothing was written
	file, err := os.Open(t.file.Name())
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // as above
	whole, err := io.ReadAll(io.LimitReader(file, maxTrace))
	return err == nil && bytes.Equal(whole, t.data.Bytes())
}

// addTo checks each traced answer, and records the improvements among the right ones in an outcome that has no fault.
func (t *trace) addTo(ctx context.Context, o *Outcome, inst *shop.Instance, appended bool) {
	warn := func(layout string, args ...any) { o.Warnings = append(o.Warnings, fmt.Sprintf(layout, args...)) }
	data := t.data.Bytes()
	switch {
	case o.Fault != nil:
		return
	case !appended:
		warn("the file {trace} was written anew, so its times are not known; append to it")
		return
	case len(data) == maxTrace:
		warn("only the first %d MiB of {trace} are read", maxTrace>>20)
		data = data[:bytes.LastIndexByte(data, '\n')+1]
	}
	improve := func(elapsed time.Duration, objective int64) {
		if last := len(o.Improvements) - 1; last < 0 || objective < o.Improvements[last].Objective {
			o.Improvements = append(o.Improvements, shop.Improvement{Elapsed: min(max(0, elapsed), o.Elapsed), Objective: objective})
		}
	}
	var wrong *Fault
	better := false
	for end, text := range tracedAnswers(data, inst) {
		if ctx.Err() != nil {
			return
		}
		objective, fault := checkTraced(text, inst)
		if fault != nil {
			wrong = cmp.Or(wrong, fault)
			continue
		}
		arrived := t.arrivals[sort.Search(len(t.arrivals), func(k int) bool { return t.arrivals[k].length >= end })]
		improve(arrived.time.Sub(o.began), max(objective, o.Objective))
		better = better || objective < o.Objective
	}
	if wrong != nil {
		warn("{trace} has wrong answers, which are left out; the first is %v", wrong)
	}
	if better {
		warn("{trace} has a better answer than the one that was printed, which is the one that counts")
	}
	if len(o.Improvements) > 0 {
		improve(o.Elapsed, o.Objective)
	}
}

func checkTraced(text []byte, inst *shop.Instance) (int64, *Fault) {
	answer, err := format.ReadAnswer("{trace}", text, inst)
	if err != nil {
		return 0, &Fault{Unreadable, err.Error()}
	}
	return answer.Objective, FaultOf(answer.Violations)
}

// tracedAnswers yields the offset at which each answer ends, and its text. An answer is a JSON value or a line. If the text
// before the first empty line is one right answer, then empty lines divide all the answers.
func tracedAnswers(data []byte, inst *shop.Instance) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		blank := regexp.MustCompile(`\n\s*\n`)
		inBlocks := false
		if first := blank.FindIndex(bytes.TrimLeft(data, " \t\r\n")); first != nil {
			_, fault := checkTraced(bytes.TrimLeft(data, " \t\r\n")[:first[0]], inst)
			inBlocks = fault == nil
		}
		for rest := bytes.TrimLeft(data, " \t\r\n"); len(rest) > 0; rest = bytes.TrimLeft(rest, " \t\r\n") {
			length := answerLength(rest, inBlocks, blank)
			if !yield(len(data)-len(rest)+length, rest[:length]) {
				return
			}
			rest = rest[length:]
		}
	}
}

func answerLength(text []byte, inBlocks bool, blank *regexp.Regexp) int {
	if inBlocks {
		if end := blank.FindIndex(text); end != nil {
			return end[0]
		}
		return len(text)
	}
	line, _, _ := bytes.Cut(text, []byte("\n"))
	if text[0] == '{' || text[0] == '[' {
		if value, err := jsontext.NewDecoder(bytes.NewBuffer(text)).ReadValue(); err == nil {
			return max(len(value), len(line))
		}
	}
	return len(line)
}
