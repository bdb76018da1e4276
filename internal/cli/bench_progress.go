package cli

import (
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"
)

// progressEvery is how often a progress line goes to a file or a pipe.
const progressEvery = 30 * time.Second

// benchProgress shows how far an experiment is: as a bar on a terminal, and otherwise as a line now and then.
type benchProgress struct {
	out      io.Writer
	total    int
	terminal *mpb.Progress
	bar      *mpb.Bar
	lastLine time.Time

	mu      sync.Mutex
	left    float64
	updated time.Time
}

func (f *benchFlags) startProgress(total int, secondsLeft float64) *benchProgress {
	p := &benchProgress{out: os.Stderr, total: total, left: secondsLeft, updated: time.Now(), lastLine: time.Now()}
	if f.quiet {
		p.out = io.Discard
	} else if term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb" {
		p.terminal = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(50))
		p.out = p.terminal
		// With a total of 0 the bar stays until it is stopped, so that the last lines above it are drawn.
		p.bar = p.terminal.AddBar(0,
			mpb.PrependDecorators(decor.CountersNoUnit("%d of %d")),
			mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return p.timeLeft() })))
		p.bar.SetTotal(int64(total), false)
	}
	return p
}

func (p *benchProgress) timeLeft() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return clock(max(0, p.left-time.Since(p.updated).Seconds())) + " left"
}

func (p *benchProgress) update(done int, secondsLeft float64) {
	p.mu.Lock()
	p.left, p.updated = secondsLeft, time.Now()
	p.mu.Unlock()
	if p.bar != nil {
		p.bar.SetCurrent(int64(done))
	} else if time.Since(p.lastLine) >= progressEvery {
		p.lastLine = time.Now()
		note(p.out, "%d of %d, %s", done, p.total, p.timeLeft())
	}
}

// tell prints a line above the bar.
func (p *benchProgress) tell(line string) { note(p.out, "%s", printable(line)) }

func (p *benchProgress) stop() {
	if p.bar != nil {
		p.bar.Abort(true)
		p.terminal.Wait()
	}
}
