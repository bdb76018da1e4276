package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strconv"
	"sync"
	"time"

	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

const logHeader = "# shopgap-log/1\ntime,seconds,objective,lower_bound,gap,by,seconds_left\n"

// searchLog is the file of --log. The methods of a nil searchLog do nothing.
type searchLog struct {
	inst *shop.Instance
	// began is when the search would have begun, had it never been stopped.
	began time.Time

	mu   sync.Mutex
	file *os.File
	err  error
}

// openLog goes on with a log that is there, and refuses any other file that has content. The path - is standard error.
func openLog(path string, inst *shop.Instance, began time.Time) (*searchLog, error) {
	if path == "" {
		return nil, nil
	}
	l, start := &searchLog{inst: inst, began: began, file: os.Stderr}, make([]byte, len(logHeader))
	if path != "-" {
		var err error
		if l.file, err = os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
			return nil, search.Usagef("--log: %w", err)
		}
	}
	if info, err := l.file.Stat(); path == "-" || err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		_, l.err = io.WriteString(l.file, logHeader)
	} else if _, err := l.file.ReadAt(start, 0); err != nil || string(start) != logHeader {
		return nil, cmp.Or(l.close(), search.Usagef("--log %s is a file of another kind; give a new one, or a log to go on with", path))
	}
	return l, nil
}

// add writes a line. The line of an improvement names its method, and a periodic line may estimate the seconds left.
func (l *searchLog) add(state shop.Improvement, secondsLeft float64) {
	if l == nil {
		return
	}
	left := ""
	if secondsLeft > 0 {
		left = strconv.FormatFloat(secondsLeft, 'g', 3, 64)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	_, err := fmt.Fprintf(l.file, "%s,%.3f,%s,%s,%.6f,%s,%s\n", time.Now().UTC().Format(time.RFC3339), time.Since(l.began).Seconds(),
		l.inst.FormatTime(state.Objective), l.inst.FormatTime(state.LowerBound), state.Gap(), state.By, left)
	l.err = cmp.Or(l.err, err)
}

// close returns the first failure.
func (l *searchLog) close() error {
	if l == nil || l.file == os.Stderr {
		return nil
	}
	return cmp.Or(l.err, l.file.Close())
}
