package process

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echo is the time within which a repeated signal is the same request: timeout(1),
// for one, signals a command and then its whole process group.
const echo = 50 * time.Millisecond

// relayed gives the signals that the supervisor received, and is closed when the
// supervisor is gone. It is nil if there is none.
var relayed chan struct{}

func stopSignals() []os.Signal {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	return signals
}

// OnSignals calls stop for the first of Ctrl-C, SIGTERM and SIGHUP, and quit for the
// second, until ctx ends.
func OnSignals(ctx context.Context, stop, quit func()) {
	direct := make(chan os.Signal, 2)
	signal.Notify(direct, stopSignals()...)
	go func() {
		defer signal.Stop(direct)
		countSignals(ctx, direct, relayed, stop, quit)
	}()
}

// countSignals counts each source by itself, since a terminal or a batch system
// signals both the supervisor and its worker.
func countSignals(ctx context.Context, direct <-chan os.Signal, relayed <-chan struct{}, stop, quit func()) {
	var firstDirect, firstRelayed time.Time
	for {
		first := &firstDirect
		select {
		case <-ctx.Done():
			return
		case <-direct:
		case _, supervised := <-relayed:
			if !supervised {
				quit()
				return
			}
			first = &firstRelayed
		}
		switch {
		case first.IsZero():
			*first = time.Now()
			stop()
		case time.Since(*first) > echo:
			quit()
			return
		}
	}
}

// Interrupts is OnSignals for a process that serves another, until ctx ends. Ctrl-C
// reaches both, so it only gives a value. SIGTERM and SIGHUP call end. The supervisor
// does not say which signal it got, so that gives a value too.
func Interrupts(ctx context.Context, end func()) <-chan struct{} {
	direct, interrupts := make(chan os.Signal, 2), make(chan struct{}, 1)
	signal.Notify(direct, stopSignals()...)
	go func() { // it leaves the signals caught, so that a further one cannot cost a checkpoint
		defer end()
		for goOn := true; goOn; {
			select {
			case <-ctx.Done():
				return
			case s := <-direct:
				goOn = s == os.Interrupt
			case _, goOn = <-relayed:
			}
			select {
			case interrupts <- struct{}{}:
			default:
			}
		}
	}()
	return interrupts
}
