package cert

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Write writes c in the oldest version of the format that can express it. It
// refuses what [Read] would refuse, and the output then has no end marker.
func Write(w io.Writer, c *model.Certificate) error {
	if c == nil {
		return errors.New("the certificate is nil")
	}
	if err := cmp.Or(checkDigest(c.Digest), checkStatus(c.Status)); err != nil {
		return err
	}
	out := &writer{w: text.NewWriter(w)}
	out.start(magic).integer(versionFor(c)).finish()
	out.start("digest " + c.Digest).finish()
	out.start("status " + string(c.Status)).finish()
	out.reading(c.Reading)
	if c.Image != nil {
		out.polyhedron("image", c.Image)
	}
	if a := c.Approximation; a != nil {
		out.approximation(a)
	}
	out.witnesses(c)
	out.replay(c.Replay)
	out.symmetry(c)
	out.start("end").finish()
	return out.w.Flush()
}

// A writer builds one line at a time. After its first error it writes nothing.
type writer struct {
	w    *text.Writer
	line []byte
}

func (w *writer) fail(format string, args ...any) {
	w.w.Fail(fmt.Errorf(format, args...))
}

func (w *writer) start(keyword string) *writer {
	w.line = append(w.line[:0], keyword...)
	return w
}

func (w *writer) finish() {
	w.line = append(w.line, '\n')
	w.w.Bytes(w.line)
}

// records writes count lines, which record fills in after the keyword.
func (w *writer) records(keyword string, count int, record func(w *writer, i int)) {
	w.w.InParts(count, func(text *text.Writer, lo, hi int) {
		part := &writer{w: text}
		for i := lo; i < hi; i++ {
			record(part.start(keyword), i)
			part.finish()
		}
	})
}

func (w *writer) integer(n int) *writer {
	w.line = strconv.AppendInt(append(w.line, ' '), int64(n), 10)
	return w
}

func (w *writer) indices(indices ...int) *writer {
	for _, i := range indices {
		if i < 0 || i >= maxIndex {
			w.fail("the certificate has the index %d, which is out of range", i)
		}
		w.integer(i + 1)
	}
	return w
}

func (w *writer) number(separator byte, x rat.Rat) {
	start := len(w.line) + 1
	if w.line = x.Append(append(w.line, separator)); len(w.line)-start > rat.MaxDigits {
		w.fail("the certificate has a number of more than %d digits", rat.MaxDigits)
	}
}

func (w *writer) dense(v rat.Vec) *writer {
	for _, x := range v {
		w.number(' ', x)
	}
	return w
}

func (w *writer) sparse(s rat.Sparse) *writer {
	if !s.Fits(maxIndex) {
		w.fail("the certificate has a sparse vector whose indices do not increase, or are out of range")
	}
	for _, e := range s {
		w.integer(e.Index+1).number(':', e.Value)
	}
	return w
}

func (w *writer) reading(r model.Reading) {
	if r.Projection {
		if len(r.Keep) > 0 && len(r.Coordinates) > 0 {
			w.fail("the certificate's projection has two lists of coordinates")
		}
		w.start("projection").indices(r.Keep...)
		for _, c := range r.Coordinates {
			digits := len(w.line) + 1
			if w.indices(c.Index); c.Variable {
				w.line = slices.Insert(w.line, digits, []byte(variableMark)...)
			}
		}
		w.finish()
	}
	if r.Relax {
		w.start("relax").finish()
	}
	if r.Fractions {
		w.start("fractions").finish()
	}
}

func (w *writer) polyhedron(keyword string, p *model.Polyhedron) {
	if err := p.Validate(); err != nil {
		w.fail("the certificate's %s: %w", keyword, err)
		return
	}
	w.start(keyword).indices(p.Dim - 1).finish()
	for _, l := range listsOf(p) {
		w.records(l.keyword, len(*l.vectors), func(w *writer, i int) { w.dense((*l.vectors)[i]) })
	}
}

func (w *writer) approximation(a *model.Approximation) {
	w.start("eps").dense(rat.Vec{a.Eps}).finish()
	switch err := checkNorm(a.Norm); {
	case a.Norm == "":
		w.start("shift").dense(a.Direction).finish()
	case err != nil:
		w.fail("%w", err)
	case len(a.Direction) > 0:
		w.fail("the certificate's approximation has both a norm and a direction")
	default:
		w.start("norm " + a.Norm).finish()
	}
	w.polyhedron("outer", a.Outer)
}

func (w *writer) witnesses(c *model.Certificate) {
	w.records("point", len(c.Points), func(w *writer, i int) { w.indices(c.Points[i].Vertex).sparse(c.Points[i].Changes) })
	w.records("named_point", len(c.NamedPoints), func(w *writer, i int) { w.indices(c.NamedPoints[i].Index).pattern(c.NamedPoints[i].Pattern) })
	w.records("direction", len(c.Directions), func(w *writer, i int) { w.sparse(c.Directions[i]) })
	w.records("named_direction", len(c.NamedDirections), func(w *writer, i int) { w.pattern(c.NamedDirections[i]) })
	w.multipliers(c.Multipliers, c.NamedMultipliers)
	w.records("nearest", len(c.Nearest), func(w *writer, i int) { w.sparse(c.Nearest[i]) })
	if len(c.Farkas) > 0 {
		w.start("farkas").sparse(c.Farkas).finish()
	}
	if len(c.Descent) > 0 {
		w.start("descent").sparse(c.Descent).finish()
	}
}

func (w *writer) pattern(pattern string) {
	if err := checkPattern(pattern); err != nil {
		w.fail("%w", err)
	}
	w.line = append(append(w.line, ' '), pattern...)
}

func (w *writer) multipliers(all []rat.Sparse, named []model.NamedWitness) {
	patterns, previous := make(map[int]string, len(named)), -1
	for _, n := range named {
		if n.Index <= previous || n.Index >= len(all) || len(all[n.Index]) > 0 {
			w.fail("the certificate's multiplier vector %d is named out of order, or is spelled out too, or is not one of the %d", n.Index+1, len(all))
		}
		patterns[n.Index], previous = n.Pattern, n.Index
	}
	w.records("multipliers", len(all), func(w *writer, i int) {
		if pattern, ok := patterns[i]; ok {
			w.start("named_multipliers").pattern(pattern)
		} else {
			w.sparse(all[i])
		}
	})
}

func (w *writer) replay(r model.Replay) {
	const perLine = 16
	switch {
	case r.From < 0 || int(r.From) >= len(descriptions):
		w.fail("the certificate's replay starts from the unknown description %d", r.From)
	case r.From != model.ByInequalities || len(r.Order) > 0:
		w.start("replay " + descriptions[r.From]).finish()
		for chunk := range slices.Chunk(r.Order, perLine) {
			w.start("order").indices(chunk...).finish()
		}
	}
}
