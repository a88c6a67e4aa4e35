package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"syscall"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// chunk is the size of a buffer. A file that fits in one is read whatever the limits say.
const chunk = 1 << 16

// open opens a file, or standard input for "-". Reading fails once the run is stopped.
func (a *app) open(path string) (io.ReadCloser, error) {
	if a.request != nil {
		if content, ok := a.request.Files[path]; ok {
			return a.openInMemory(content), nil
		}
	}
	if path == "-" {
		if a.stdinTaken {
			return nil, errors.New("only one input can come from standard input")
		}
		a.stdinTaken = true
		return a.pump(func() (io.ReadCloser, error) { return io.NopCloser(a.stdin), nil }), nil
	}
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return a.pump(func() (io.ReadCloser, error) { return os.Open(path) }), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info != nil && info.Size() <= chunk {
		return file, nil
	}
	return stoppableFile{file, a.watch.Work()}, nil
}

func (a *app) openInMemory(content []byte) io.ReadCloser {
	file := memoryFile{bytes.NewReader(content)}
	if len(content) <= chunk {
		return file
	}
	return a.pump(func() (io.ReadCloser, error) { return file, nil })
}

// A memoryFile keeps its Len method, from which a reader learns its size.
type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

// pump opens and reads a pipe or a terminal in the background, since both can
// wait for ever.
func (a *app) pump(open func() (io.ReadCloser, error)) io.ReadCloser {
	out, in := io.Pipe()
	ctx := a.watch.Work()
	release := context.AfterFunc(ctx, func() { in.CloseWithError(ctx.Err()) })
	go func() {
		defer release()
		source, err := open()
		if err == nil {
			defer source.Close()
			_, err = io.Copy(in, source)
		}
		in.CloseWithError(err)
	}()
	return out
}

// A stoppableFile keeps its Stat method, from which a reader learns its size.
type stoppableFile struct {
	fs.File
	ctx context.Context
}

func (f stoppableFile) Read(p []byte) (int, error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	return f.File.Read(p)
}

// An unwrittenError reports an output that a stop has cut off.
type unwrittenError struct{ path string }

func (e unwrittenError) Error() string {
	if !isFile(e.path) {
		return "stopped early while writing: standard output is incomplete"
	}
	if info, err := os.Stat(e.path); err == nil && !info.Mode().IsRegular() {
		return "stopped early while writing: " + e.path + " is incomplete"
	}
	return "stopped early while writing: " + e.path + " is left as it was"
}

// writeTo writes atomically to a file, or to standard output for "" and "-". A reader
// that closes its pipe, as head does, has seen what it wanted, and is no failure.
func (a *app) writeTo(path string, write func(io.Writer) error) error {
	a.writing.Store(&unwrittenError{path})
	defer a.writing.Store(nil)
	stoppable := func(w io.Writer) error { return write(format.LimitWriter(a.watch.Output(), w, a.threads)) }
	var err error
	if isFile(path) {
		err = a.writeFile(path, atomicfile.Packed(path, stoppable))
	} else {
		buffered := bufio.NewWriterSize(a.stdout, chunk)
		if err = stoppable(buffered); err == nil {
			err = buffered.Flush()
		}
	}
	switch {
	case isClosedPipe(err):
		return nil
	case isStop(err):
		return unwrittenError{path}
	}
	return err
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}

func (a *app) writeFile(path string, write func(io.Writer) error) error {
	draft, err := atomicfile.Prepare(path, write)
	if err != nil {
		return err
	}
	if a.drafts != nil {
		*a.drafts = append(*a.drafts, draft)
		return nil
	}
	return draft.Commit()
}

// writeTogether lets the files of a set take their places only when all are complete.
func (a *app) writeTogether(write func() error) error {
	var drafts []*atomicfile.Draft
	a.drafts = &drafts
	defer func() { a.drafts = nil }()
	err := write()
	for _, draft := range drafts {
		if err == nil {
			err = draft.Commit()
		} else {
			_ = draft.Discard() // the first failure says more
		}
	}
	return err
}
