package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// An answer is what exactvlp wrote.
type answer struct {
	path   string
	status model.Status
	image  *model.Polyhedron // an .ine or .ext file fills in one description only
	orbits *model.Orbits     // in place of the image
	totals *model.Counts     // in place of both
}

func readAnswer(path string) (*answer, error) {
	in, err := auto.ReadFile(path, format.Options{})
	switch {
	case err != nil:
		return nil, err
	case in.CDD != nil:
		return &answer{path: path, status: model.Solved, image: in.CDD.Polyhedron}, nil
	case in.Result != nil && in.Result.Image == nil && in.Result.Orbits != nil:
		return &answer{path: path, status: in.Result.Status, orbits: in.Result.Orbits}, nil
	case in.Result != nil && in.Result.Image == nil && in.Result.Counts != nil:
		return &answer{path: path, status: in.Result.Status, totals: in.Result.Counts}, nil
	case in.Result == nil || in.Result.Image == nil:
		return nil, errors.New("the answer holds no image")
	}
	return &answer{path: path, status: in.Result.Status, image: in.Result.Image}, nil
}

// counts returns those of the whole image.
func (a *answer) counts() counts {
	if c := a.totals; c != nil {
		return counts{int(c.Vertices.Int64()), int(c.Rays.Int64()), uncounted, int(c.Inequalities.Int64()), uncounted}
	}
	if a.orbits == nil {
		return countsOf(a.image)
	}
	c := a.orbits.Counts()
	return counts{int(c.Vertices.Int64()), int(c.Rays.Int64()), len(a.orbits.Lines), int(c.Inequalities.Int64()), len(a.orbits.Equations)}
}

// size returns "vertices / facets", or the rays of a cone in place of its vertex.
func (a *answer) size() string {
	count := func(n int) string {
		if n == 0 {
			return "–"
		}
		return fmt.Sprint(n)
	}
	c := a.counts()
	if c.vertices == 1 && c.rays > 1 {
		return count(c.rays) + " rays / " + count(c.facets)
	}
	return count(c.vertices) + " / " + count(c.facets)
}

// evidence is what a judge has to go on.
type evidence struct {
	bench       *bench
	answer      *answer
	problem     string // the file that exactvlp read
	certificate string // verified, or empty
	dir         string // for scratch files
	limit       time.Duration
}

// A judge compares the answer of exactvlp with the one in a file, or with one it knows.
type judge func(ctx context.Context, e *evidence, file string) verdict

type outcome int

const (
	agrees      outcome = iota
	differs             // from a floating-point answer
	contradicts         // an exact answer: one of the two programs is wrong
	undecided
)

// A verdict is the result of one comparison.
type verdict struct {
	outcome outcome
	detail  string
	who     string
}

func (v verdict) from(who string) verdict {
	v.who = who
	return v
}

func cannotTell(err error) verdict { return verdict{outcome: undecided, detail: err.Error()} }

// exactly returns agreement, or else a contradiction with the given detail.
func exactly(same bool, detail string) verdict {
	if same {
		return verdict{outcome: agrees}
	}
	return verdict{outcome: contradicts, detail: detail}
}

// sameBytes judges another run of exactvlp, whose output is canonical.
func sameBytes(_ context.Context, e *evidence, file string) verdict {
	want, err := os.ReadFile(e.answer.path)
	if err != nil {
		return cannotTell(err)
	}
	got, err := os.ReadFile(file)
	if err != nil {
		return cannotTell(err)
	}
	return exactly(bytes.Equal(got, want), "the files are not identical")
}

// sameImage judges another version or command of exactvlp, whose image is canonical.
func sameImage(_ context.Context, e *evidence, file string) verdict {
	theirs, err := readAnswer(file)
	if err != nil {
		return cannotTell(err)
	}
	p, q := e.answer.image, theirs.image
	return exactly(sameGenerators(p, q) && sameConstraints(p, q), "the images are not identical")
}

func sameGenerators(p, q *model.Polyhedron) bool {
	return sameRows(p.Vertices, q.Vertices) && sameRows(p.Rays, q.Rays) && sameRows(p.Lines, q.Lines)
}

func sameConstraints(p, q *model.Polyhedron) bool {
	return sameRows(p.Inequalities, q.Inequalities) && sameRows(p.Equations, q.Equations)
}

// byPairing has "exactvlp check" judge a floating-point answer.
func byPairing(ctx context.Context, e *evidence, file string) verdict {
	args := []string{e.bench.exactvlp, "check", "--quiet", e.problem, file}
	if e.certificate != "" {
		args = append(args, "--certificate", e.certificate)
	}
	t, err := e.bench.measure(ctx, order{Dir: e.dir, Args: args, Limit: 3 * e.limit})
	switch {
	case err != nil:
		return cannotTell(err)
	case t.Stopped:
		return cannotTell(errors.New("exactvlp check ran out of time"))
	case t.Exit != 0 && t.Exit != 1:
		return cannotTell(errors.New("exactvlp check: " + t.Failure))
	}
	report, err := os.ReadFile(filepath.Join(e.dir, stdoutFile))
	switch {
	case err != nil:
		return cannotTell(err)
	case len(report) == 0:
		return cannotTell(errors.New("exactvlp check printed no report"))
	case t.Exit == 0:
		return verdict{outcome: agrees}
	}
	return verdict{outcome: differs, detail: tally(string(report))}
}

// tally returns the counts in a report of "exactvlp check". They stand between
// its two lines of heading and its indented list of items.
func tally(report string) string {
	head, _, _ := strings.Cut(strings.TrimSpace(report), "\n  ")
	lines := strings.Split(head, "\n")
	return strings.Join(lines[min(2, len(lines)-1):], "; ")
}

