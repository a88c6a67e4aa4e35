package vlpjson

import (
	"encoding/json"
	"io"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// A writer streams JSON with one member or one vector a line.
type writer struct {
	*text.Writer
	depth int
	empty bool // nothing follows the last opening bracket yet
}

func newWriter(w io.Writer) *writer { return &writer{Writer: text.NewWriter(w)} }

// document writes an object and flushes it.
func (w *writer) document(members func()) error {
	w.block("{", "}", members)
	w.Line()
	return w.Flush()
}

func (w *writer) block(opener, closer string, items func()) {
	w.String(opener)
	w.depth, w.empty = w.depth+1, true
	items()
	if w.depth--; !w.empty {
		w.newLine()
	}
	w.String(closer)
	w.empty = false
}

func (w *writer) newLine() {
	w.String("\n")
	for range w.depth {
		w.String("  ")
	}
}

// item starts the next element of a block.
func (w *writer) item() {
	if !w.empty {
		w.String(",")
	}
	w.empty = false
	w.newLine()
}

func (w *writer) key(key string) {
	w.item()
	w.String(`"` + key + `": `)
}

func (w *writer) object(key string, members func()) {
	w.key(key)
	w.block("{", "}", members)
}

func (w *writer) list(key string, count int, element func(i int)) {
	w.key(key)
	w.block("[", "]", func() {
		for i := range count {
			w.item()
			element(i)
		}
	})
}

func (w *writer) matrix(key string, rows rat.Matrix) {
	w.key(key)
	w.block("[", "]", func() {
		w.InParts(len(rows), func(text *text.Writer, lo, hi int) {
			part := &writer{Writer: text, depth: w.depth, empty: lo == 0}
			for _, row := range rows[lo:hi] {
				part.item()
				part.vector(row)
			}
		})
		w.empty = len(rows) == 0
	})
}

func (w *writer) vector(v rat.Vec) {
	if len(v) == 0 {
		w.String("[]")
		return
	}
	separator := `["`
	for _, x := range v {
		w.String(separator)
		w.Rat(x)
		separator = `","`
	}
	w.String(`"]`)
}

func quoteNumber(x rat.Rat) string { return `"` + x.String() + `"` }

func quote(s string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(s) // neither a string nor a Builder can fail
	return strings.TrimSuffix(quoted.String(), "\n")
}
