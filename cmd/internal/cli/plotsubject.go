package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/cmd/internal/plot"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A plotSubject is what plot was asked to draw, before any long work.
type plotSubject struct {
	objectives int // in the picture
	figure     func(context.Context) (plot.Figure, error)
}

func (a *app) plotSubject(path string, input *auto.Input, f plotFlags) (plotSubject, error) {
	switch {
	case input.Result != nil:
		return a.savedSubject(path, input.Result, f)
	case f.problem != "":
		return plotSubject{}, fmt.Errorf("%s: this is a problem; --problem goes with a saved result", displayName(path))
	}
	reading, err := a.chosenProjection(path, input)
	if err != nil {
		return plotSubject{}, err
	}
	j, err := a.planProjection(path, input, reading)
	if err != nil {
		return plotSubject{}, err
	}
	if input.CDD != nil || f.project || reading.Coordinates != nil { // the cone does not order variables
		return a.projectionSubject(j, reading)
	}
	return plotSubject{len(j.problem.Objectives), func(ctx context.Context) (plot.Figure, error) {
		return a.imageFigure(ctx, path, input, *j.problem, reading.Keep)
	}}, nil
}

// projectionSubject draws a polyhedron, or the image of a problem without its cone.
func (a *app) projectionSubject(j *job, reading model.Reading) (plotSubject, error) {
	if !a.eps.IsZero() {
		return plotSubject{}, errors.New("--eps needs an ordering cone; a projection or a polyhedron is drawn exactly")
	}
	noun, projected := plot.Subject(j.input.Problem, reading)
	return plotSubject{len(j.problem.Objectives), func(ctx context.Context) (plot.Figure, error) {
		figure, err := a.jobFigure(ctx, j)
		figure.Noun, figure.Kept, figure.Projected = noun, reading.Keep, projected
		return figure, err
	}}, nil
}

// imageFigure solves a problem. The projection of P[S] + C onto the objectives
// of --keep is the image of those objectives under the projected cone, which is
// far cheaper than the whole image, but can be solved for only if it is pointed.
func (a *app) imageFigure(ctx context.Context, path string, input *auto.Input, kept model.Problem, keep []int) (plot.Figure, error) {
	whole, direct := input.Problem, false
	if keep != nil && len(keep) < len(whole.Objectives) {
		var err error
		if kept.Cone, direct, err = keptCone(ctx, whole, keep); err != nil {
			return plot.Figure{}, aboutFile(path, err)
		}
	}
	if direct {
		kept.Maximize = whole.Maximize
		input = &auto.Input{Problem: &kept}
		if len(a.direction) == len(whole.Objectives) {
			a.direction = plot.Pick(a.direction, keep)
		}
	}
	j, err := a.planSolve(path, input)
	if err != nil {
		return plot.Figure{}, err
	}
	figure, err := a.jobFigure(ctx, j)
	if err != nil || keep == nil {
		return figure, err
	}
	if !direct {
		return figure.Project(ctx, keep)
	}
	figure.Kept, figure.Projected, figure.Unlisted = keep, true, true
	return figure, nil
}

// keptCone returns the projection of the ordering cone of p, if that is pointed.
func keptCone(ctx context.Context, p *model.Problem, keep []int) (cone model.Cone, pointed bool, err error) {
	if p.Cone.Kind == model.ConeOrthant {
		return p.Cone, true, nil
	}
	minimising := *p
	minimising.Maximize = false
	whole, err := dd.OrderingCone(ctx, &minimising)
	if err != nil {
		return cone, false, err
	}
	cone.Kind = model.ConeGenerators
	cone.Vectors, pointed, err = plot.ProjectCone(ctx, whole.Rays, keep)
	return cone, pointed, err
}

func (a *app) jobFigure(ctx context.Context, j *job) (plot.Figure, error) {
	result, err := a.runJob(ctx, j, a.solverOptions())
	if err != nil {
		return plot.Figure{}, err
	}
	if err := checkDrawable(result); err != nil {
		return plot.Figure{}, fmt.Errorf("%s: %w", displayName(j.path), err)
	}
	return plot.NewFigure(ctx, j.problem, result)
}

