package cli

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
)

func (a *app) projectCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "project FILE",
		Short: "Project a polyhedron or a model, without the ordering cone",
		Long: `Project the polyhedron of an .ine or .ext file onto the coordinates of --keep, or
else of its "project" line. For a problem, project the feasible set onto the
objectives and variables of --keep, or onto all objectives. No ordering cone is added.

A number counts the objectives, or a polyhedron's coordinates, from 1. Without
names in the file, objectives are y1, y2, ... and variables x1, x2, .... Where a
name is taken twice, write objective:NAME or variable:NAME.

--eliminate keeps the others of the same kind: the other variables if it names
variables, and the other objectives or coordinates if it names those.`,
		Example: `  exactvlp project polytope.ine --keep 1,2,3 -o shadow.ext
  exactvlp project model.lp --keep cost,u,v
  exactvlp project model.lp --eliminate s,t
  exactvlp project problem.vlp --json
  exactvlp project large.vlp --eps 0.01`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.compute(args[0], a.planNamedProject) },
	}
	a.addSolverFlags(cmd)
	a.addClusterFlags(cmd)
	a.addMethodFlags(cmd)
	a.addDistanceFlag(cmd)
	a.addSymmetryFlags(cmd)
	a.addOutputFlags(cmd)
	a.addProjectionFlags(cmd, "project onto")
	return cmd
}

// chosenProjection is a.projection, for which a negated objective also has the name that its file gives it.
func (a *app) chosenProjection(path string, input *auto.Input) (model.Reading, error) {
	a.selectNegated(input.Problem)
	return a.projection(path, input)
}

// selectNegated turns risk into -risk in --keep and --eliminate, if p has only the latter.
func (a *app) selectNegated(p *model.Problem) {
	for _, words := range [][]string{a.selection.Keep, a.selection.Eliminate} {
		for k, word := range words {
			negated := "-" + strings.TrimPrefix(word, "objective:")
			if !slices.Contains(p.Negated, negated) {
				continue
			}
			if _, err := p.Select(model.Selection{Keep: []string{word}}); err != nil {
				words[k] = "objective:" + negated
			}
		}
	}
}

// planNamedProject is planProject, with unnamed coordinates called by their numbers in the file.
func (a *app) planNamedProject(path string, input *auto.Input) (*job, error) {
	reading, err := a.chosenProjection(path, input)
	if err != nil {
		return nil, err
	}
	j, err := a.planProjection(path, input, reading)
	if err == nil && j.problem.ObjectiveNames == nil {
		for _, k := range reading.Keep {
			j.problem.ObjectiveNames = append(j.problem.ObjectiveNames, "y"+strconv.Itoa(k+1))
		}
	}
	return j, err
}

func (a *app) planProject(path string, input *auto.Input) (*job, error) {
	reading, err := a.chosenProjection(path, input)
	if err != nil {
		return nil, err
	}
	return a.planProjection(path, input, reading)
}

// planProjection plans a projection. To run, it must be that of a.chosenProjection.
func (a *app) planProjection(path string, input *auto.Input, reading model.Reading) (*job, error) {
	projection, err := input.Problem.As(reading)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return &job{path, input, projection, func(ctx context.Context, o exactvlp.Options) (*model.Result, error) {
		if file := input.CDD; file != nil && reading.Keep == nil && a.mayConvert() {
			return exactvlp.Convert(ctx, file.Polyhedron, file.From, o) // nothing is projected away, so no LP is needed
		}
		if o.Keep = reading.Keep; reading.Coordinates != nil {
			o.Select = a.selection
		}
		return exactvlp.Project(ctx, input.Problem, o)
	}}, nil
}

// mayConvert reports whether the flags let a projection onto all coordinates be a conversion.
func (a *app) mayConvert() bool {
	return a.symmetry || isAuto(a.route) && (isAuto(a.algorithm) || a.algorithm == string(exactvlp.AlgorithmAdjacency))
}

func isAuto(choice string) bool { return choice == "" || choice == "auto" }
