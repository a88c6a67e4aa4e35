package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/listing"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/internal/structure"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// structureFlags ask for more about a result than its two descriptions.
type structureFlags struct {
	incidence, volume bool

	writtenAs string           // the name of the result's format
	cutShort  atomic.Bool      // the run was stopped after the image, and before its structure
	inputRows *inputRows       // nil if the result comes from no single file
	listing   *listing.Listing // takes the place of a plain .ine or .ext file
}

func (f *structureFlags) addStructureFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.incidence, "incidence", false, "also give incidences, with the facets and with the file's rows, and adjacencies")
	cmd.Flags().BoolVar(&f.volume, "volume", false, "also give the exact volume and centroid")
	cmd.PostRunE = func(*cobra.Command, []string) error {
		if f.cutShort.Load() {
			return exitStopped
		}
		return nil
	}
}

// checkStructureFlags refuses, before any long work, what cannot be given.
func (a *app) checkStructureFlags(writer resultFormat) error {
	switch a.writtenAs = writer.name; {
	case (a.incidence || a.volume) && !a.eps.IsZero():
		return errors.New("--incidence and --volume need the exact image, and --eps gives an approximation")
	case a.incidence && (writer.name == "csv" || writer.name == "latex"):
		return fmt.Errorf("the %s format holds no incidences: use json, ine or ext", writer.name)
	case a.volume && writer.name == "bensolve":
		return errors.New("the bensolve format holds no volume: use json")
	}
	return a.checkWeightsFlag(writer)
}

// inputRows say how the rows of the user's file bear on the image.
type inputRows struct {
	options []string // of the file

	// Either the rows lie in the space of the image,
	rows   rat.Matrix
	linear []int
	from   model.Description

	// or they are constraints, to be tested at the solution. In a polyhedron's problem
	// the equations come last, and fileRow undoes that.
	needSolution bool
	fileRow      []int
}

// findInputRows also follows the file's options.
func (a *app) findInputRows(j *job) (err error) {
	file := j.input.CDD
	if file == nil {
		a.inputRows = &inputRows{needSolution: true}
		return nil
	}
	in := &inputRows{options: file.Options, from: file.From}
	a.inputRows, a.volume = in, a.volume || slices.Contains(file.Options, "volume")
	if !a.wantsIncidence() {
		return nil
	}
	var reading model.Reading
	if j.problem != j.input.Problem {
		if reading, err = a.chosenProjection(j.path, j.input); err != nil {
			return err
		}
	}
	rows, linear := file.Rows()
	if in.needSolution = file.From == model.ByInequalities && len(j.problem.Objectives) < file.Polyhedron.Dim; in.needSolution {
		in.fileRow = fileOrder(file)
		return nil
	}
	in.rows, in.linear = make(rat.Matrix, len(rows)), linear
	for i, row := range rows {
		if in.rows[i] = row; len(reading.Keep) > 0 {
			in.rows[i] = rat.Vec{row[0]}
			for _, k := range reading.Keep {
				in.rows[i] = append(in.rows[i], row[1+k])
			}
		}
	}
	return nil
}

func (a *app) wantsIncidence() bool {
	return a.incidence || a.inputRows != nil && slices.ContainsFunc(a.inputRows.options, func(option string) bool { return option != "volume" })
}

// addStructure adds to a finished result what the flags and the file's options ask for.
// A stop costs only what is not yet there.
func (a *app) addStructure(ctx context.Context, j *job, result *model.Result) (err error) {
	switch {
	case !a.volume && !a.wantsIncidence():
		return nil
	case result.Status == model.Approximate:
		a.warn(displayName(j.path) + ": its options about volume and incidence are not followed, since the result is approximate")
		return nil
	case !a.wantsIncidence():
	case a.writtenAs == "ine" || a.writtenAs == "ext":
		err = a.prepareListing(ctx, result.Image)
	default:
		result.Incidence, err = a.findIncidence(ctx, j, result)
	}
	missing := "its incidences"
	if a.volume && err != nil {
		missing += " and its volume"
	} else if a.volume {
		missing = "its volume"
		result.Measure, err = exactvlp.Measure(ctx, result.Image, exactvlp.Options{Threads: a.threads})
	}
	if isStop(err) {
		a.cutShort.Store(true)
		a.say("exactvlp: stopped early; the image is complete, but lacks " + missing)
		return nil
	}
	return err
}

func (a *app) findIncidence(ctx context.Context, j *job, result *model.Result) (*model.Incidence, error) {
	in := a.inputRows
	if in == nil {
		in = new(inputRows)
	}
	incidence, err := exactvlp.Incidence(ctx, result.Image, in.rows, in.from, exactvlp.Options{Threads: a.threads})
	if err != nil || !in.needSolution || result.Solution == nil {
		return incidence, err
	}
	if incidence.Input, err = structure.Active(ctx, j.problem, result.Image, result.Solution); err != nil {
		return nil, err
	}
	if in.fileRow == nil {
		return incidence, nil
	}
	for _, rows := range incidence.Input {
		for k, i := range rows {
			rows[k] = in.fileRow[i]
		}
		slices.Sort(rows)
	}
	return incidence, nil
}

func (a *app) prepareListing(ctx context.Context, image *model.Polyhedron) error {
	if image == nil {
		return nil // the empty set has nothing to list
	}
	r := listing.Request{Lrs: a.readingOptions("").Dialect == format.Lrs}
	if a.writtenAs == "ext" {
		r.Output = model.ByGenerators
	}
	if in := a.inputRows; in != nil {
		if r.Options = in.options; in.from != r.Output {
			r.Input, r.Linear = in.rows, in.linear
		}
	}
	if a.incidence {
		r.Options = slices.Concat(r.Options, []string{"incidence", "adjacency", "input_incidence", "input_adjacency"})
	}
	prepared, err := listing.Prepare(ctx, image, r)
	if err == nil {
		a.listing = prepared
	}
	return err
}
