package benson

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Once the image is known, its witnesses are picked from the facts. Where one is
// missing, the oracles supply it: the image is true, so they confirm every item.

// Witnesses are what is already known about an image, to spare [Explain] work.
// Every list may be incomplete, and Explain trusts them.
type Witnesses struct {
	Points, Directions []rat.Sparse // feasible, in the variables of the problem

	// Multipliers[i] proves Inequalities[i], a row of coprime integers, as in a certificate.
	Inequalities rat.Matrix
	Multipliers  []rat.Sparse
}

// Explain completes the result for a problem whose canonical image was found
// some other way: it adds the status, and the solution and the certificate if
// o asks for them. A nil image means that p is infeasible.
func Explain(ctx context.Context, p *model.Problem, image *model.Polyhedron, known Witnesses, o Options) (*model.Result, error) {
	o.Eps = rat.Rat{}
	s, err := New(ctx, p, o)
	if err != nil {
		return nil, err
	}
	if image == nil {
		return s.explainInfeasible(ctx)
	}
	if err := image.Validate(); err != nil {
		return nil, err
	}
	if image.Dim != len(p.Objectives) || len(known.Inequalities) != len(known.Multipliers) {
		return nil, errors.New("the image and the witnesses do not fit the problem")
	}
	if err := s.learn(known); err != nil {
		return nil, err
	}
	return s.explain(ctx, image)
}

func (s *Solver) explainInfeasible(ctx context.Context) (*model.Result, error) {
	if !s.options.Certificate {
		return s.infeasible(nil), nil
	}
	point, farkas, err := s.workers[0].oracle.firstPoint(ctx)
	if err != nil {
		return nil, err
	}
	if point != nil {
		return nil, errWrongImage
	}
	return s.infeasible(farkas), nil
}

var errWrongImage = errors.New("the given image is not the image of the problem")

func (s *Solver) learn(known Witnesses) error {
	columns := make([]rat.Sparse, len(s.problem.ColumnBounds))
	for k, objective := range s.problem.Objectives {
		for _, e := range objective {
			columns[e.Index] = append(columns[e.Index], rat.Entry{Index: k, Value: e.Value})
		}
	}
	for t, list := range [...][]rat.Sparse{known.Directions, known.Points} {
		for _, x := range list {
			if !x.Fits(len(columns)) {
				return errors.New("a known point or direction does not fit the problem")
			}
			y := s.programs.offset.Scale(rat.Int(int64(t)))
			for _, e := range x {
				for _, c := range columns[e.Index] {
					y[c.Index] = y[c.Index].Add(c.Value.Mul(e.Value))
				}
			}
			s.record(fact{Vector: homogeneous(int64(t), y)}.provedBy(x), true)
		}
	}
	for i, row := range known.Inequalities {
		s.record(fact{Vector: row.Primitive()}.provedBy(known.Multipliers[i]), false)
	}
	return nil
}

// explain builds the result for the exact image.
func (s *Solver) explain(ctx context.Context, image *model.Polyhedron) (*model.Result, error) {
	result := &model.Result{Status: model.Solved, Image: image}
	// The lines are a face of the recession cone, so if they meet C they hold a generator of C.
	form := image.NormalForm()
	inLines := slices.IndexFunc(s.ordering.Rays, func(ray rat.Vec) bool { return form.Point(ray).IsZero() })
	if inLines >= 0 {
		result.Status = model.NoSolution
	}
	if err := s.addWitnesses(ctx, result, image); err != nil {
		return nil, err
	}
	if inLines >= 0 && result.Certificate != nil {
		// With g that generator, −g = Pd + c for a feasible d and c in C.
		descent, err := s.confirm(ctx, homogeneous(0, s.ordering.Rays[inLines].Neg()), true)
		if err != nil {
			return nil, err
		}
		if result.Certificate.Descent, err = descent.witness(); err != nil {
			return nil, err
		}
	}
	return result, nil
}

