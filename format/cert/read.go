package cert

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/parallel/interrupt"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads a whole certificate, gzipped or not, in memory proportional to its
// length. It refuses control characters, and a carriage return that ends no line.
// Of the options it uses the name and the threads. Its errors are of type [*format.Error].
func Read(r io.Reader, o format.Options) (*model.Certificate, error) {
	return ReadContext(context.Background(), r, o)
}

// ReadContext is [Read], but returns the error of ctx soon after that ends. A small
// file can take long, since it may unpack to many long numbers. If one call of r,
// or the arithmetic on one number, holds it up, that is left to end in the background.
func ReadContext(ctx context.Context, r io.Reader, o format.Options) (*model.Certificate, error) {
	ctx = parallel.WithThreads(ctx, o.Threads)
	return interrupt.Run(ctx, func() (*model.Certificate, error) {
		text, err := openText(ctx, r)
		if err != nil {
			return nil, &format.Error{File: o.Name, Line: 1, Err: err}
		}
		return newScanner(ctx, text, o.Name).certificate()
	})
}

func (s *scanner) certificate() (*model.Certificate, error) {
	c := new(model.Certificate)
	s.header(c)
	s.optional("projection", func() { c.Reading = s.projection() })
	s.optional("relax", func() { c.Reading.Relax = true })
	s.optional("fractions", func() { c.Reading.Fractions = true })
	if s.keyword == "image" {
		c.Image = s.polyhedron("image")
	}
	if s.keyword == "eps" {
		a := new(model.Approximation)
		s.required("eps", func() { a.Eps = s.number(s.word()) })
		if !s.optional("norm", func() { a.Norm = s.norm() }) {
			s.required("shift", func() { a.Direction = s.dense(1) })
		}
		a.Outer, c.Approximation = s.polyhedron("outer"), a
	}
	s.witnesses(c)
	s.optional("farkas", func() { c.Farkas = s.sparse() })
	s.optional("descent", func() { c.Descent = s.sparse() })
	if s.optional("replay", func() { c.Replay.From = s.description() }) {
		c.Replay.Order = slices.Concat(repeated(s, "order", (*scanner).indices)...)
	}
	s.symmetry(c)
	if s.required("end", func() {}); s.keyword != "" {
		s.fail("unexpected %s after the end record", quote(s.keyword))
	}
	if s.err != nil {
		return nil, s.err
	}
	return c, nil
}

func (s *scanner) header(c *model.Certificate) {
	if s.keyword+" "+s.word() != magic {
		s.fail("this is not a certificate: it does not begin with %q", magic)
	}
	if s.version = s.positive("version", s.word()); s.version > newestVersion {
		s.fail("the certificate has format version %d, and this program reads only up to version %d: use a newer exactvlp", s.version, newestVersion)
	}
	s.advance()
	s.required("digest", func() {
		c.Digest = s.word()
		s.check(checkDigest(c.Digest))
	})
	s.required("status", func() {
		c.Status = model.Status(s.word())
		s.check(checkStatus(c.Status))
	})
}

func (s *scanner) needsVersion2(what string) {
	if s.version < 2 {
		s.fail("%s needs format version 2", what)
	}
}

func (s *scanner) witnesses(c *model.Certificate) {
	since2 := func(keyword string) string {
		if s.keyword == keyword {
			s.needsVersion2("the " + keyword + " record")
		}
		return keyword
	}
	c.Points = repeated(s, "point", func(s *scanner) model.PointStep {
		vertex := s.positive("vertex number", s.word()) - 1
		return model.PointStep{Vertex: vertex, Changes: s.sparse()}
	})
	c.NamedPoints = repeated(s, since2("named_point"), func(s *scanner) model.NamedWitness {
		return model.NamedWitness{Index: s.positive("vertex number", s.word()) - 1, Pattern: s.pattern()}
	})
	c.Directions = repeated(s, "direction", (*scanner).sparse)
	c.NamedDirections = repeated(s, since2("named_direction"), (*scanner).pattern)
	for s.keyword == "multipliers" || s.keyword == "named_multipliers" {
		c.Multipliers = append(c.Multipliers, repeated(s, "multipliers", (*scanner).sparse)...)
		for _, pattern := range repeated(s, since2("named_multipliers"), (*scanner).pattern) {
			c.NamedMultipliers = append(c.NamedMultipliers, model.NamedWitness{Index: len(c.Multipliers), Pattern: pattern})
			c.Multipliers = append(c.Multipliers, nil)
		}
	}
	c.Nearest = repeated(s, since2("nearest"), (*scanner).sparse)
}

// pattern reads the last word of a record.
func (s *scanner) pattern() string {
	pattern := s.word()
	if s.check(checkPattern(pattern)); s.more() {
		s.fail("unexpected %s after the pattern", quote(s.word()))
	}
	return pattern
}

func (s *scanner) norm() string {
	s.needsVersion2("the norm record")
	norm := s.word()
	s.check(checkNorm(norm))
	return norm
}

func (s *scanner) projection() model.Reading {
	r := model.Reading{Projection: true}
	for s.more() {
		word, variable := strings.CutPrefix(s.word(), variableMark)
		index := s.positive("index", word) - 1
		if variable {
			s.needsVersion2("a projection onto the variable " + quote(variableMark+word))
		}
		r.Keep, r.Coordinates = append(r.Keep, index), append(r.Coordinates, model.Coordinate{Variable: variable, Index: index})
	}
	if slices.ContainsFunc(r.Coordinates, isVariable) {
		r.Keep = nil
	} else {
		r.Coordinates = nil
	}
	return r
}

func (s *scanner) polyhedron(keyword string) *model.Polyhedron {
	p := new(model.Polyhedron)
	s.required(keyword, func() { p.Dim = s.positive("dimension", s.word()) })
	for _, l := range listsOf(p) {
		*l.vectors = repeated(s, l.keyword, func(s *scanner) rat.Vec { return s.exactly(l.width) })
	}
	return p
}

func (s *scanner) description() model.Description {
	word := s.word()
	from := slices.Index(descriptions, word)
	if from < 0 {
		s.fail("a replay starts from \"inequalities\" or \"generators\", not %s", quote(word))
	}
	return model.Description(from)
}
