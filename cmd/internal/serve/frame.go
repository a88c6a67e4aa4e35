package serve

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"
)

// readFrame returns io.EOF only if the input ends between two frames.
func readFrame(in *bufio.Reader) (kind string, content []byte, err error) {
	header, err := in.ReadSlice('\n')
	if err != nil {
		if len(header) > 0 {
			err = fmt.Errorf("the header %.40q does not end", header)
		}
		return "", nil, err
	}
	kind, length, _ := strings.Cut(string(header[:len(header)-1]), " ")
	size, err := strconv.ParseUint(length, 10, 62)
	if err != nil {
		return "", nil, fmt.Errorf("the header %.40q is not a word and a length", header)
	}
	if size <= uint64(in.Size()) {
		content = make([]byte, size)
		_, err = io.ReadFull(in, content)
	} else {
		var growing bytes.Buffer // a false length must not cost memory
		_, err = io.CopyN(&growing, in, int64(size))
		content = growing.Bytes()
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = fmt.Errorf("a frame %.40q of %d bytes is cut short", kind, size)
	}
	return kind, content, err
}

// A Request is one command line.
type Request struct {
	Args  []string
	Files map[string][]byte // inputs that are on no disk, by the names that Args give them

	dir           string
	interruptible bool
}

// readRequest returns io.EOF only if the input ends between two requests.
func readRequest(in *bufio.Reader) (*Request, error) {
	r := &Request{Args: []string{}, Files: map[string][]byte{}}
	var name string
	for begun := false; ; begun = true {
		kind, content, err := readFrame(in)
		switch {
		case begun && errors.Is(err, io.EOF):
			return nil, errors.New(`the frame "run" is missing`)
		case err != nil:
			return nil, err
		}
		switch kind {
		case "dir":
			r.dir = string(content)
		case "arg":
			r.Args = append(r.Args, string(content))
		case "name":
			name = string(content)
		case "file":
			r.Files[name] = content
		case "interruptible":
			r.interruptible = true
		case "run":
			return r, nil
		default:
			return nil, fmt.Errorf("unknown frame %.40q", kind)
		}
	}
}

// A frameWriter lets several goroutines write whole frames. Its first error is lasting.
type frameWriter struct {
	mutex sync.Mutex
	out   *bufio.Writer
}

func (w *frameWriter) write(kind string, content []byte, flush bool) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	fmt.Fprintf(w.out, "%s %d\n", kind, len(content))
	if _, err := w.out.Write(content); err != nil || !flush {
		return err
	}
	return w.out.Flush()
}

// results is the standard output of a request.
type results struct{ frames *frameWriter }

func (r results) Write(p []byte) (int, error) {
	if err := r.frames.write("out", p, false); err != nil {
		return 0, err
	}
	return len(p), nil
}

// messages is the standard error of a request. Each write is one message.
type messages struct{ frames *frameWriter }

func (m messages) Write(p []byte) (int, error) {
	if err := m.frames.write("message", p, true); err != nil {
		return 0, err
	}
	return len(p), nil
}

// ShowProgress makes messages a progress.Viewer.
func (m messages) ShowProgress(line string) {
	_ = m.frames.write("progress", []byte(line), true) // the end of the answer reports the failure
}
