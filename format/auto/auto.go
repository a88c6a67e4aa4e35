// Package auto reads a file in any of the input formats. It picks the format by
// the content, so a wrong or missing extension does no harm.
package auto

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/format/cobrajson"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/format/lp"
	"github.com/exactvlp/exactvlp/format/mof"
	"github.com/exactvlp/exactvlp/format/mps"
	"github.com/exactvlp/exactvlp/format/sbml"
	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
)

// An Input is the content of a file: a problem, a polyhedron or a result.
type Input struct {
	Problem *model.Problem

	// CDD is set for a polyhedron: an .ine or .ext file, a table, or one in JSON.
	// Problem is then CDD.Polyhedron.Problem(CDD.From), before any projection, with
	// the names of the coordinates as those of its objectives.
	CDD *cdd.File

	// Result is set, and nothing else, for a result in JSON. See [Input.Resolve].
	Result *model.Result
}

// ReadFile is [Read] on the named file. The path is the default of o.Name.
func ReadFile(path string, o format.Options) (*Input, error) {
	if o.Name == "" {
		o.Name = path
	}
	file, err := os.Open(path) //nolint:gosec // reading the caller's file is the job
	if err != nil {
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		return nil, &format.Error{File: o.Name, Err: err}
	}
	defer file.Close() //nolint:errcheck // nothing was written
	return read(context.Background(), file, o, path)
}

// Read reads a .vlp, MPS, .mop, LP, SBML, .ine or .ext file, a table, or JSON: our own,
// COBRA's or MathOptFormat. Its errors are of type [*format.Error].
//
// Content cannot tell whether the further N rows of an MPS file are objectives.
// They are, unless o.Name ends in .mps or .mps.gz.
func Read(r io.Reader, o format.Options) (*Input, error) {
	return ReadContext(context.Background(), r, o)
}

// ReadContext is [Read] under a context, which stops the parsing of SBML, COBRA's JSON
// and MathOptFormat. Every reader stops when r fails.
func ReadContext(ctx context.Context, r io.Reader, o format.Options) (*Input, error) {
	return read(ctx, r, o, o.Name)
}

func read(ctx context.Context, r io.Reader, o format.Options, path string) (*Input, error) {
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	extension := extensionOf(path)
	in := &Input{}
	switch r = src.Reader(); detect(src, extension) {
	case vlpFile:
		in.Problem, err = vlp.Read(r, o)
	case lpFile:
		in.Problem, err = lp.Read(r, o)
	case mpsFile:
		in.Problem, err = readMPS(src, o, extension)
	case cddFile:
		if in.CDD, err = cdd.Read(r, o); err == nil {
			in.Problem, err = in.CDD.Polyhedron.Problem(in.CDD.From)
		}
	case tableFile:
		in, err = polyhedronReader(csv.ReadPolyhedron).input(r, o)
	case jsonPolyhedron:
		in, err = polyhedronReader(vlpjson.ReadPolyhedron).input(r, o)
	case jsonProblem:
		in.Problem, err = vlpjson.ReadProblem(r, o)
	case sbmlFile:
		in.Problem, err = sbml.Read(ctx, r, o)
	case cobraFile:
		in.Problem, err = cobrajson.Read(ctx, r, o)
	case mofFile:
		in.Problem, err = mof.Read(ctx, r, o)
	case jsonResult:
		in.Result, err = vlpjson.ReadResult(r, o)
	case workbook:
		err = src.ErrorAt(0, "this is a zip archive, such as a workbook: save the sheet as CSV")
	case emptyFile:
		err = src.ErrorAt(0, "the file is empty")
	case unknownFile:
		err = src.ErrorAt(0, `unknown format: expected .vlp (a line "p vlp …"), MPS ("ROWS"), LP ("Minimize" or "Maximize"), .ine or .ext ("begin"), SBML, JSON, or a table of numbers`)
	}
	if err != nil {
		return nil, err
	}
	return in, nil
}

// extensionOf returns the extension in lower case, without a last ".gz".
func extensionOf(path string) string {
	name := strings.TrimSuffix(strings.ToLower(path), ".gz")
	if strings.HasSuffix(name, mofExtension) {
		return mofExtension
	}
	return filepath.Ext(name)
}

func readMPS(src *text.Source, o format.Options, extension string) (*model.Problem, error) {
	if extension == ".mps" {
		return mps.Read(src.Reader(), o)
	}
	problem, err := mps.ReadMOP(src.Reader(), o)
	if err == nil && extension != ".mop" && len(problem.Objectives) > 1 {
		src.WarnAt(0, "all %d N rows are read as objectives, as in a .mop file: in a file named .mps, only the first is, unless they have priorities and weights", len(problem.Objectives))
	}
	return problem, err
}
