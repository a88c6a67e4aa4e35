package serve

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/cmd/internal/progress"
)

// A client talks to a Run in the background.
type client struct {
	t          *testing.T
	requests   *io.PipeWriter
	answers    *bufio.Reader
	interrupts chan struct{}
	ended      chan int
}

func start(t *testing.T, command Command) *client {
	in, requests := io.Pipe()
	answers, out := io.Pipe()
	c := &client{t, requests, bufio.NewReader(answers), make(chan struct{}), make(chan int, 1)}
	go func() {
		status, err := Run(context.Background(), in, out, c.interrupts, command)
		assert.NoError(t, err)
		c.ended <- status
	}()
	t.Cleanup(func() { requests.Close() })
	return c
}

// send takes kinds and contents in turn.
func (c *client) send(frames ...string) {
	for i := 0; i < len(frames); i += 2 {
		_, err := fmt.Fprintf(c.requests, "%s %d\n%s", frames[i], len(frames[i+1]), frames[i+1])
		require.NoError(c.t, err)
	}
}

func (c *client) readUntil(last string) (frames []string) {
	for {
		kind, content, err := readFrame(c.answers)
		require.NoError(c.t, err)
		if frames = append(frames, kind+":"+string(content)); kind == last {
			return frames
		}
	}
}

// echo prints the file that its first argument names, and exits with the second.
func echo(_ context.Context, r *Request, stdout, stderr io.Writer) int {
	fmt.Fprintf(stdout, "%s", r.Files[r.Args[0]])
	fmt.Fprint(stderr, "note")
	status, _ := strconv.Atoi(r.Args[1])
	return status
}

func waitForAStop(ctx context.Context, _ *Request, _, stderr io.Writer) int {
	stderr.(progress.Viewer).ShowProgress("waiting")
	<-ctx.Done()
	return 3
}

func TestRequestsAreAnsweredInTurnAndShareNoFiles(t *testing.T) {
	c := start(t, echo)
	long := strings.Repeat("exit 1\n\xff", 1000)
	c.send("arg", "a\nb", "arg", "2", "name", "a\nb", "file", long, "run", "")
	assert.Equal(t, []string{"begun:", "out:" + long, "message:note", "exit:2"}, c.readUntil("exit"))
	c.interrupts <- struct{}{} // between two requests it stops neither
	c.send("arg", "a\nb", "arg", "1", "run", "")
	assert.Equal(t, []string{"begun:", "out:", "message:note", "exit:1"}, c.readUntil("exit"))
	c.requests.Close()
	assert.Zero(t, <-c.ended)
}

func TestAnInternalErrorIsTheLastAnswer(t *testing.T) {
	c := start(t, echo)
	c.send("arg", "", "arg", "4", "run", "")
	assert.Equal(t, []string{"begun:", "out:", "message:note", "last:", "exit:4"}, c.readUntil("exit"))
	assert.Equal(t, 4, <-c.ended)
}

func TestAnInterruptOrTheEndOfTheInputStopsTheCommand(t *testing.T) {
	for _, stop := range []func(*client){
		func(c *client) { c.interrupts <- struct{}{} },
		func(c *client) { c.requests.Close() },
	} {
		c := start(t, waitForAStop)
		c.send("interruptible", "", "run", "")
		assert.Equal(t, []string{"begun:", "progress:waiting"}, c.readUntil("progress"))
		stop(c)
		assert.Equal(t, []string{"signal:", "last:", "exit:3"}, c.readUntil("exit"))
		assert.Equal(t, 3, <-c.ended)
	}
}

func TestAnInterruptLeavesOtherCommandsAlone(t *testing.T) {
	goOn := make(chan struct{})
	c := start(t, func(ctx context.Context, _ *Request, stdout, stderr io.Writer) int {
		fmt.Fprint(stderr, "begun")
		<-goOn
		fmt.Fprint(stdout, ctx.Err())
		return 0
	})
	c.send("run", "")
	c.readUntil("message")
	c.interrupts <- struct{}{}
	c.interrupts <- struct{}{} // the first has been dealt with
	close(goOn)
	assert.Equal(t, []string{"out:<nil>", "exit:0"}, c.readUntil("exit"))
}

func TestARequestRunsInItsDirectory(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	require.NoError(t, os.WriteFile("here", []byte("found"), 0o600))
	t.Chdir(t.TempDir())
	c := start(t, func(_ context.Context, _ *Request, stdout, _ io.Writer) int {
		content, _ := os.ReadFile("here")
		fmt.Fprintf(stdout, "%s", content)
		return 0
	})
	c.send("dir", dir, "run", "")
	assert.Equal(t, []string{"begun:", "out:found", "exit:0"}, c.readUntil("exit"))
	assert.NoFileExists(t, "here")
	c.send("dir", dir+"-absent", "run", "")
	assert.Contains(t, c.readUntil("exit"), "exit:2")
}

func badRequests() map[string]string {
	return map[string]string{
		"solve":                       "does not end",
		"solve problem.vlp\n":         "not a word and a length",
		"arg -1\n":                    "not a word and a length",
		"arg 5\nab":                   "cut short",
		"file 999999999999999999\nab": "cut short",
		"arg 1\na":                    `"run" is missing`,
		"walk 0\n":                    `unknown frame "walk"`,
	}
}

func TestABadRequestIsAnError(t *testing.T) {
	for input, cause := range badRequests() {
		_, err := Run(t.Context(), strings.NewReader(input), io.Discard, nil, echo)
		assert.ErrorContains(t, err, cause, input)
	}
}

func FuzzReadRequest(f *testing.F) {
	f.Add([]byte("dir 1\n/arg 1\naname 1\nafile 2\n{}run 0\n"))
	for input := range badRequests() {
		f.Add([]byte(input))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		r, err := readRequest(bufio.NewReader(bytes.NewReader(input)))
		if err != nil {
			return
		}
		for _, arg := range r.Args {
			require.Contains(t, string(input), strconv.Itoa(len(arg))+"\n"+arg)
		}
	})
}
