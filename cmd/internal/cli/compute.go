package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/internal/tradeoff"
	"github.com/exactvlp/exactvlp/model"
)

func (a *app) solveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Compute the image P[S] + C of a vector linear program",
		Long: `Compute the image of a vector or multi-objective linear program: P[S] + C, or
P[S] - C when maximising. With one objective, its one vertex is the optimum.`,
		Example: `  exactvlp solve problem.vlp
  exactvlp solve problem.vlp --json --solution
  exactvlp solve problem.mop --certificate problem.cert -o result.csv
  exactvlp solve large.vlp --eps 0.01 --checkpoint large.ckpt --time-limit 8h
  exactvlp solve problem.vlp --bundle supplement`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.compute(args[0], a.planSolve) },
	}
	a.addSolverFlags(cmd)
	a.addClusterFlags(cmd)
	a.addMethodFlags(cmd)
	a.addApproximationFlags(cmd)
	a.addSymmetryFlags(cmd)
	a.addOutputFlags(cmd)
	return cmd
}

func (a *app) convertCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "convert FILE",
		Short: "Convert between inequalities (.ine) and generators (.ext)",
		Long: `Compute both descriptions of a polyhedron, without redundancy: its vertices, rays
and lines, and its inequalities and equations. FILE is an .ine or .ext file, a table
of points, which stands for their convex hull, a polyhedron in JSON, or a saved result.

The algorithms inner and outer both mean the double description method here.`,
		Example: `  exactvlp convert cube.ine -o cube.ext
  exactvlp convert points.ext --format ine
  exactvlp convert points.csv --volume --incidence --json
  exactvlp convert cut.ext --symmetry --certificate cut.cert
  exactvlp convert measured.ext --eps 1e-9`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.compute(args[0], a.planConvert) },
	}
	a.addSolverFlags(cmd)
	a.addAlgorithmFlag(cmd)
	a.addDistanceFlag(cmd)
	a.addCountFlags(cmd)
	a.addSymmetryFlags(cmd)
	a.addOutputFlags(cmd)
	a.addClusterFlags(cmd)
	return cmd
}

// A job is a computation on one input.
type job struct {
	path    string
	input   *auto.Input
	problem *model.Problem // the problem whose image is computed: for a projection, the projected one
	run     func(context.Context, exactvlp.Options) (*model.Result, error)
}

// A planner makes the job for an input that has been read.
type planner func(path string, input *auto.Input) (*job, error)

func (a *app) planSolve(path string, input *auto.Input) (*job, error) {
	if input.CDD != nil {
		return nil, fmt.Errorf("%s: this is a polyhedron, with no objectives: use convert or project, or show for a saved result", displayName(path))
	}
	if a.weights && input.Problem.Cone.IsOrigin() {
		return nil, fmt.Errorf("%s: %w", displayName(path), tradeoff.ErrNoOrder)
	}
	return &job{path, input, input.Problem, func(ctx context.Context, o exactvlp.Options) (*model.Result, error) {
		return exactvlp.Solve(ctx, input.Problem, o)
	}}, nil
}

func (a *app) planConvert(path string, input *auto.Input) (*job, error) {
	file := input.CDD
	if file == nil {
		return nil, fmt.Errorf("%s: this is a problem, not an .ine or .ext file: use solve or project, or export for another file format", displayName(path))
	}
	if file.Keep != nil {
		a.warn(displayName(path) + `: convert ignores the "project" line; the project command follows it`)
	}
	return &job{path, input, input.Problem, func(ctx context.Context, o exactvlp.Options) (*model.Result, error) {
		return exactvlp.Convert(ctx, file.Polyhedron, file.From, o)
	}}, nil
}

// compute is the whole of solve, project and convert.
func (a *app) compute(path string, plan planner) error {
	writer, err := a.prepareOutput(path)
	if err != nil {
		return err
	}
	j, err := await(a, func(context.Context) (*job, error) {
		input, err := a.readProblem(path)
		if err != nil {
			return nil, err
		}
		j, err := plan(path, input)
		if err != nil {
			return nil, err
		}
		if err := a.readGroup(j); err != nil {
			return nil, err
		}
		return j, a.findInputRows(j)
	})
	if err != nil {
		return a.failedToPlan(path, err, writer)
	}
	result, err := a.resultOf(j, writer)
	if err != nil {
		return err
	}
	a.warnOfNoise(j, result)
	return a.deliver(j, result, writer)
}

func nothingProved() *model.Result {
	return &model.Result{Status: model.Stopped, Partial: new(model.Partial)}
}

// failedToPlan returns err, unless it is a stop: then it delivers a result with no facts.
func (a *app) failedToPlan(path string, err error, writer resultFormat) error {
	if !isStop(err) {
		return err
	}
	return a.deliver(&job{path: path, problem: new(model.Problem)}, nothingProved(), writer)
}

// resultOf runs j under the limits, for all that is to be written. A stop is no error.
func (a *app) resultOf(j *job, writer resultFormat) (*model.Result, error) {
	result, err := longResult(a, func(ctx context.Context) (*model.Result, error) {
		o := a.withSymmetry(a.solverOptions(), writer)
		o.Certificate = o.Certificate || writer.needsCertificate
		o.Solution = o.Solution || a.wantsIncidence() && a.inputRows != nil && a.inputRows.needSolution
		return a.runJob(ctx, j, o)
	})
	switch {
	case result != nil:
		return result, nil
	case isStop(err):
		return nothingProved(), nil
	}
	return nil, err
}

// runJob runs j, records in the certificate how the file was read, and adds the
// structure that is asked for. A stopped run gives both a result and an error.
func (a *app) runJob(ctx context.Context, j *job, o exactvlp.Options) (*model.Result, error) {
	result, err := onCluster(ctx, a, j.asRead(), func(ctx context.Context) (*model.Result, error) { return j.run(ctx, o) })
	if err == nil && result.Certificate != nil {
		result.Certificate.Reading.Relax, result.Certificate.Reading.Fractions = a.relax, a.fractions
	}
	if err != nil {
		return result, a.aboutGroup(aboutFile(j.path, err))
	}
	if err := cmp.Or(a.explain(ctx, j, result), a.addStructure(ctx, j, result)); err != nil {
		return nil, err
	}
	return result, nil
}