// addWitnesses adds the solution and the certificate, as asked. The multipliers
// prove the rows of bound.
func (s *Solver) addWitnesses(ctx context.Context, result *model.Result, bound *model.Polyhedron) error {
	wantSolution := s.options.Solution && result.Status != model.NoSolution
	if !wantSolution && !s.options.Certificate {
		return nil
	}
	points, directionFacts, err := s.selectGenerators(ctx, result.Image)
	if errors.Is(err, dd.ErrNotGenerated) {
		if err = s.findGenerators(ctx, result.Image); err == nil {
			points, directionFacts, err = s.selectGenerators(ctx, result.Image)
		}
	}
	if err != nil {
		return err
	}
	if wantSolution {
		result.Solution = new(model.Solution)
		if result.Solution.Points, err = s.denseWitnesses(ctx, points); err != nil {
			return err
		}
		if result.Solution.Directions, err = s.denseWitnesses(ctx, directionFacts); err != nil {
			return err
		}
	}
	if s.options.Certificate {
		result.Certificate, err = s.certificate(ctx, result, bound, points, directionFacts)
	}
	return err
}

// selectGenerators returns the facts of an irredundant infimizer.
func (s *Solver) selectGenerators(ctx context.Context, image *model.Polyhedron) (points, directions []fact, err error) {
	for _, f := range s.generators {
		switch {
		case !f.HasWitness:
		case f.Vector.At(0).IsZero():
			directions = append(directions, f)
		default:
			points = append(points, f)
		}
	}
	pointImages, directionImages := dehomogenize(slices.Concat(points, directions))
	selection, err := dd.Select(ctx, image, pointImages, directionImages, s.ordering.Rays)
	return pick(points, selection.Points), pick(directions, selection.Directions), err
}

func pick(facts []fact, indices []int) []fact {
	picked := make([]fact, len(indices))
	for i, k := range indices {
		picked[i] = facts[k]
	}
	return picked
}

// findGenerators finds a witness for each generator of the image that has none.
func (s *Solver) findGenerators(ctx context.Context, image *model.Polyhedron) error {
	form := image.NormalForm()
	known := make([]bool, len(image.Vertices))
	for _, f := range s.generators {
		if y, isPoint := affine(f.Vector); isPoint && f.HasWitness {
			if i, ok := slices.BinarySearchFunc(image.Vertices, form.Point(y), rat.Vec.Cmp); ok {
				known[i] = true
			}
		}
	}
	var wanted []rat.IntVec
	for _, i := range neighbourly(image.Vertices) {
		if !known[i] {
			wanted = append(wanted, homogeneous(1, image.Vertices[i]))
		}
	}
	for _, y := range slices.Concat(image.Rays, bothWays(image.Lines)) {
		wanted = append(wanted, homogeneous(0, y))
	}
	for _, generator := range wanted {
		if _, err := s.confirm(ctx, generator, true); err != nil {
			return err
		}
	}
	return nil
}

// bothWays lists each vector and then its negative.
func bothWays(vectors rat.Matrix) rat.Matrix {
	var both rat.Matrix
	for _, v := range vectors {
		both = append(both, v, v.Neg())
	}
	return both
}

// confirm proves and records a true generator or inequality of the image.
func (s *Solver) confirm(ctx context.Context, vector rat.IntVec, isGenerator bool) (fact, error) {
	test := s.workers[0].oracle.testInequality
	if isGenerator {
		test = s.workers[0].oracle.testGenerator
	}
	a, err := test(ctx, question{vector: vector, exact: true})
	if err != nil {
		return fact{}, err
	}
	if a.cuts {
		return fact{}, fmt.Errorf("%w: %v is wrong", errWrongImage, vector)
	}
	s.lps++
	s.record(a.fact, isGenerator)
	s.report("finding witnesses")
	return a.fact, nil
}

func (s *Solver) denseWitnesses(ctx context.Context, facts []fact) (rat.Matrix, error) {
	vectors := slices.Grow(rat.Matrix(nil), len(facts))[:len(facts)]
	return vectors, s.inParts(len(facts), func(lo, hi int) error {
		var x rat.Sparse
		for i := lo; i < hi; i++ {
			if err := errors.Join(x.UnmarshalBinary(facts[i].Witness), ctx.Err()); err != nil {
				return err
			}
			vectors[i] = x.Dense(len(s.problem.ColumnBounds))
		}
		return nil
	})
}
