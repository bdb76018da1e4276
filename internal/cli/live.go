package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/shopgap/shopgap/shop"
)

// liveLine redraws one line of a terminal while a search runs.
type liveLine struct {
	latest  atomic.Pointer[shop.Improvement]
	done    chan struct{}
	drawing sync.WaitGroup
}

// startLiveLine returns nil if out is not a terminal.
func startLiveLine(out *os.File, inst *shop.Instance, began time.Time) *liveLine {
	if !term.IsTerminal(int(out.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	l := &liveLine{done: make(chan struct{})}
	l.drawing.Go(func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		// Spaces wipe the line on every terminal, which escape codes do not.
		drawn := 0
		draw := func(text string) {
			if width, _, err := term.GetSize(int(out.Fd())); err == nil && width > 0 {
				text = text[:min(len(text), width-1)]
			}
			_, _ = out.WriteString("\r" + strings.Repeat(" ", drawn) + "\r" + text) // progress may be lost
			drawn = len(text) + len("^C")
		}
		for {
			select {
			case <-ticker.C:
				draw(liveText(inst, time.Since(began), l.latest.Load()))
			case <-l.done:
				draw("")
				return
			}
		}
	})
	return l
}

func (l *liveLine) update(improvement shop.Improvement) { l.latest.Store(&improvement) }

// stop wipes the line.
func (l *liveLine) stop() {
	close(l.done)
	l.drawing.Wait()
}

func liveText(inst *shop.Instance, elapsed time.Duration, latest *shop.Improvement) string {
	if latest == nil {
		return fmt.Sprintf("%5.1f s", elapsed.Seconds())
	}
	return fmt.Sprintf("%5.1f s  best %s  bound %s  gap %s  improved by %s", elapsed.Seconds(),
		inst.FormatTime(latest.Objective), inst.FormatTime(latest.LowerBound), percent(latest.Gap()), latest.By)
}
