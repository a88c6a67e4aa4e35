package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/internal/tradeoff"
	"github.com/exactvlp/exactvlp/model"
)

// weightsFlags hold --weights, which the commands without an ordering cone know only to refuse it.
type weightsFlags struct{ weights, weightsWithoutCone bool }

func (f *weightsFlags) addWeightsFlag(cmd *cobra.Command) {
	if cmd.Name() == "solve" {
		cmd.Flags().BoolVar(&f.weights, "weights", false, "also give each vertex's weights, the efficient faces, and other x of a vertex")
		return
	}
	cmd.Flags().BoolVar(&f.weightsWithoutCone, "weights", false, "")
	cmd.Flags().Lookup("weights").Hidden = true
}

var errApproximateWeights = errors.New("--weights needs the exact image: the vertices of an approximation need not be optimal for any weight")

// checkWeightsFlag refuses, before any long work, what cannot be given.
func (a *app) checkWeightsFlag(writer resultFormat) error {
	switch {
	case a.weightsWithoutCone:
		return errors.New("--weights goes with solve: a projection or a polyhedron has no objectives to weigh")
	case !a.weights:
		return nil
	case !a.eps.IsZero():
		return errApproximateWeights
	case writer.name != "summary" && writer.name != "json":
		return fmt.Errorf("the %s format holds no weights: use json or summary", writer.name)
	}
	return nil
}

// explain adds the trade-offs to a finished result if they are asked for, and gives the
// reasons for an infeasible one the row numbers of its file. A stop costs only what is not yet there.
func (a *app) explain(ctx context.Context, j *job, result *model.Result) (err error) {
	switch {
	case result.Status == model.Infeasible:
		a.sayIfUnexplained(ctx, result.Conflict == nil, "the constraints that conflict")
		a.numberAsInFile(j, result)
	case result.Status == model.NoSolution:
		a.sayIfUnexplained(ctx, result.Improvement == nil, "an improving direction")
	case a.weights:
		a.display.Doing("finding the weights")
		result.TradeOffs, err = exactvlp.TradeOffs(ctx, j.problem, result, exactvlp.Options{Threads: a.threads, ExactOnly: a.exactOnly})
	}
	if errors.Is(err, tradeoff.ErrNoOrder) {
		return fmt.Errorf("%s: %w", displayName(j.path), err)
	}
	if !isStop(err) {
		return err
	}
	missing := "the search for other x"
	if result.TradeOffs == nil {
		missing = "the weights, the efficient faces and " + missing
	} else if result.TradeOffs.Faces == nil {
		missing = "the efficient faces and " + missing
	}
	a.cutShort.Store(true)
	a.say("exactvlp: stopped early; the image is complete, but the result lacks " + missing)
	return nil
}

func (a *app) sayIfUnexplained(ctx context.Context, isMissing bool, reason string) {
	if isMissing && ctx.Err() != nil {
		a.warn("the answer is final, but the run was stopped before it found " + reason)
	}
}

// numberAsInFile renumbers the rows of a polyhedron's problem, in which the equations come
// last. A calculation has no file whose rows could conflict, or be missed.
func (a *app) numberAsInFile(j *job, result *model.Result) {
	if a.inputRows == nil {
		result.Conflict, result.Infeasibility = nil, nil
		return
	}
	if j.input.CDD == nil || j.input.CDD.From != model.ByInequalities {
		return
	}
	fileRow := fileOrder(j.input.CDD)
	if least := result.Infeasibility; least != nil {
		for k, i := range least.Rows {
			least.Rows[k] = fileRow[i]
		}
		slices.Sort(least.Rows)
	}
	if conflict := result.Conflict; conflict != nil { // its variables have no bounds
		for k, c := range conflict.Constraints {
			conflict.Constraints[k].Index = fileRow[c.Index]
		}
		slices.SortFunc(conflict.Constraints, func(a, b model.Constraint) int { return a.Index - b.Index })
	}
}

// fileOrder returns the file's row for each row of its problem.
func fileOrder(file *cdd.File) (fileRow []int) {
	rows, linear := file.Rows()
	for i := range rows {
		if _, isEquation := slices.BinarySearch(linear, i); !isEquation {
			fileRow = append(fileRow, i)
		}
	}
	return append(fileRow, linear...)
}
