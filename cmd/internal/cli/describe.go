package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/rat"
)

// describeFlags ask for more than describe says by itself.
type describeFlags struct {
	support vector
	ball    string
}

func (a *app) describeCommand() *cobra.Command {
	var asked describeFlags
	cmd := &cobra.Command{
		Use:   "describe FILE",
		Short: "Say whether a set is empty, bounded or flat, and find a point inside",
		Long: `Describe the set of a file by linear programs, without listing its vertices or facets:
whether it is empty or bounded, its dimension, the equations of its affine hull, and
a point of its relative interior. A problem stands for its image, or with --keep or
--eliminate for that projection of its feasible set.

A ball of the maximum norm in a set without inequalities may need these computed.`,
		Example: `  exactvlp describe polytope.ine
  exactvlp describe points.csv --support 1,0,-2 --ball 1
  exactvlp describe model.lp --keep u,v --ball max --json`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.describe(args[0], asked) },
	}
	a.addQuestionFlags(cmd)
	a.addProjectionFlags(cmd, "describe the projection onto")
	cmd.Flags().Var(&asked.support, "support", "also maximise this linear function")
	addChoice(cmd, &asked.ball, "ball", "also find the largest ball inside, in this norm", "max", "1")
	return cmd
}

// A description is the answer of describe.
type description struct {
	Empty       bool       `json:"empty"`
	Coordinates int        `json:"coordinates"`
	Dimension   int        `json:"dimension"`
	Equations   rat.Matrix `json:"equations"`
	Point       rat.Vec    `json:"interior_point,omitempty"`
	Bounded     bool       `json:"bounded"`
	Ray         rat.Vec    `json:"ray,omitempty"`

	Support *supportValue  `json:"support,omitempty"`
	Ball    *inscribedBall `json:"ball,omitempty"`

	names []string
	exact bool // the text is not rounded
}

// A supportValue has either a value or a ray.
type supportValue struct {
	Direction rat.Vec  `json:"direction"`
	Value     *rat.Rat `json:"value,omitempty"`
	Point     rat.Vec  `json:"point"`
	Ray       rat.Vec  `json:"ray,omitempty"`
}

// An inscribedBall has either a radius or a ray.
type inscribedBall struct {
	Norm   string   `json:"norm"`
	Radius *rat.Rat `json:"radius,omitempty"`
	Centre rat.Vec  `json:"centre"`
	Ray    rat.Vec  `json:"ray,omitempty"`
}

func (a *app) describe(path string, asked describeFlags) error {
	if asked.ball != "" && asked.ball != "max" && asked.ball != "1" {
		return fmt.Errorf("unknown norm %q: use max or 1, since a Euclidean radius is seldom rational", asked.ball)
	}
	if err := a.checkAnswerFile([]string{path}); err != nil {
		return err
	}
	d, err := answer(a, "solving linear programs", func(ctx context.Context, o exactvlp.Options) (*description, error) {
		set, names, err := a.readSelectedSet(path)
		if err != nil {
			return nil, err
		}
		if n := len(asked.support); n > 0 && set.Dim() > 0 && n != set.Dim() {
			return nil, fmt.Errorf("--support has %d coordinates, and %s has %d", n, displayName(path), set.Dim())
		}
		d := &description{Coordinates: set.Dim(), names: names, exact: isFile(a.output)}
		return d, d.fill(ctx, set, asked, o)
	})
	if err != nil {
		return err
	}
	return a.deliverAnswer(d, true)
}

// readSelectedSet is readSet under --keep and --eliminate. It also returns the names of the coordinates, if any.
func (a *app) readSelectedSet(path string) (set exactvlp.Set, names []string, err error) {
	input, err := a.readInput(path)
	if err != nil {
		return set, nil, err
	}
	if !a.selects() && (input.CDD == nil || input.CDD.Keep == nil) {
		if set, err = setOf(input); err != nil {
			return set, nil, fmt.Errorf("%s: %w", displayName(path), err)
		}
		if input.Problem != nil {
			names = input.Problem.ObjectiveNames
		}
		return set, names, nil
	}
	if input, err = input.Resolve(); err != nil {
		return set, nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	j, err := a.planNamedProject(path, input)
	if err != nil {
		return set, nil, err
	}
	set, err = exactvlp.ProjectionSet(j.problem)
	return set, j.problem.ObjectiveNames, err
}

func (d *description) fill(ctx context.Context, set exactvlp.Set, asked describeFlags, o exactvlp.Options) error {
	hull, err := set.AffineHull(ctx, o)
	d.Empty, d.Dimension, d.Point, d.Bounded = hull.Dim < 0, hull.Dim, hull.Point, true
	if d.Equations = append(rat.Matrix{}, hull.Equations...); err != nil || d.Empty {
		return err
	}
	if d.Bounded, d.Ray, err = set.IsBounded(ctx, o); err != nil {
		return err
	}
	if w := rat.Vec(asked.support); w != nil {
		most, err := set.Support(ctx, w, o)
		if err != nil {
			return err
		}
		if d.Support = (&supportValue{Direction: w, Point: most.Point, Ray: most.Ray}); most.Ray == nil {
			d.Support.Value = &most.Value
		}
	}
	if asked.ball == "" {
		return nil
	}
	largest := set.InscribedCube
	if asked.ball == "1" {
		largest = set.InscribedCrossPolytope
	}
	ball, err := largest(ctx, o)
	if d.Ball = (&inscribedBall{Norm: asked.ball, Centre: ball.Centre, Ray: ball.Ray}); ball.Ray == nil {
		d.Ball.Radius = &ball.Radius
	}
	return err
}

func (d *description) String() string {
	if d.Empty {
		return "empty"
	}
	text := report.NewAnswer(d.names, d.exact)
	text.Line(fmt.Sprintf("dimension: %d of %d", d.Dimension, d.Coordinates))
	for _, row := range d.Equations {
		text.Line("  " + text.Relation(row, "="))
	}
	text.Line("relative interior point: " + text.Vector(d.Point))
	if d.Bounded {
		text.Line("bounded")
	} else {
		text.Line("unbounded along " + text.Vector(d.Ray))
	}
	switch s := d.Support; {
	case s == nil:
	case s.Ray != nil:
		text.Line("support: unbounded along " + text.Vector(s.Ray))
	default:
		text.Line(fmt.Sprintf("support: %s at %s", text.Number(*s.Value), text.Vector(s.Point)))
	}
	switch b := d.Ball; {
	case b == nil:
	case b.Ray != nil:
		text.Line(fmt.Sprintf("ball: any radius t, around %s + t %s", text.Vector(b.Centre), text.Vector(b.Ray)))
	default:
		text.Line(fmt.Sprintf("ball: radius %s around %s", text.Number(*b.Radius), text.Vector(b.Centre)))
	}
	return text.String()
}
