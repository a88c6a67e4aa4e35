package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/mps"
	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/reduce"
)

func (a *app) exportCommand() *cobra.Command {
	var project bool
	cmd := &cobra.Command{
		Use:   "export FILE",
		Short: "Write a problem, or the MOLP that it reduces to, for another solver",
		Long: `Write the problem in FILE as .vlp, .mop or JSON. With --route projection or
classical, write the MOLP that this route solves. With --project or --keep, and
for an .ine or .ext file, the problem is the projection P[S].`,
		Example: `  exactvlp export model.lp -o model.vlp
  exactvlp export cone.vlp --route projection -o reduced.mop
  exactvlp export polytope.ine --keep 1,2 --route projection --format vlp`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.export(args[0], project) },
	}
	a.addReadingFlags(cmd)
	cmd.Flags().BoolVar(&project, "project", false, "drop the ordering cone")
	a.addProjectionFlags(cmd, "project onto")
	cmd.Flags().StringVarP(&a.output, "output", "o", "", "write to `OUT`, in the format of its extension")
	addChoice(cmd, &a.route, "route", "reduction to apply", "direct", "projection", "classical")
	addChoice(cmd, &a.format, "format", "format of the problem", "vlp", "mop", "json")
	return cmd
}

func (a *app) export(path string, project bool) error {
	name := cmp.Or(strings.ToLower(a.format), strings.TrimPrefix(extension(a.output), "."), "vlp")
	write, ok := map[string]func(io.Writer, *model.Problem) error{
		"vlp": vlp.Write, "mop": mps.WriteMOP, "json": vlpjson.WriteProblem,
	}[name]
	if !ok {
		return fmt.Errorf("unknown problem format %q: use --format with vlp, mop or json", name)
	}
	if strings.HasSuffix(strings.TrimSuffix(strings.ToLower(a.output), ".gz"), ".mof.json") {
		return fmt.Errorf("%s names a MathOptFormat file, which exactvlp reads but does not write: use .mop, .vlp or plain .json", a.output)
	}
	if err := a.checkDestinations(path); err != nil {
		return err
	}
	input, err := a.readProblem(path)
	if err != nil {
		return err
	}
	problem := input.Problem
	if project || a.selects() || input.CDD != nil {
		j, err := a.planProject(path, input)
		if err != nil {
			return err
		}
		problem = j.problem
	}
	err = a.longCall(func(ctx context.Context) (err error) {
		problem, err = reduced(ctx, problem, exactvlp.Route(a.route))
		return err
	})
	if err != nil {
		return aboutFile(path, err)
	}
	if name != "json" && exceedsFloat64(problem) {
		a.warn("the problem has numbers beyond the range of floating point: they are written exactly, but other solvers will refuse them or read 0")
	}
	return a.writeTo(a.output, func(w io.Writer) error { return write(w, problem) })
}

func exceedsFloat64(p *model.Problem) bool {
	exceeds := func(x rat.Rat) bool {
		if _, _, small := x.Words(); small {
			return false
		}
		size := math.Abs(x.Float64())
		return !x.IsZero() && (size < 0x1p-1022 || size > math.MaxFloat64)
	}
	inRow := func(row rat.Sparse) bool {
		return slices.ContainsFunc(row, func(e rat.Entry) bool { return exceeds(e.Value) })
	}
	inBounds := func(in rat.Interval) bool { return in.HasLo && exceeds(in.Lo) || in.HasHi && exceeds(in.Hi) }
	return slices.ContainsFunc(slices.Concat(p.Objectives, p.Rows, p.Cone.Vectors.Sparse()), inRow) ||
		slices.ContainsFunc(p.RowBounds, inBounds) || slices.ContainsFunc(p.ColumnBounds, inBounds) || slices.ContainsFunc(p.Offset, exceeds)
}

func reduced(ctx context.Context, p *model.Problem, route exactvlp.Route) (*model.Problem, error) {
	var molp *reduce.MOLP
	var err error
	switch route {
	case "", exactvlp.RouteDirect:
		return p, nil
	case exactvlp.RouteClassical:
		molp, err = reduce.Classical(ctx, p)
	case exactvlp.RouteProjection:
		if !p.Cone.IsOrigin() {
			if p, err = reduce.VLPToProjection(ctx, p); err != nil {
				return nil, err
			}
		}
		molp, err = reduce.ProjectionToMOLP(p)
	default:
		err = fmt.Errorf("unknown route %q: use direct, projection or classical", route)
	}
	if err != nil {
		return nil, err
	}
	return molp.Problem, nil
}
