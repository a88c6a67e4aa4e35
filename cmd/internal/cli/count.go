package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
)

// addCountFlags adds --count and --stream to convert, and lets them take the command over.
func (a *app) addCountFlags(cmd *cobra.Command) {
	var count, stream bool
	cmd.Flags().BoolVar(&count, "count", false, "only count the vertices, rays and facets, in little memory")
	cmd.Flags().BoolVar(&stream, "stream", false, "write the rows as they are found, unsorted, in little memory")
	cmd.Example += "\n  exactvlp convert huge.ine --count\n  exactvlp convert huge.ine --stream -o huge.ext.gz"
	convert := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		switch {
		case stream && count:
			return errors.New("--count writes no rows, and --stream does: use --stream -o FILE, which also prints the counts")
		case stream:
			return a.streamRows(cmd, args[0])
		case count:
			return a.countRows(cmd, args[0])
		}
		return convert(cmd, args)
	}
}

// A refusal says why a flag does not go with another, and what works.
type refusal struct{ flag, reason string }

func refuse(cmd *cobra.Command, mode string, refusals ...refusal) error {
	const plain = "; convert gives it without "
	for _, r := range append(refusals,
		refusal{"certificate", "a certificate lists the whole answer" + plain + mode + ", and a small one with --symmetry"},
		refusal{"bundle", "a bundle holds the whole answer" + plain + mode},
		refusal{"solution", "a solution has a point for each vertex" + plain + mode},
		refusal{"eps", "the rows of an approximation are chosen together" + plain + mode},
		refusal{"volume", "the volume needs all rows at once" + plain + mode},
		refusal{"incidence", "an incidence needs all rows at once" + plain + mode},
		refusal{"expand", "it asks for the whole list at once" + plain + mode},
	) {
		if f := cmd.Flags().Lookup(r.flag); f != nil && f.Changed && f.Value.String() != "false" && f.Value.String() != "auto" {
			return fmt.Errorf("--%s does not go with %s: %s", r.flag, mode, r.reason)
		}
	}
	return nil
}

var ownAlgorithm = refusal{"algorithm", "reverse search and the double description take turns by themselves; leave it out"}

func (a *app) countRows(cmd *cobra.Command, path string) error {
	var refusals []refusal
	if !a.symmetry && a.group == "" {
		refusals = append(refusals, ownAlgorithm)
	}
	if err := refuse(cmd, "--count", refusals...); err != nil {
		return err
	}
	if len(refusals) > 0 {
		a.algorithm = "" // which --cluster has chosen
	}
	writer, err := a.chooseFormat()
	if err != nil {
		return err
	}
	if !writer.marksOrbits() {
		return fmt.Errorf("the %s format holds no counts: use json or summary, or --stream for the rows", writer.name)
	}
	return a.compute(path, a.planCount)
}

// planCount also drops those options of the file that need all rows at once.
func (a *app) planCount(path string, input *auto.Input) (*job, error) {
	j, err := a.planConvert(path, input)
	if err != nil {
		return nil, err
	}
	file := input.CDD
	if len(file.Options) > 0 {
		a.warn(displayName(path) + ": its options about volume and incidence are not followed, since the rows are not kept")
		file.Options = nil
	}
	j.run = func(ctx context.Context, o exactvlp.Options) (*model.Result, error) {
		return exactvlp.Count(ctx, file.Polyhedron, file.From, o)
	}
	return j, nil
}
