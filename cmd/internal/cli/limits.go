package cli

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"time"

	"github.com/exactvlp/exactvlp/cmd/internal/limit"
	"github.com/exactvlp/exactvlp/cmd/internal/process"
	"github.com/exactvlp/exactvlp/cmd/internal/progress"
	"github.com/exactvlp/exactvlp/internal/checkpoint"
	"github.com/exactvlp/exactvlp/internal/parallel"
)

// startLimits puts the rest of the command under the limits of its flags, and
// under the signals that stop it.
func (a *app) startLimits() error {
	if a.threads < 0 {
		return fmt.Errorf("--threads is %d; it must not be negative", a.threads)
	}
	if a.threads > 0 && a.threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(a.threads) // the garbage collector keeps to the limit too
	}
	out := a.stderr
	if a.quiet {
		out = io.Discard
	}
	a.display = progress.New(out, a.began)
	if a.request == nil {
		process.OnSignals(a.watch.Command(), a.watch.Stop, a.watch.Quit)
	}
	a.watch.Start(limit.Limits{
		Began: a.began, Time: time.Duration(a.timeLimit), Memory: a.memoryLimit, Checkpoint: a.checkpoint != "" || a.cluster != "",
		Say: func(message string) { a.say("exactvlp: " + message) },
	})
	return nil
}

// longCall runs work, which reports to a.display, with progress on standard error. If
// the run is stopped and work does not return in time, longCall returns without it,
// so after an error the caller must not touch what work writes to.
func (a *app) longCall(work func(ctx context.Context) error) error {
	_, err := longResult(a, func(ctx context.Context) (struct{}, error) { return struct{}{}, work(ctx) })
	return err
}

// longResult is longCall for work that has a result even when it is stopped.
func longResult[T any](a *app, work func(ctx context.Context) (T, error)) (T, error) {
	a.display.Start()
	defer a.display.Stop()
	return await(a, work)
}

// await runs work, and waits for it until it is overdue.
func await[T any](a *app, work func(ctx context.Context) (T, error)) (T, error) {
	ctx := checkpoint.WithGuard(parallel.WithThreads(a.watch.Work(), a.threads), a.watch.Saving)
	var result, none T
	done := make(chan error, 1)
	go func() {
		done <- catchPanic(func() (err error) {
			result, err = work(ctx)
			return err
		})
	}()
	select {
	case err := <-done:
		return result, err
	case <-a.watch.Overdue():
		a.abandoned.Store(true)
		return none, context.Canceled
	}
}
