package text

import (
	"cmp"
	"runtime"
	"sync"
)

// partSize is the text, in bytes, that a goroutine should format at a time.
const partSize = 512 << 10

// InParts calls write on ranges that make up [0, count), and writes their text in
// order. Once that is long, several calls run at a time, each on its own Writer.
func (w *Writer) InParts(count int, write func(part *Writer, lo, hi int)) {
	parts := make([]Writer, runtime.GOMAXPROCS(0))
	for next, size, active := 0, 1, 1; next < count && w.err == nil; {
		var group sync.WaitGroup
		for k := range active {
			lo, hi := min(next+k*size, count), min(next+(k+1)*size, count)
			work := func() {
				part := &Writer{buf: parts[k].buf[:0]} // apart from the others, so that they share no cache line
				write(part, lo, hi)
				parts[k] = *part
			}
			if k < active-1 {
				group.Go(work)
			} else {
				work()
			}
		}
		group.Wait()
		for _, part := range parts[:active] {
			w.Bytes(part.buf)
			w.Fail(part.err)
		}
		length := len(parts[0].buf)
		next, size = next+active*size, max(1, min(2*size, partSize/(1+length/size)))
		if length > flushSize {
			active = len(parts)
		}
	}
}

// Fail makes err, if it is the first, the result of Flush. Nothing more is written then.
func (w *Writer) Fail(err error) { w.err = cmp.Or(w.err, err) }
