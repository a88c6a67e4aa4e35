package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/cmd/internal/noise"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
)

// addDistanceFlag adds --eps for a command without an ordering cone.
func (a *app) addDistanceFlag(cmd *cobra.Command) {
	cmd.Flags().Var(&a.eps, "eps", "give an inner and an outer set that differ by at most `E` in each coordinate")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if writer, _ := a.chooseFormat(); writer.name == "bensolve" && !a.eps.IsZero() { // the command reports a bad format
			return errors.New("the bensolve format cannot mark a result as approximate: with --eps, use another one")
		}
		return nil
	}
}

// warnOfNoise says so if the last digits of the input decide the shape of an exact result.
func (a *app) warnOfNoise(j *job, result *model.Result) {
	image := result.Image
	if image == nil && readable.IsTrivial(result.Orbits) { // noise may be what has broken the symmetry
		image = readable.Representatives(result.Orbits)
	}
	if image == nil || result.Approximation != nil {
		return
	}
	if sign := noise.Find(a.watch.Output(), j.problem, image); sign != "" {
		a.warn(displayName(j.path) + ": " + sign + ". The result is exact for the numbers as written, but if those were " +
			"rounded, their last digits decide its shape: --eps, such as --eps 1e-9, leaves out such detail")
	}
}
