package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/shopgap/shopgap/shop"
)

// statusLine is the line of a terminal that shows progress. Spaces wipe it on every
// terminal, which escape codes do not.
type statusLine struct {
	out   *os.File
	drawn int
}

// newStatusLine returns nil if out is not a terminal.
func newStatusLine(out *os.File) *statusLine {
	if !term.IsTerminal(int(out.Fd())) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &statusLine{out: out}
}

// draw replaces the line, and cuts the text so that it does not wrap. A nil line draws nothing.
func (l *statusLine) draw(text string) {
	if l == nil {
		return
	}
	if width, _, err := term.GetSize(int(l.out.Fd())); err == nil && width > 0 {
		text = strings.ToValidUTF8(text[:min(len(text), width-1)], "")
	}
	_, _ = l.out.WriteString("\r" + strings.Repeat(" ", l.drawn) + "\r" + text) // progress may be lost
	l.drawn = len(text) + len("^C")
}

// showLive redraws one line of a terminal with the latest text, until stop wipes it. It does
// nothing if quiet is set, or standard error is not a terminal.
func showLive(quiet bool, text func() string) (stop func()) {
	line := newStatusLine(os.Stderr)
	if quiet || line == nil {
		return func() {}
	}
	var drawing sync.WaitGroup
	done := make(chan struct{})
	drawing.Go(func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				line.draw(text())
			case <-done:
				line.draw("")
				return
			}
		}
	})
	return func() {
		close(done)
		drawing.Wait()
	}
}

func liveText(inst *shop.Instance, elapsed time.Duration, latest *shop.Improvement) string {
	if latest == nil {
		return fmt.Sprintf("%5.1f s", elapsed.Seconds())
	}
	return fmt.Sprintf("%5.1f s  best %s  bound %s  gap %s  improved by %s", elapsed.Seconds(),
		inst.FormatTime(latest.Objective), inst.FormatTime(latest.LowerBound), percent(latest.Gap()), latest.By)
}

// verifyProgress redraws one line of a terminal, and elsewhere adds a line now and then.
type verifyProgress struct {
	name     string
	line     *statusLine
	lastLine time.Time
}

func newVerifyProgress(name string) *verifyProgress {
	return &verifyProgress{name: name, line: newStatusLine(os.Stderr), lastLine: time.Now()}
}

func (p *verifyProgress) show(doing string, done, total int) {
	text := p.name + ": " + doing
	if total > 0 {
		text += fmt.Sprintf(" %d of %d", done, total)
	}
	if p.line != nil {
		p.line.draw(text)
	} else if time.Since(p.lastLine) >= progressEvery {
		p.lastLine = time.Now()
		note(os.Stderr, "%s", text)
	}
}
