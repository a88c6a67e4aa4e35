// Package limit holds a run to its limits of time and memory.
//
// A stop is a request, which the work answers by returning what it has. Some work
// cannot answer, such as one huge multiplication or a write to a stalled pipe, so the
// [Watch] counts the time since the request and takes ever firmer steps, the last
// within a second. That count pauses while a checkpoint is being saved.
package limit

import (
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// The steps, by the time since a stop was requested.
const (
	workPatience   = 500 * time.Millisecond // the command goes on without the work
	outputPatience = 700 * time.Millisecond // writing fails
	finalPatience  = 750 * time.Millisecond // the command ends

	// Nobody waits for a run that is short of memory, so it has longer to reach its checkpoint.
	memoryPatience = 10 * time.Second
)

const (
	// A run longer than longRun is worth more than punctuality: its result has a
	// further share of the run's time to be written.
	longRun      = time.Minute
	writingShare = 10 // that is, a tenth

	tick = 10 * time.Millisecond

	// A longer gap between two ticks means that the process was not running.
	longestTick = 200 * time.Millisecond
)

// Limits say when a run must stop.
type Limits struct {
	Began  time.Time
	Time   time.Duration // from Began; 0 for none
	Memory Bytes         // 0 for what the system allows

	Checkpoint bool                 // memory must be left over to save one
	Say        func(message string) // explains a delay; it may block
}

// A Watch stops one run.
type Watch struct {
	work, finishing, waiting, output, command phase

	limits   Limits
	gauge    gauge
	watching sync.WaitGroup

	requested atomic.Bool // by a signal or the time limit
	saves     atomic.Int32
	hasResult atomic.Bool
	extra     atomic.Int64 // a time.Duration by which the steps are put off
	shortage  atomic.Pointer[string]

	// These belong to the watching goroutine.
	sinceStop, sinceShort, sinceSaving time.Duration
	explained                          bool
}

// A phase is a part of the run, which lasts as long as its context.
type phase struct {
	ctx context.Context
	end context.CancelFunc
}

// NewWatch returns a watch with no limits yet.
func NewWatch() *Watch {
	w := new(Watch)
	for _, p := range []*phase{&w.work, &w.finishing, &w.waiting, &w.output, &w.command} {
		p.ctx, p.end = context.WithCancel(context.Background())
	}
	return w
}

// Work returns the context for reading and computing. Once there is a result, it is
// that for what is derived from it, such as a bundle.
func (w *Watch) Work() context.Context {
	if w.hasResult.Load() {
		return w.finishing.ctx
	}
	return w.work.ctx
}

// Overdue is closed when work that was stopped is no longer waited for.
func (w *Watch) Overdue() <-chan struct{} { return w.waiting.ctx.Done() }

// Output returns the context for writing.
func (w *Watch) Output() context.Context { return w.output.ctx }

// Command returns the context at whose end the process must exit, whatever it is doing.
func (w *Watch) Command() context.Context { return w.command.ctx }

// Stop requests a stop.
func (w *Watch) Stop() {
	w.requested.Store(true)
	w.work.end()
}

// Quit takes the last step at once, and ends the watch.
func (w *Watch) Quit() { w.command.end() }

// Saving holds back the steps until release is called.
func (w *Watch) Saving() (release func()) {
	w.saves.Add(1)
	return func() { w.saves.Add(-1) }
}

// Deliver says that the computation has given its result, whole or partial.
func (w *Watch) Deliver() {
	if w.hasResult.Load() {
		return
	}
	if spent := time.Since(w.limits.Began); spent > longRun {
		w.extra.Store(int64(spent / writingShare))
	}
	w.hasResult.Store(true)
}

// HasResult reports whether [Watch.Deliver] was called.
func (w *Watch) HasResult() bool { return w.hasResult.Load() }

// Shortage describes the lack of memory that stopped the run, or is empty.
func (w *Watch) Shortage() string {
	if message := w.shortage.Load(); message != nil {
		return *message
	}
	return ""
}

// Start watches the limits until [Watch.Quit].
func (w *Watch) Start(limits Limits) { w.start(limits, newMemoryGauge(limits)) }

func (w *Watch) start(limits Limits, g gauge) {
	w.limits, w.gauge = limits, g
	if left := limits.Time - time.Since(limits.Began); limits.Time > 0 && left <= 0 {
		w.Stop()
	} else if limits.Time > 0 {
		timer := time.AfterFunc(left, w.Stop)
		context.AfterFunc(w.command.ctx, func() { timer.Stop() })
	}
	if limits.Memory > 0 {
		w.checkMemory(0)
	}
	w.watching.Go(func() {
		defer g.close()
		ticker := time.NewTicker(tick)
		defer ticker.Stop()
		for last := time.Now(); ; {
			select {
			case <-w.command.ctx.Done():
				return
			case <-ticker.C:
			}
			passed := min(time.Since(last), longestTick)
			last = time.Now()
			w.checkMemory(passed)
			w.escalate(passed)
		}
	})
}

// Wait returns when a watch that was told to quit has restored the garbage collector's limit.
func (w *Watch) Wait() { w.watching.Wait() }

func (w *Watch) checkMemory(passed time.Duration) {
	saving, hasResult := w.saves.Load() > 0, w.hasResult.Load()
	level := w.gauge.read(saving, hasResult)
	if w.Shortage() == "" && (level == exhausted || level >= short && !hasResult) {
		message := w.gauge.describe()
		w.shortage.Store(&message)
		w.work.end()
	}
	switch {
	case saving:
	case level == exhausted:
		w.Quit()
	case hasResult:
	case level == critical:
		w.waiting.end()
	case w.Shortage() != "":
		if w.sinceShort += passed; w.sinceShort >= memoryPatience {
			w.Stop()
		}
	}
}

// escalate takes the steps that are due.
func (w *Watch) escalate(passed time.Duration) {
	if !w.requested.Load() {
		return
	}
	if w.saves.Load() > 0 {
		if w.sinceSaving += passed; w.sinceSaving > finalPatience {
			w.explain("saving the checkpoint")
		}
		return
	}
	w.sinceStop += passed
	late := w.sinceStop - time.Duration(w.extra.Load())
	if w.sinceStop > finalPatience && late < 0 {
		w.explain(fmt.Sprintf("writing the result of this long run, for up to %v", -late.Round(time.Second)))
	}
	for _, step := range []struct {
		after time.Duration
		phase phase
	}{{0, w.finishing}, {workPatience, w.waiting}, {outputPatience, w.output}, {finalPatience, w.command}} {
		if late >= step.after {
			step.phase.end()
		}
	}
}

// explain says, once, why the run has not ended yet.
func (w *Watch) explain(delay string) {
	if !w.explained {
		w.explained = true
		go w.limits.Say("stopping, but first " + delay + "; a second signal ends the run at once")
	}
}
