package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const progressLineEvery = 15 * time.Second

// progress reports on standard error: a bar on a terminal, else an occasional line.
type progress struct {
	label string
	quiet bool

	mu       sync.Mutex
	bar      *progressbar.ProgressBar
	began    time.Time
	lastLine time.Time
}

func newProgress(label string, quiet bool) *progress {
	p := &progress{label: label, quiet: quiet, began: time.Now(), lastLine: time.Now()}
	if !quiet && term.IsTerminal(int(os.Stderr.Fd())) {
		p.bar = progressbar.NewOptions64(1,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetDescription(label),
			progressbar.OptionSetPredictTime(true),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	return p
}

// update may be called from any goroutine. Progress is a courtesy, so its write errors are dropped.
func (p *progress) update(done, total int64) {
	if p.quiet || total <= 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil {
		if p.bar.GetMax64() != total {
			p.bar.ChangeMax64(total)
		}
		_ = p.bar.Set64(done)
		return
	}
	if done > 0 && done < total && time.Since(p.lastLine) >= progressLineEvery {
		p.lastLine = time.Now()
		left := time.Duration(float64(time.Since(p.began)) * float64(total-done) / float64(done))
		fmt.Fprintf(os.Stderr, "%s: %d%%, about %s left\n", p.label, 100*done/total, left.Round(time.Second))
	}
}

// close takes the bar off the screen.
func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
