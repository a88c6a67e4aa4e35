package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/exactvlp/exactvlp/cmd/internal/listing"
	"github.com/exactvlp/exactvlp/cmd/internal/report"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
)

// A resultFormat is a value of --format.
type resultFormat struct {
	name, extension  string
	marksPartial     bool // it can hold the result of a stopped run, marked as such
	needsCertificate bool
	write            func(a *app, j *job, result *model.Result) error
}

// A streamWriter writes a result as one file.
type streamWriter func(a *app, w io.Writer, j *job, result *model.Result) error

func (write streamWriter) toOutput(a *app, j *job, result *model.Result) error {
	return a.writeTo(a.output, func(w io.Writer) error { return write(a, w, j, result) })
}

func resultFormats() []resultFormat {
	return []resultFormat{
		{name: "summary", extension: ".txt", marksPartial: true, write: streamWriter((*app).writeSummary).toOutput},
		{name: "json", extension: ".json", marksPartial: true, write: streamWriter(writeJSON).toOutput},
		{name: "ine", extension: ".ine", write: cddWriter(model.ByInequalities).toOutput},
		{name: "ext", extension: ".ext", write: cddWriter(model.ByGenerators).toOutput},
		{name: "csv", extension: ".csv", marksPartial: true, write: streamWriter((*app).writeCSV).toOutput},
		{name: "latex", extension: ".tex", write: streamWriter((*app).writeLatex).toOutput},
		{name: "bensolve", extension: ".sol", needsCertificate: true, write: (*app).writeBensolve},
	}
}

func resultFormatNames() []string {
	var names []string
	for _, f := range resultFormats() {
		names = append(names, f.name)
	}
	return names
}

// chooseFormat follows --json or --format, and else the extension of the output file.
func (a *app) chooseFormat() (resultFormat, error) {
	if err := a.checkDigits(); err != nil {
		return resultFormat{}, err
	}
	name := strings.ToLower(a.format)
	switch {
	case a.json && name != "" && name != "json":
		return resultFormat{}, fmt.Errorf("--json contradicts --format %s", a.format)
	case a.json:
		name = "json"
	case name == "" && !isFile(a.output):
		name = "summary"
	}
	formats, choices := resultFormats(), strings.Join(resultFormatNames(), ", ")
	k := slices.IndexFunc(formats, func(f resultFormat) bool { return f.name == name || name == "" && f.extension == extension(a.output) })
	switch {
	case k < 0 && name == "":
		return resultFormat{}, fmt.Errorf("the extension of %s names no format: add --format with one of %s", a.output, choices)
	case k < 0:
		return resultFormat{}, fmt.Errorf("unknown format %q: use one of %s", a.format, choices)
	case formats[k].name == "bensolve" && !isFile(a.output):
		return resultFormat{}, errors.New("the bensolve format is a set of files: name their common prefix with -o")
	}
	return formats[k], a.checkStructureFlags(formats[k])
}

// prepareOutput chooses the format, and refuses or warns of what could not be written,
// before any long work on the inputs.
func (a *app) prepareOutput(inputs ...string) (resultFormat, error) {
	writer, err := a.chooseFormat()
	if err != nil {
		return writer, err
	}
	if err := a.checkLatexFlags(writer); err != nil {
		return writer, err
	}
	if err := a.checkSymmetryFlags(writer); err != nil {
		return writer, err
	}
	for _, input := range inputs {
		if err := a.checkDestinations(input); err != nil {
			return writer, err
		}
		if err := a.checkFileSet(input, writer); err != nil {
			return writer, err
		}
	}
	if a.solution && (writer.name == "ine" || writer.name == "ext") {
		a.warn("the " + writer.name + " format holds no solution")
	}
	if a.digits > 0 && (writer.name == "ine" || writer.name == "ext" || writer.name == "json") {
		a.warn("the " + writer.name + " format holds exact numbers only, and no decimals")
	}
	return writer, nil
}

// writeSummary writes the summary as the result. In a file it is whole and exact.
func (a *app) writeSummary(w io.Writer, j *job, result *model.Result) error {
	if isFile(a.output) {
		return report.Summary(w, j.problem, result, report.Options{Digits: a.digits, Exact: true})
	}
	return a.summarize(w, j, result)
}

// summarize writes the summary for the screen.
func (a *app) summarize(w io.Writer, j *job, result *model.Result) error {
	return report.Summary(w, j.problem, result, report.Options{Digits: a.digits, Exact: a.exact, All: a.all, Width: a.screenWidth()})
}

// screenWidth returns that of the terminal, and 80 for a pipe or a file.
func (a *app) screenWidth() int {
	if file, ok := a.stdout.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
			return width
		}
	}
	return 80
}

// writeJSON records only the names that the file gives, and none that project makes up.
func writeJSON(_ *app, w io.Writer, j *job, result *model.Result) error {
	annotated := readable.Annotate(j.problem, result)
	if j.input == nil || readable.Annotate(j.input.Problem, result).Names == nil {
		annotated.Names = nil
	}
	return vlpjson.WriteResult(w, annotated)
}

func (a *app) writeCSV(w io.Writer, j *job, result *model.Result) error {
	return csv.WriteResult(w, result, csv.WriteOptions{
		ObjectiveNames: j.problem.ObjectiveNames, ColumnNames: j.problem.ColumnNames, Digits: a.digits,
	})
}

// cddWriter writes one description, with the structure that was asked for.
func cddWriter(d model.Description) streamWriter {
	return func(a *app, w io.Writer, j *job, result *model.Result) (err error) {
		if a.listing != nil {
			err = a.listing.Write(w)
		} else {
			err = writeDescription(w, j, result, d)
		}
		if err != nil || result.Measure == nil {
			return err
		}
		return listing.WriteMeasure(w, result.Measure)
	}
}

// writeDescription writes, of an approximation, the description whose items are true:
// the inner generators, or the outer inequalities.
func writeDescription(w io.Writer, j *job, result *model.Result, d model.Description) error {
	if result.Status == model.Infeasible {
		return cdd.WriteEmpty(w, len(j.problem.Objectives), d)
	}
	if err := checkListed(result); err != nil {
		return err
	}
	p := result.Image
	if approximation := result.Approximation; approximation != nil {
		side := "inner"
		if d == model.ByInequalities {
			side, p = "outer", approximation.Outer
		}
		if _, err := fmt.Fprintf(w, "* not the exact image: its %s approximation, to within %s\n", side, report.ErrorBound(approximation)); err != nil {
			return err
		}
	}
	return cdd.Write(w, p, d)
}
