package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/model"
)

func (a *app) redundantCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "redundant FILE",
		Short: "Find the inequalities, points or constraints that can be deleted",
		Long: `Find rows of FILE that can all be deleted without changing its set, so that no other
row can go as well. Rows count from 1 in the order of the file. Of equal rows the
first is kept. It lists no vertices or facets, so it works in high dimension too.

It also names the remaining rows that are equations or lines, declared or not. Of
an empty set it keeps rows that contradict each other.

With -o in .ine or .ext, it writes the polyhedron without the redundant rows.`,
		Example: `  exactvlp redundant polytope.ine -o smaller.ine
  exactvlp redundant points.csv --json
  exactvlp redundant model.lp`,
		Args: arguments("FILE"),
		RunE: func(_ *cobra.Command, args []string) error { return a.redundant(args[0]) },
	}
	a.addQuestionFlags(cmd)
	return cmd
}

// A redundancy is the answer of redundant. Its rows count from 1.
type redundancy struct {
	Rows      int   `json:"rows"`
	Redundant []int `json:"redundant"`
	Equations []int `json:"equations"`
	Empty     bool  `json:"empty"`

	from  model.Description
	names []string
}

func (a *app) redundant(path string) error {
	if err := a.checkAnswerFile([]string{path}, ".ine", ".ext"); err != nil {
		return err
	}
	file, err := await(a, func(context.Context) (*rowFile, error) { return a.readRows(path) })
	if err != nil {
		return err
	}
	writesRows := !a.json && slices.Contains([]string{".ine", ".ext"}, extension(a.output))
	switch own := map[model.Description]string{model.ByInequalities: ".ine", model.ByGenerators: ".ext"}[file.From]; {
	case writesRows && file.problem != nil:
		return fmt.Errorf("%s: this is a problem, and only a polyhedron can be written without its redundant rows", displayName(path))
	case writesRows && extension(a.output) != own:
		return fmt.Errorf("the rows of %s belong in a file named %s, not in %s: convert computes the other description", displayName(path), own, a.output)
	}
	found, err := answer(a, "looking for redundant rows", func(ctx context.Context, o exactvlp.Options) (*query.Redundancy, error) {
		return file.redundancy(ctx, o.ExactOnly)
	})
	if err != nil {
		return err
	}
	r := &redundancy{len(file.Rows), fromOne(found.Redundant), fromOne(found.Equations), found.Empty, file.From, nil}
	if file.problem != nil {
		r.Rows, r.names = len(file.problem.Rows), file.problem.RowNames
	}
	if !writesRows {
		return a.deliverAnswer(r, true)
	}
	a.watch.Deliver()
	if err := a.writeTo(a.output, func(w io.Writer) error { return file.writeWithout(w, found.Redundant) }); err != nil {
		return err
	}
	return a.echo(r)
}

func fromOne(indices []int) []int {
	numbers := make([]int, len(indices))
	for k, i := range indices {
		numbers[k] = i + 1
	}
	return numbers
}

func (r *redundancy) String() string {
	text := report.NewAnswer(nil, true)
	text.Line(fmt.Sprintf("redundant rows: %d of %d", len(r.Redundant), r.Rows))
	if len(r.Redundant) > 0 {
		text.Line("  " + text.Rows(r.Redundant, r.names))
	}
	if len(r.Equations) > 0 {
		text.Line(map[model.Description]string{model.ByInequalities: "equations", model.ByGenerators: "lines"}[r.from] + " among the others:")
		text.Line("  " + text.Rows(r.Equations, r.names))
	}
	if r.Empty {
		text.Line("the set is empty")
	}
	return text.String()
}
