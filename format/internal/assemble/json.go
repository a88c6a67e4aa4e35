package assemble

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// JSON is a position in a model that is written in JSON.
type JSON struct {
	*jsonscan.Scanner
	Src *Source
}

// OpenJSON reads and decodes all of r.
func OpenJSON(ctx context.Context, r io.Reader, o format.Options) (JSON, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return JSON{}, err
	}
	return JSON{jsonscan.New(src), Watch(ctx, src)}, nil
}

// List reads an array, under the context.
func (j JSON) List(item func() error) error {
	return j.Array(func() error {
		if err := j.Src.Step(); err != nil {
			return err
		}
		return item()
	})
}

// Fields reads an object that must have the required keys. Messages call it what.
// Afterwards the current line is its first.
func (j JSON) Fields(what string, required []string, member func(key string) error) error {
	j.Peek()
	line, seen := j.Src.Line, 0
	err := j.Record(func(key string) error {
		if k := slices.Index(required, key); k >= 0 {
			seen |= 1 << k
		}
		return member(key)
	})
	if err != nil {
		return err
	}
	j.Src.Line = line
	for k, key := range required {
		if seen&(1<<k) == 0 {
			return j.Src.Errorf("%s has no %q", what, key)
		}
	}
	return nil
}

// Postpone skips a value that uses names which the file has yet to declare. The
// function that it returns comes back to the value and reads it.
func (j JSON) Postpone(read func() error) (later func() error, err error) {
	position := *j.Scanner
	return func() error {
		*j.Scanner = position
		return read()
	}, j.Skip()
}

// Coefficient reads a finite number.
func (j JSON) Coefficient() (rat.Rat, error) {
	word, err := j.Scalar()
	if err != nil {
		return rat.Rat{}, err
	}
	return j.Src.Coefficient(text.Trim(word))
}

// Bound reads one end of an interval, or both. JSON has no infinity, so writers put
// a string, a bare word or null in its place.
func (j JSON) Bound(in *rat.Interval, sides text.Sides) error {
	if sides != text.Both && j.Null() {
		return nil
	}
	word, err := j.Scalar()
	if err != nil {
		return err
	}
	return j.Src.ReadBound(in, sides, text.Trim(word))
}

// Label reads a name that nothing refers to, and that may be null.
func (j JSON) Label() (string, error) {
	if j.Null() {
		return "", nil
	}
	name, err := j.String()
	return strings.Clone(name), err
}

// Declare reads a name, and adds it to a list.
func (j JSON) Declare(names *Names) error {
	name, err := j.String()
	if err != nil {
		return err
	}
	return names.Declare(j.Src, name)
}
