// Package serve runs one command line after another in the same process, for a
// client at the other end of two pipes. That spares the Python package the start of
// a process for each small call. The protocol is private to the two.
//
// Both directions carry frames: a line "KIND LENGTH", and then so many bytes.
//
//	request
//	dir            the working directory; without it, the one in which the process began
//	arg            the next argument
//	name           the name of the next file; "-" is standard input
//	file           the content of an input, which takes the place of any on disk
//	interruptible  Ctrl-C stops the command; without it, that is left to the client
//	run            ends the request
//
//	answer
//	begun          the request has arrived; if the process ends before, it may be sent to another
//	out            a piece of standard output
//	message        a warning or an error
//	progress       a line that replaces the one before
//	signal         a signal has stopped the command
//	last           the process ends after this answer
//	exit           the exit status, in decimal; ends the answer
//
// The client sends a request only after the answer to the one before. The end of the
// input stops a running command as a signal does, so a client that is killed leaves
// nothing behind.
package serve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"

	"github.com/exactvlp/exactvlp/cmd/internal/limit"
	"github.com/exactvlp/exactvlp/cmd/internal/process"
)

// mostHeld is the memory with which the process may wait for a request. Beyond it the
// process ends, which gives back all of it, and costs little beside the work that took it.
const mostHeld = 64 << 20

// A Command runs a request, and returns its exit status. It stops when ctx ends.
type Command func(ctx context.Context, r *Request, stdout, stderr io.Writer) int

// Run answers requests until the input ends, or the process should. It returns the
// status with which to exit. Each value from interrupts stops a running command that is
// interruptible. The end of ctx stops any, and ends the run.
func Run(ctx context.Context, in io.Reader, out io.Writer, interrupts <-chan struct{}, command Command) (int, error) {
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	requests := make(chan *Request)
	go func() { end(readRequests(ctx, in, requests)) }()
	frames := &frameWriter{out: bufio.NewWriter(out)}
	for {
		select {
		case <-interrupts: // Ctrl-C was meant for the client
		case <-ctx.Done():
			if err := context.Cause(ctx); !errors.Is(err, io.EOF) && !errors.Is(err, context.Canceled) {
				return 0, fmt.Errorf("bad request: %w", err)
			}
			return 0, nil
		case r := <-requests:
			if status, last := answer(ctx, r, frames, interrupts, command); last {
				return status, nil
			}
		}
	}
}

func readRequests(ctx context.Context, in io.Reader, requests chan<- *Request) error {
	for buffered := bufio.NewReader(in); ; {
		r, err := readRequest(buffered)
		if err != nil {
			return err
		}
		select {
		case requests <- r:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// answer runs one request. Work that was stopped or has failed may still be running,
// so it is the last.
func answer(ctx context.Context, r *Request, frames *frameWriter, interrupts <-chan struct{}, command Command) (status int, last bool) {
	running, stop := context.WithCancel(ctx)
	defer stop()
	_ = frames.write("begun", nil, true) // an error in writing is lasting, so the last frame reports it
	done := make(chan int, 1)
	go func() { done <- runIn(running, r, results{frames}, messages{frames}, command) }()
	for finished := false; !finished; {
		select {
		case status = <-done:
			finished = true
		case <-interrupts:
			if r.interruptible {
				stop()
			}
		}
	}
	if running.Err() != nil && status == process.ExitStopped {
		_ = frames.write("signal", nil, false)
	}
	if last = status >= process.ExitStopped || ctx.Err() != nil || limit.Held() > mostHeld; last {
		_ = frames.write("last", nil, false)
	}
	err := frames.write("exit", []byte(strconv.Itoa(status)), true)
	return status, last || err != nil
}

// runIn runs a request in its directory, and leaves that again, since a directory
// in use cannot be unmounted, nor on Windows removed.
func runIn(ctx context.Context, r *Request, stdout, stderr io.Writer, command Command) int {
	if r.dir != "" {
		if err := os.Chdir(r.dir); err != nil {
			fmt.Fprintln(stderr, "exactvlp:", err)
			return process.ExitBadInput
		}
		defer os.Chdir(filepath.VolumeName(r.dir) + string(filepath.Separator)) //nolint:errcheck // staying does little harm
	}
	return command(ctx, r, stdout, stderr)
}
