package exactvlp

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/symmetry"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Convert computes both descriptions of a polyhedron, irredundant, from the
// given one. The status is Infeasible if the polyhedron is empty. The solution
// and the certificate speak of the problem p.Problem(from). Convert ignores the
// route, takes the inner and the outer algorithm to mean the double description method,
// refuses Keep, stops as [Solve] does, and approximates as [Project] does.
func Convert(ctx context.Context, p *model.Polyhedron, from model.Description, o Options) (*model.Result, error) {
	problem, err := conversionProblem(p, from, o)
	if err != nil {
		return nil, err
	}
	if !o.Eps.IsZero() && (from == model.ByInequalities || len(p.Vertices) > 0) {
		return project(ctx, problem, model.Reading{Projection: true}, o)
	}
	ctx = parallel.WithThreads(ctx, o.Threads)
	result, err := (&conversion{given: p, from: from, problem: problem}).run(ctx, o)
	if err != nil || from == model.ByGenerators {
		return result, err
	}
	return withReasons(ctx, problem, result, o)
}

// conversionProblem checks the arguments of a conversion, and returns p.Problem(from).
func conversionProblem(p *model.Polyhedron, from model.Description, o Options) (*model.Problem, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if len(o.Keep) > 0 || !o.Select.IsZero() {
		return nil, errors.New("a conversion keeps all coordinates")
	}
	if o.Direction != nil {
		return nil, errNoDirection
	}
	problem, err := p.Problem(from)
	if err != nil {
		return nil, err
	}
	if onlyOtherIsFilled(p, from) {
		return nil, errors.New("the named description of the polyhedron is empty, and the other one is not")
	}
	return problem, nil
}

// A conversion is the double description method as a [decompose.Method].
type conversion struct {
	*dd.Converter
	given   *model.Polyhedron
	from    model.Description
	problem *model.Problem
	options certify.Options
}

// run lets the conversion race against adjacency decomposition.
func (c *conversion) run(ctx context.Context, o Options) (_ *model.Result, err error) {
	m, race := newMonitor(c.problem, "convert", o), &decompose.Race{Policy: o.policy(), Dim: c.given.Dim, Cone: c}
	c.options = o.forCertify()
	if c.Converter, err = dd.NewConverter(c.given, c.from, dd.Options{Threads: o.Threads, Progress: race.Watch(m.hook())}); err != nil {
		return nil, err
	}
	var symmetries *symmetry.Polyhedron
	if o.Symmetry {
		if o.Progress != nil {
			o.Progress(model.Progress{Phase: "finding the symmetries"})
		}
		if symmetries, err = symmetry.OfPolyhedron(ctx, c.given, c.from, o.Permutations, o.ExactOnly); err != nil {
			return stoppedOr(ctx, err, c.Partial())
		}
		if symmetries == nil {
			return c.explain(ctx, nil, c.options)
		}
		race.Order = symmetries.Order().Float64()
	}
	race.Walk = decompose.ForPolyhedron(c.given, c.from, symmetries, c.explain, o.forWalk(m))
	result, err := run(ctx, race, m)
	if err != nil || !o.Symmetry {
		return result, err
	}
	return withOrbits(ctx, result, symmetries, o)
}

func (c *conversion) Run(ctx context.Context) (*model.Result, error) {
	image, err := c.Converter.Run(ctx)
	if err != nil {
		return nil, err
	}
	result, err := c.explain(ctx, image, c.options)
	if err == nil && result.Certificate != nil && image != nil {
		result.Certificate.Replay, err = c.ReplayContext(ctx, image)
	}
	return result, err
}

func (c *conversion) Partial() *model.Partial { return givenFacts(c.given, c.from) }

func (c *conversion) explain(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error) {
	var known certify.Witnesses
	if image != nil && (o.Solution || o.Certificate) {
		known = conversionWitnesses(c.given, c.from, image)
	}
	result, err := certify.Explain(ctx, c.problem, image, known, o)
	if err == nil && result.Certificate != nil {
		result.Certificate.Reading.Projection = true
	}
	return result, err
}

// onlyOtherIsFilled recognises a caller who has named the wrong description. The
// whole space is rightly given by no rows, whatever its generators.
func onlyOtherIsFilled(p *model.Polyhedron, from model.Description) bool {
	rows := len(p.Inequalities) + len(p.Equations)
	if from == model.ByGenerators {
		return rows > 0 && len(p.Vertices)+len(p.Rays)+len(p.Lines) == 0
	}
	return rows == 0 && len(p.Vertices) > 0 && len(p.Lines) < p.Dim
}

// givenFacts returns what a conversion knows from the start.
func givenFacts(p *model.Polyhedron, from model.Description) *model.Partial {
	if from == model.ByGenerators {
		return &model.Partial{Points: p.Vertices, Directions: slices.Concat(p.Rays, p.Lines, negated(p.Lines))}
	}
	return &model.Partial{Inequalities: slices.Concat(p.Inequalities, p.Equations, negated(p.Equations))}
}

func negated(m rat.Matrix) rat.Matrix {
	rows := make(rat.Matrix, len(m))
	for i, row := range m {
		rows[i] = row.Neg()
	}
	return rows
}

// conversionWitnesses returns the witnesses that need no linear program.
func conversionWitnesses(p *model.Polyhedron, from model.Description, image *model.Polyhedron) certify.Witnesses {
	if from == model.ByGenerators {
		return generatorWitnesses(p, image)
	}
	// The variables are the coordinates, and a given row proves itself.
	known := certify.Witnesses{
		Points:     image.Vertices.Sparse(),
		Directions: slices.Concat(image.Rays, image.Lines, negated(image.Lines)).Sparse(),
	}
	for i, row := range p.Inequalities {
		if entries := row.Sparse(); len(entries) > 0 {
			primitive := row.Primitive().Vec()
			scale := primitive[entries[0].Index].Quo(entries[0].Value)
			known.Inequalities = append(known.Inequalities, primitive)
			known.Multipliers = append(known.Multipliers, rat.Sparse{{Index: i, Value: scale}})
		}
	}
	return known
}

// generatorWitnesses uses that each variable is the weight of a generator, and
// that −b times the one row, Σ weights = 1, proves a valid inequality [b, a…].
func generatorWitnesses(p, image *model.Polyhedron) certify.Witnesses {
	known := certify.Witnesses{Inequalities: image.Inequalities}
	for _, row := range image.Inequalities {
		known.Multipliers = append(known.Multipliers, rat.Vec{row[0].Neg()}.Sparse())
	}
	lines := len(p.Vertices) + len(p.Rays)
	for j := range lines + len(p.Lines) {
		weight := rat.Sparse{{Index: j, Value: rat.Int(1)}}
		switch {
		case j < len(p.Vertices):
			known.Points = append(known.Points, weight)
		case j < lines:
			known.Directions = append(known.Directions, weight)
		default:
			known.Directions = append(known.Directions, weight, weight.Scale(rat.Int(-1)))
		}
	}
	return known
}
