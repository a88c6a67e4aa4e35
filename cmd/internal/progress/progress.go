// Package progress shows how a long run is getting on: as a live line on a
// terminal, and as an occasional plain line in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

const (
	silence      = time.Second // nothing is shown before
	liveInterval = 200 * time.Millisecond
	logInterval  = 10 * time.Second
)

// A Viewer is an output that shows progress in its own way. It gets every live line.
type Viewer interface{ ShowProgress(line string) }

// A Display shows the latest report that it has received.
type Display struct {
	out   io.Writer
	began time.Time

	mutex    sync.Mutex
	started  int                      // calls of Start, less those of Stop
	timer    *time.Timer              // nil unless started
	bar      *progressbar.ProgressBar // once a live line is drawn
	describe func(now time.Time) string

	// The first report, from which the rate counts: a resumed run starts above 0.
	firstLPs int
	first    time.Time
}

// New returns a display on out for a run that began at the given time.
func New(out io.Writer, began time.Time) *Display { return &Display{out: out, began: began} }

// Start shows progress until Stop is called. A display may be started again,
// also while it runs.
func (d *Display) Start() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.started++; d.started > 1 {
		return
	}
	d.describe = func(time.Time) string { return "starting" }
	d.timer = time.AfterFunc(max(time.Until(d.began.Add(silence)), liveInterval), d.tick)
}

// Solving receives the progress of a computation.
func (d *Display) Solving(p model.Progress) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.first.IsZero() || p.LPs < d.firstLPs {
		d.first, d.firstLPs = time.Now(), p.LPs
	}
	d.describe = func(now time.Time) string {
		line := fmt.Sprintf("%s: %d vertices, %d facets, %d open", p.Phase, p.Vertices, p.Facets, p.Open)
		if p.LPs > 0 {
			line += fmt.Sprintf(", %.0f LPs/s", float64(p.LPs-d.firstLPs)/max(now.Sub(d.first), liveInterval).Seconds())
		}
		return line
	}
}

// Verifying receives the progress of a verification.
func (d *Display) Verifying(p verify.Progress) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.describe = func(time.Time) string { return fmt.Sprintf("verifying %s: %d of %d", p.Claim, p.Done, p.Total) }
}

// tick draws. Failing to show progress is no reason to end a run, so the errors
// of writing are dropped throughout.
func (d *Display) tick() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.timer == nil {
		return
	}
	now := time.Now()
	line := fmt.Sprintf("%v %s", now.Sub(d.began).Round(time.Second), d.describe(now))
	if viewer, ok := d.out.(Viewer); ok {
		viewer.ShowProgress(line)
		d.timer.Reset(liveInterval)
		return
	}
	width, live := terminalWidth(d.out)
	if !live {
		_, _ = fmt.Fprintln(d.out, line)
		d.timer.Reset(logInterval)
		return
	}
	if d.bar == nil {
		d.bar = progressbar.NewOptions(-1,
			progressbar.OptionSetWriter(d.out), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSetElapsedTime(false), progressbar.OptionSetPredictTime(false))
	}
	const spinnerWidth = 5
	d.bar.Describe(line[:min(len(line), max(0, width-spinnerWidth))]) // a wrapped line could not be redrawn
	_ = d.bar.Add(1)
	d.timer.Reset(liveInterval)
}

func terminalWidth(out io.Writer) (width int, ok bool) {
	file, isFile := out.(*os.File)
	if !isFile {
		return 0, false
	}
	width, _, err := term.GetSize(int(file.Fd()))
	return width, err == nil && width > 0
}

// Pause clears the live line and holds it back until the returned function is called.
func (d *Display) Pause() (resume func()) {
	d.mutex.Lock()
	if d.bar != nil {
		_ = d.bar.Clear()
	}
	return d.mutex.Unlock
}

// Stop clears the live line and ends the display.
func (d *Display) Stop() {
	defer d.Pause()()
	if d.started--; d.started > 0 {
		return
	}
	d.timer.Stop()
	d.timer, d.bar = nil, nil
}
