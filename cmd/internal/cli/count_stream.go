package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/progress"
	"github.com/exactvlp/exactvlp/cmd/internal/stream"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/model"
)

// streamRows is the whole of convert --stream.
func (a *app) streamRows(cmd *cobra.Command, path string) error {
	const resumable = "rows that are written cannot be taken back, so a stream cannot continue; --count can, and so can convert without --stream"
	const short = "it gives one row of each orbit, which needs no stream; use it alone, or with --count"
	err := refuse(cmd, "--stream", ownAlgorithm, refusal{"checkpoint", resumable},
		refusal{"symmetry", short}, refusal{"group", short})
	if err != nil {
		return err
	}
	name, err := a.streamFormat(path)
	if err != nil {
		return err
	}
	j, err := await(a, func(context.Context) (*job, error) {
		input, err := a.readProblem(path)
		if err != nil {
			return nil, err
		}
		return a.planCount(path, input)
	})
	if err != nil {
		return err
	}
	switch from := j.input.CDD.From; {
	case name == "ine" && from == model.ByInequalities:
		return errors.New("--stream lists the generators of these inequalities: use the format ext or csv, or the redundant command for the facets")
	case name == "ext" && from == model.ByGenerators:
		return errors.New("--stream lists the inequalities of these generators: use the format ine or csv, or the redundant command for the vertices")
	}
	var result *model.Result
	write := func(w io.Writer) (err error) {
		result, err = a.streamTo(a.rowWriter(w, name, j), j)
		return err
	}
	if !isFile(a.output) {
		return a.writeAtOnce(write)
	}
	if err := a.writeTo(a.output, write); err != nil || a.quiet || result == nil {
		return err
	}
	return a.writeTo("-", func(w io.Writer) error { return a.summarize(w, j, result) })
}

// streamFormat returns the name of the format, or "" to leave it to the input, and tries the output.
func (a *app) streamFormat(path string) (string, error) {
	writer, err := a.prepareOutput(path)
	switch {
	case err != nil:
		return "", err
	case writer.name == "ine", writer.name == "ext", writer.name == "csv":
		return writer.name, nil
	case writer.name == "summary" && a.format == "" && !isFile(a.output):
		return "", nil
	}
	return "", fmt.Errorf("the %s format cannot be written row by row: use ext, ine or csv with --stream, or --count --json for the counts", writer.name)
}

func (a *app) rowWriter(w io.Writer, name string, j *job) stream.Writer {
	file := j.input.CDD
	switch {
	case name == "csv":
		return stream.CSV(w, file.Polyhedron.Dim, csv.WriteOptions{ObjectiveNames: j.problem.ObjectiveNames, Digits: a.digits})
	case file.From == model.ByInequalities:
		return stream.CDD(w, file.Polyhedron.Dim, model.ByGenerators)
	}
	return stream.CDD(w, file.Polyhedron.Dim, model.ByInequalities)
}

func (a *app) streamTo(out stream.Writer, j *job) (*model.Result, error) {
	file := j.input.CDD
	result, err := longResult(a, func(ctx context.Context) (*model.Result, error) {
		return onCluster(ctx, a, j.asRead(), func(ctx context.Context) (*model.Result, error) {
			return exactvlp.Stream(ctx, file.Polyhedron, file.From, a.solverOptions(), out.Part)
		})
	})
	switch {
	case err == nil:
		a.watch.Deliver()
		return result, out.End(result.Status)
	case !a.abandoned.Load(): // else the work may still be writing
		return nil, cmp.Or(err, out.End(model.Stopped))
	}
	return nil, err
}

// writeAtOnce is writeTo for standard output, without a buffer.
func (a *app) writeAtOnce(write func(io.Writer) error) error {
	out := a.stdout
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		out = clearOfProgress{file, a.display}
	}
	return a.writeTo("-", func(io.Writer) error { return write(format.LimitWriter(a.watch.Output(), out, a.threads)) })
}

// clearOfProgress writes to the screen that shows the progress line.
type clearOfProgress struct {
	screen  io.Writer
	display *progress.Display
}

func (c clearOfProgress) Write(text []byte) (int, error) {
	defer c.display.Pause()()
	return c.screen.Write(text)
}
