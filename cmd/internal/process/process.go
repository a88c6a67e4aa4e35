// Package process is the command's side of the operating system: signals, the
// removal of temporary files at an early end, and a supervisor for the crashes
// that a Go program cannot catch.
package process

import (
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// The exit statuses of a command that did not run to its end.
const (
	ExitBadInput = 2
	ExitStopped  = 3
	ExitInternal = 4
)

// A Command is the whole program. It returns the exit status.
type Command func(stderr io.Writer) int

// Run runs the command, in this process or in a supervised one, and returns the
// status with which to exit at once. wantSupervisor asks for one even where the
// system's limits do not.
func Run(command Command, wantSupervisor bool) int {
	// A write to a closed pipe now fails, and does not end the process with files unwritten.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	if status, ok := runSupervised(command, wantSupervisor); ok {
		return status
	}
	return runTidily(command, os.Stderr, func(string) {})
}

// runTidily runs the command, announces its temporary files, and removes those
// that it leaves by ending early.
func runTidily(command Command, stderr io.Writer, announce func(path string)) int {
	var left leftovers
	atomicfile.Observe(func(path string) {
		left.add(path)
		announce(path)
	})
	status := command(stderr)
	if status == ExitStopped || status == ExitInternal {
		left.remove()
	}
	return status
}

// LastWords calls say, and waits for it only a moment: standard error may be a
// pipe that nobody reads.
func LastWords(say func()) {
	said := make(chan struct{})
	go func() {
		say()
		close(said)
	}()
	select {
	case <-said:
	case <-time.After(100 * time.Millisecond):
	}
}
