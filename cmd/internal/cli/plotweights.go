package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (a *app) plotWeights(path string, input *auto.Input, f plotFlags, format plot.Format) error {
	if err := f.check(3, format); err != nil {
		return err
	}
	picture, err := longResult(a, func(ctx context.Context) (*plot.WeightMap, error) { return a.prepareWeights(ctx, path, input, f) })
	return a.deliverPicture(err, func(w io.Writer) error { return picture.Write(w, format) })
}

func (a *app) prepareWeights(ctx context.Context, path string, input *auto.Input, f plotFlags) (*plot.WeightMap, error) {
	about := func(err error) error { return fmt.Errorf("%s: %w", displayName(path), err) }
	problem, err := a.weighedProblem(input, f)
	if err != nil {
		return nil, about(err)
	}
	if q := len(problem.Objectives); q != 3 {
		return nil, about(fmt.Errorf("the weight triangle needs three objectives, and not %d: solve --weights lists the weights of any number", q))
	}
	result := input.Result
	if result == nil {
		if result, err = exactvlp.Solve(ctx, problem, a.solverOptions()); err != nil {
			return nil, aboutFile(path, err)
		}
	} else if err := checkListed(result); err != nil {
		return nil, about(err)
	} else if result.Status == model.Solved { // the file may have been edited
		saved := result.Image
		if result.Image, err = dd.Convert(ctx, saved, model.ByGenerators); err != nil {
			return nil, err
		}
		if result.Image == nil || !slices.EqualFunc(saved.Vertices, result.Image.Vertices, rat.Vec.Equal) {
			return nil, about(errors.New("its vertices are not as solve lists them, so their numbers would be wrong"))
		}
	}
	if err := checkWeighable(result); err != nil {
		return nil, about(err)
	}
	picture, err := plot.PrepareWeights(ctx, problem, result, a.look(f.lookFlags))
	switch {
	case errors.Is(err, plot.ErrOtherCone) && f.problem == "":
		return nil, about(errors.New("it does not record its ordering cone: name its problem with --problem. A projection has no weights"))
	case err != nil && !isStop(err):
		return nil, about(err)
	}
	return picture, err
}

// weighedProblem returns the problem whose weights are drawn, or for a saved result what it records of that.
func (a *app) weighedProblem(input *auto.Input, f plotFlags) (*model.Problem, error) {
	problem := input.Problem
	switch {
	case !a.eps.IsZero():
		return nil, errApproximateWeights
	case f.project || a.selects() || f.view.View != nil || f.ranges != nil:
		return nil, errors.New("--weights draws the weights of the whole problem, and takes no --keep, --eliminate, --project, --view or --range")
	case input.Result == nil && f.problem != "":
		return nil, errors.New("this is a problem; --problem goes with a saved result")
	case input.Result != nil && f.problem == "":
		if problem = readable.Outline(input.Result); input.Result.Senses == nil {
			problem.Cone = model.Cone{} // the picture checks that the image fits
		}
	case input.Result != nil:
		given, err := a.readProblem(f.problem)
		if err != nil {
			return nil, err
		}
		problem = given.Problem
	}
	if problem.Cone.IsOrigin() {
		return nil, errors.New("a projection or a polyhedron has no objectives to weigh")
	}
	return problem, nil
}

func checkWeighable(result *model.Result) error {
	switch result.Status {
	case model.Approximate:
		return errApproximateWeights
	case model.NoSolution:
		return errors.New("no_solution: no point is optimal, so there are no weights to draw")
	}
	return checkDrawable(result)
}
