package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
)

func (a *app) showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show RESULT",
		Short: "Turn a saved result into a summary, LaTeX tables or CSV",
		Long: `Write a result that was saved as JSON in another format, without solving again.
It keeps its names, its senses and the numbers of its vertices. Nothing is checked:
verify does that, with a certificate.`,
		Example: `  exactvlp solve model.lp --solution -o result.json
  exactvlp show result.json --all
  exactvlp show result.json --solution --digits 3 -o table.tex`,
		Args: arguments("RESULT"),
		RunE: func(_ *cobra.Command, args []string) error { return a.show(args[0]) },
	}
	a.addPresentationFlags(cmd, "summary", "latex", "csv", "ine", "ext")
	cmd.Flags().BoolVar(&a.solution, "solution", false, "also give the points and directions x, if they were saved")
	return cmd
}

func (a *app) show(path string) error {
	writer, err := a.prepareOutput(path)
	if err != nil {
		return err
	}
	if writer.name == "json" || writer.name == "bensolve" {
		return fmt.Errorf("show does not write the %s format: use summary, latex, csv, ine or ext", writer.name)
	}
	input, err := await(a, func(context.Context) (*auto.Input, error) { return a.readInput(path) })
	if err != nil {
		return err
	}
	result := input.Result
	if err := checkSaved(result); err != nil {
		return fmt.Errorf("%s: %w", displayName(path), err)
	}
	if err := checkListed(result); err != nil && !writer.marksOrbits() {
		return fmt.Errorf("%s: the %s format cannot be written: %w", displayName(path), writer.name, err)
	}
	if a.solution && result.Solution == nil && (result.Status == model.Solved || result.Status == model.Approximate) {
		a.warn(displayName(path) + " holds no solution: it must be saved with --solution")
	}
	outline := readable.Outline(result)
	if len(outline.Objectives) == 0 && (writer.name == "ine" || writer.name == "ext") {
		return fmt.Errorf("%s: %w", displayName(path), errNoDimension)
	}
	return a.deliver(&job{path: path, problem: outline}, result, writer)
}

// checkListed refuses a result that has orbits or counts in place of its image.
func checkListed(r *model.Result) (err error) {
	if r.Image == nil && r.Counts != nil && r.Status != model.Infeasible {
		_, err = (&auto.Input{Result: r}).Resolve()
	}
	return err
}

// checkSaved demands that the parts of a result, which may have been edited, make a table.
func checkSaved(r *model.Result) error {
	switch {
	case r == nil:
		return errors.New("this is no saved result: solve, project and convert compute one, and -o result.json saves it")
	case r.Status == model.Stopped:
		return errors.New("this run was stopped, and has no image to show")
	case r.Solution == nil:
		return nil
	case r.Image == nil || len(r.Solution.Points) != len(r.Image.Vertices):
		return errors.New("its solution does not have one point for each vertex")
	case r.Names != nil && r.Names.Variables != nil:
		return r.Solution.Validate(len(r.Names.Variables))
	}
	return nil
}
