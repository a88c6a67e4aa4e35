package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/rat"
)

func (a *app) containsCommand() *cobra.Command {
	var equal bool
	cmd := &cobra.Command{
		Use:   "contains A B",
		Short: "Decide whether the set A contains the set B",
		Long: `Decide whether every point of B lies in A. Each is a polyhedron, a table of points,
a saved result, or a problem, which stands for its image.

It exits with 0 for yes. For no it exits with 1, and gives a point of B and an
inequality of A that the point violates.

Linear programs suffice if A is given by inequalities or B by generators. Otherwise
the inequalities of A and the generators of B are computed by turns, until one
of the two decides.`,
		Example: `  exactvlp contains hull.ext point.csv
  exactvlp contains safe.ine reachable.ext --json
  exactvlp contains cube.ine cube.ext --equal`,
		Args: arguments("A", "B"),
		RunE: func(_ *cobra.Command, args []string) error { return a.contains([2]string(args), equal) },
	}
	a.addQuestionFlags(cmd)
	cmd.Flags().BoolVar(&equal, "equal", false, "also decide whether B contains A, and exit with 0 only if both hold")
	return cmd
}

// A containment is the answer of contains.
type containment struct {
	Contains bool        `json:"contains"`
	Equal    *bool       `json:"equal,omitempty"`
	Witness  *separation `json:"witness,omitempty"`

	paths [2]string
	exact bool // the text is not rounded
}

// A separation has a point of B and an inequality of A; if A contains B, it is the other way round.
type separation struct {
	Point      rat.Vec `json:"point"`
	Inequality rat.Vec `json:"inequality"`
}

func (a *app) contains(paths [2]string, equal bool) error {
	if err := a.checkAnswerFile(paths[:]); err != nil {
		return err
	}
	sets, err := await(a, func(context.Context) (sets [2]exactvlp.Set, err error) {
		for k, path := range paths {
			if sets[k], err = a.readSet(path); err != nil {
				return sets, err
			}
		}
		return sets, checkSameSpace(paths[0], sets[0], paths[1], sets[1])
	})
	if err != nil {
		return err
	}
	c, err := answer(a, "testing containment", func(ctx context.Context, o exactvlp.Options) (*containment, error) {
		holds, found, err := sets[0].Contains(ctx, sets[1], o)
		c := &containment{Contains: holds, paths: paths}
		if holds && equal {
			holds, found, err = sets[1].Contains(ctx, sets[0], o)
		}
		if c.Witness = (*separation)(found); equal {
			c.Equal = &holds
		}
		return c, err
	})
	if err != nil {
		return err
	}
	c.exact = isFile(a.output)
	return a.deliverAnswer(c, c.Witness == nil)
}

func (c *containment) String() string {
	outer, inner := displayName(c.paths[0]), displayName(c.paths[1])
	text := report.NewAnswer(nil, c.exact)
	switch {
	case c.Witness == nil && c.Equal != nil:
		return fmt.Sprintf("yes: %s and %s are the same set", outer, inner)
	case c.Witness == nil:
		return fmt.Sprintf("yes: %s contains %s", outer, inner)
	case c.Contains:
		text.Line(fmt.Sprintf("no: %s contains %s, and more", outer, inner))
		outer, inner = inner, outer
	default:
		text.Line(fmt.Sprintf("no: %s does not contain %s", outer, inner))
	}
	text.Line(fmt.Sprintf("  %s has the point %s", inner, text.Vector(c.Witness.Point)))
	if row := c.Witness.Inequality; row[1:].IsZero() {
		text.Line(fmt.Sprintf("  %s is empty", outer))
	} else {
		text.Line(fmt.Sprintf("  %s satisfies %s", outer, text.Relation(row, ">=")))
	}
	return text.String()
}
