package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/internal/atomicfile"
	"github.com/exactvlp/exactvlp/model"
)

func (a *app) calcCommand() *cobra.Command {
	var c calculation
	cmd := &cobra.Command{
		Use:   "calc OP A [B...]",
		Short: "Add, intersect, map or otherwise combine polyhedra",
		Long: `Apply an operation to polyhedra, and compute both descriptions of the result.

  sum A B...        the Minkowski sum {a + b}
  intersect A B...  the intersection
  hull A B...       the closed convex hull of the union
  product A B...    the Cartesian product
  difference A B    the Pontryagin difference {y : y + B lies in A}
  image A M         {My + offset : y in A}
  preimage A M      {z : Mz + offset in A}
  polar A           {z : z.y <= 1 for all y in A}
  cone A            the closed conic hull
  recession A       the recession cone

A and B are polyhedra, tables of points or saved results. A problem stands for its
image, with the ordering cone. M is a table with one row of the matrix on each line.
--matrix takes its place, and --offset alone translates.

A certificate is about the projection problem that the operation builds. That is
written beside it: NAME.problem.json for NAME.cert.`,
		Example: `  exactvlp calc sum a.ext b.ine -o sum.ine
  exactvlp calc preimage safe.ine dynamics.csv --json
  exactvlp calc image a.ine --matrix "0,-1; 1,0" --offset 1,1/2
  exactvlp calc hull a.ine b.ine --certificate hull.cert
  exactvlp verify hull.problem.json hull.cert`,
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return operationNames(), cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: func(_ *cobra.Command, args []string) error {
			if err := c.takeArguments(args); err != nil {
				return err
			}
			return a.calc(&c)
		},
	}
	a.addSolverFlags(cmd)
	a.addMethodFlags(cmd)
	a.addDistanceFlag(cmd)
	a.addOutputFlags(cmd)
	cmd.Flags().Var(&c.matrix, "matrix", "the matrix of image or preimage, with semicolons between its rows")
	cmd.Flags().Var(&c.offset, "offset", "the offset of image or preimage (default 0)")
	cmd.Flags().StringVar(&c.problemPath, "problem", "", "write the projection problem to `OUT`, as JSON (default: beside the certificate)")
	return cmd
}

func (a *app) calc(c *calculation) error {
	inputs := c.paths
	if c.matrixPath != "" {
		inputs = slices.Concat(inputs, []string{c.matrixPath})
	}
	writer, err := a.prepareOutput(inputs...)
	if err != nil {
		return err
	}
	if err := a.checkProblemPath(c, inputs); err != nil {
		return err
	}
	j, err := longResult(a, func(ctx context.Context) (*job, error) { return a.planCalc(ctx, c, writer) })
	if err != nil {
		return a.failedToPlan(c.paths[0], err, writer)
	}
	result, err := a.resultOf(j, writer)
	if err != nil {
		return err
	}
	a.warnOfNoise(&job{path: strings.Join(c.paths, ", "), problem: j.problem}, result)
	delivered := a.deliver(j, result, writer)
	if c.problemPath == "" || result.Status == model.Stopped {
		return delivered
	}
	if status := graver(a.conclude(delivered), a.conclude(a.writeCalcProblem(c.problemPath, j.problem))); status != 0 {
		return status
	}
	if isFile(a.certificate) && !a.quiet {
		a.say("the certificate is about the problem in " + c.problemPath + "; check it with: exactvlp verify " + c.problemPath + " " + a.certificate)
	}
	return nil
}

// planCalc reads the operands and applies the operation. The job evaluates its result.
func (a *app) planCalc(ctx context.Context, c *calculation, writer resultFormat) (*job, error) {
	set, names, err := a.applyOperation(ctx, c)
	if err != nil {
		return nil, err
	}
	if set.Dim() == 0 && a.bundle != "" {
		return nil, fmt.Errorf("the result is empty, and a bundle needs its dimension: %w", errNoDimension)
	}
	if set.Dim() == 0 && (writer.name == "ine" || writer.name == "ext") {
		return nil, fmt.Errorf("the result is empty, and the %s format needs its dimension: %w", writer.name, errNoDimension)
	}
	problem := set.Problem()
	problem.ObjectiveNames = names
	a.derivation = "exactvlp calc " + c.name
	return &job{path: c.paths[0], input: &auto.Input{Problem: problem}, problem: problem, run: set.Evaluate}, nil
}

func (a *app) writeCalcProblem(path string, problem *model.Problem) error {
	return a.writeTo(path, func(w io.Writer) error { return vlpjson.WriteProblem(w, problem) })
}

// checkProblemPath is checkDestinations for the problem that goes with a certificate,
// whose name it settles.
func (a *app) checkProblemPath(c *calculation, inputs []string) error {
	if c.problemPath == "" && isFile(a.certificate) {
		stem := strings.TrimSuffix(a.certificate, ".gz")
		c.problemPath = strings.TrimSuffix(stem, filepath.Ext(stem)) + ".problem.json"
	}
	switch {
	case c.problemPath == "" && a.certificate == "":
		return nil
	case !isFile(c.problemPath):
		return errors.New("name a file for the projection problem with --problem")
	case extension(c.problemPath) != ".json":
		return fmt.Errorf("--problem names the JSON file to write, and %s does not end in .json", c.problemPath)
	case a.bundle != "" && samePath(filepath.Dir(c.problemPath), a.bundle):
		return fmt.Errorf("cannot write %s: the folder of a bundle holds nothing else", c.problemPath)
	}
	for _, other := range slices.Concat(inputs, []string{a.output, a.certificate, a.checkpoint}) {
		if isFile(other) && sameFile(c.problemPath, other) {
			return fmt.Errorf("writing the projection problem would overwrite %s: name another file with --problem", other)
		}
	}
	return atomicfile.Check(c.problemPath)
}