// published compares with the floating-point answer in a file of the corpus.
func published(file string) reference {
	return reference{name: "published", judge: func(ctx context.Context, e *evidence, _ string) verdict {
		return byPairing(ctx, e, filepath.Join(e.bench.corpus, file))
	}}
}

// counts are the sizes of the irredundant descriptions of a polyhedron.
type counts struct{ vertices, rays, lines, facets, equations int }

// uncounted stands for a count that is not known.
const uncounted = -1

func countsOf(p *model.Polyhedron) counts {
	return counts{len(p.Vertices), len(p.Rays), len(p.Lines), len(p.Inequalities), len(p.Equations)}
}

func (c counts) list() []int { return []int{c.vertices, c.rays, c.lines, c.facets, c.equations} }

// reference compares with those counts that are known.
func (c counts) reference() reference {
	var parts []string
	for k, name := range []string{"vertices", "rays", "lines", "facets", "equations"} {
		if n := c.list()[k]; n != uncounted {
			parts = append(parts, fmt.Sprint(name, " ", n))
		}
	}
	states := strings.Join(parts, ", ")
	return reference{name: "known counts", states: states, judge: func(_ context.Context, e *evidence, _ string) verdict {
		same := slices.EqualFunc(c.list(), e.answer.counts().list(), func(want, got int) bool { return want == got || want == uncounted })
		return exactly(same, "they are: "+states)
	}}
}

// counted compares with the known numbers of vertices and facets.
func counted(vertices, facets int) reference {
	return counts{vertices, uncounted, uncounted, facets, uncounted}.reference()
}

// recorded compares with the exact description in a file of the repository's test data.
func recorded(file string) reference {
	return reference{name: "recorded", judge: func(ctx context.Context, e *evidence, _ string) verdict {
		return byPolyhedron(readCdd)(ctx, e, testdataPath(file))
	}}
}

// tabulated compares with the line for a problem in the corpus's table of optima.
func tabulated(problem string) reference {
	return reference{name: "optima.tsv", judge: func(ctx context.Context, e *evidence, _ string) verdict {
		line := `(?m)^` + regexp.QuoteMeta(problem) + `\t(\S+)`
		return byOptimum(line)(ctx, e, filepath.Join(e.bench.corpus, "netlib", "optima.tsv"))
	}}
}

// byOptimum judges the exact optimum that is the group of a regular expression.
func byOptimum(pattern string) judge {
	return func(_ context.Context, e *evidence, file string) verdict {
		text, err := os.ReadFile(file)
		if err != nil {
			return cannotTell(err)
		}
		match := regexp.MustCompile(pattern).FindSubmatch(text)
		if match == nil {
			return cannotTell(errors.New("it gives no optimum"))
		}
		optimum, err := rat.Parse(string(match[1]))
		if err != nil {
			return cannotTell(err)
		}
		return exactly(sameRows(e.answer.image.Vertices, rat.Matrix{{optimum}}), "its optimum is "+optimum.Decimal(20))
	}
}

// A polyhedronReader reads the one description that an exact peer wrote.
type polyhedronReader func(ctx context.Context, file string) (*cdd.File, error)

// byPolyhedron judges an exact, irredundant description, in any order and scale.
func byPolyhedron(read polyhedronReader) judge {
	return func(ctx context.Context, e *evidence, file string) verdict {
		theirs, err := read(ctx, file)
		if err != nil {
			return cannotTell(err)
		}
		p, q := e.answer.image, theirs.Polyhedron
		q.Canonicalize()
		if theirs.From == model.ByInequalities {
			return exactly(sameConstraints(p, q),
				fmt.Sprintf("it has %d inequalities and %d equations, not all the same", len(q.Inequalities), len(q.Equations)))
		}
		return exactly(sameGenerators(p, q),
			fmt.Sprintf("it has %d vertices, %d rays and %d lines, not all the same", len(q.Vertices), len(q.Rays), len(q.Lines)))
	}
}

func sameRows(a, b rat.Matrix) bool { return slices.EqualFunc(a, b, rat.Vec.Equal) }

func readCdd(_ context.Context, file string) (*cdd.File, error) {
	f, err := os.Open(file)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return cdd.Read(f, format.Options{Name: filepath.Base(file)})
}

// readLastInequalities reads the output of cddlib's projection, which lists the
// inequalities twice: before and after it removes the redundant ones.
func readLastInequalities(_ context.Context, file string) (*cdd.File, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	last := max(0, bytes.LastIndex(text, []byte("H-representation")))
	return cdd.Read(bytes.NewReader(text[last:]), format.Options{Name: filepath.Base(file)})
}

// shadowOf reads the vertices of a polytope, and returns those of its projection
// onto the first dim coordinates.
func shadowOf(dim int) polyhedronReader {
	return func(ctx context.Context, file string) (*cdd.File, error) {
		f, err := readCdd(ctx, file)
		if err != nil {
			return nil, err
		}
		if len(f.Polyhedron.Vertices) == 0 || f.Polyhedron.Dim < dim {
			return nil, errors.New("it lists no vertices of the polytope")
		}
		points := &model.Polyhedron{Dim: dim}
		for _, v := range f.Polyhedron.Vertices {
			points.Vertices = append(points.Vertices, v[:dim])
		}
		hull, err := exactvlp.Convert(ctx, points, model.ByGenerators, exactvlp.Options{})
		if err != nil {
			return nil, err
		}
		return &cdd.File{Polyhedron: hull.Image, From: model.ByGenerators}, nil
	}
}
