package cli

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/process"
	"github.com/exactvlp/exactvlp/internal/parallel"
)

// An exitStatus ends the command with that status and no further message.
type exitStatus int

const (
	exitRejected exitStatus = 1 // rejected, or disagrees
	exitBadInput exitStatus = process.ExitBadInput
	exitStopped  exitStatus = process.ExitStopped
	exitInternal exitStatus = process.ExitInternal
)

func (e exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(e)) }

func isStop(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// A panicError is a panic with its stack.
type panicError string

func (e panicError) Error() string { return string(e) }

// catchPanic returns the error of work, or a panicError.
func catchPanic(work func() error) (err error) {
	defer func() {
		switch value := recover().(type) {
		case nil:
		case *parallel.Panic: // it holds the stack that matters
			err = panicError(value.Error())
		default:
			err = panicError(fmt.Sprintf("%v\n\n%s", value, debug.Stack()))
		}
	}()
	return work()
}

const bugNotice = "exactvlp: this is a fault of exactvlp, not of the input; please report it, with the input and the command line"

// conclude says what err has to say, and returns its exit status.
func (a *app) conclude(err error) exitStatus {
	if err == nil {
		return 0
	}
	if cause, ok := errors.AsType[panicError](err); ok {
		a.say("exactvlp: internal error: " + cause.Error() + "\n" + bugNotice)
		return exitInternal
	}
	if errors.Is(err, exactvlp.ErrInternal) {
		a.say("exactvlp: " + err.Error() + "\n" + bugNotice)
		return exitInternal
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return status
	}
	if unwritten, ok := errors.AsType[unwrittenError](err); ok {
		a.reportStop(&unwritten)
		return exitStopped
	}
	if isStop(err) {
		a.reportStop(nil)
		return exitStopped
	}
	a.say("exactvlp: " + err.Error())
	return exitBadInput
}

// reportStop says what a stop has cost: the output that it cut off, if any.
func (a *app) reportStop(unwritten *unwrittenError) {
	a.stopReported.Store(true)
	message := "stopped early, with no answer"
	switch {
	case unwritten != nil:
		message = unwritten.Error()
	case a.watch.HasResult():
		message = "stopped early, before all outputs were written"
	}
	a.say("exactvlp: " + message + a.howToContinue())
}

// graver returns the status that the user must not miss: any failure before a stop.
func graver(a, b exitStatus) exitStatus {
	if min(a, b) != 0 && max(a, b) == exitStopped {
		return min(a, b)
	}
	return max(a, b)
}

// howToContinue ends the message of a stopped run.
func (a *app) howToContinue() string {
	switch {
	case a.checkpoint == "" && a.cluster == "":
		return ""
	case a.watch.Shortage() != "":
		return "; run the same command with more memory to continue"
	}
	return "; run the same command to continue"
}