func checkDrawable(result *model.Result) error {
	switch {
	case result.Status == model.Infeasible:
		return errors.New("infeasible: no point satisfies the constraints, so there is nothing to draw")
	case result.Status == model.Stopped:
		return errors.New("this run was stopped, and has no image to draw: finish it, or approximate with --eps")
	case result.Image == nil:
		return cmp.Or(checkListed(result), errors.New("this result has no image to draw"))
	}
	return nil
}

func (a *app) savedSubject(path string, result *model.Result, f plotFlags) (plotSubject, error) {
	about := func(err error) error { return fmt.Errorf("%s: %w", displayName(path), err) }
	if err := checkDrawable(result); err != nil {
		return plotSubject{}, about(err)
	}
	if f.project || !a.eps.IsZero() || a.checkpoint != "" {
		return plotSubject{}, about(errors.New("this is a saved result; --project, --eps and --checkpoint go with a problem"))
	}
	objectives := result.Image.Dim
	var problem *model.Problem
	if f.problem != "" {
		input, err := a.readProblem(f.problem)
		if err != nil {
			return plotSubject{}, err
		}
		if problem = input.Problem; len(problem.Objectives) != objectives {
			return plotSubject{}, about(fmt.Errorf("it has %d objectives, but %s has %d", objectives, displayName(f.problem), len(problem.Objectives)))
		}
	}
	shape := problem
	if shape == nil {
		shape = &model.Problem{Objectives: make([]rat.Sparse, objectives), ObjectiveNames: savedNames(result)}
	}
	a.selectNegated(shape)
	reading, err := shape.Select(a.selection)
	if err != nil {
		return plotSubject{}, about(err)
	}
	if reading.Coordinates != nil {
		return plotSubject{}, about(fmt.Errorf("a saved image has only objectives: to draw variables, plot %s itself", displayName(f.problem)))
	}
	return plotSubject{len(reading.Kept(shape)), func(ctx context.Context) (plot.Figure, error) {
		figure, err := a.savedFigure(ctx, path, problem, result, reading.Keep)
		if err != nil {
			return figure, about(err)
		}
		return figure, nil
	}}, nil
}

// savedFigure takes nothing in the file on trust: a drawing needs both
// descriptions, irredundant, and the file may have been edited.
func (a *app) savedFigure(ctx context.Context, path string, problem *model.Problem, result *model.Result, keep []int) (plot.Figure, error) {
	sets := []*model.Polyhedron{result.Image}
	if result.Approximation != nil {
		sets = append(sets, result.Approximation.Outer)
	}
	for _, p := range sets {
		if keep != nil && len(p.Vertices) > 0 {
			continue // projecting converts it, in fewer dimensions
		}
		from := model.ByGenerators
		if len(p.Vertices) == 0 {
			from = model.ByInequalities
		}
		complete, err := dd.Convert(ctx, p, from)
		if err != nil {
			return plot.Figure{}, err
		}
		if complete == nil || from == model.ByInequalities && len(p.Inequalities)+len(p.Equations) == 0 {
			return plot.Figure{}, errors.New("its image is empty, so there is nothing to draw")
		}
		p.Canonicalize()
		hasBoth := len(p.Vertices) > 0 && len(p.Inequalities) > 0
		if hasBoth && !slices.EqualFunc(p.Inequalities, complete.Inequalities, rat.Vec.Equal) {
			a.warn(displayName(path) + ": its inequalities are not the facets of its vertices, rays and lines; the picture shows the latter")
		}
		*p = *complete
	}
	if problem == nil {
		problem = readable.Outline(result)
	}
	figure, err := plot.NewFigure(ctx, problem, result)
	if figure.Names == nil {
		figure.Names = savedNames(result)
	}
	if err != nil || keep == nil {
		return figure, err
	}
	return figure.Project(ctx, keep)
}

func savedNames(result *model.Result) []string {
	if result.Names == nil {
		return nil
	}
	return result.Names.Objectives
}
