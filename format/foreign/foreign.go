// Package foreign reads another solver's result, for exactvlp.Check. It picks the
// format by the content: Bensolve's image, inner's .res, the output of cddlib or
// lrs, a table of points, or a result or a solution in JSON.
// docs/cross-check.md says what each format claims.
package foreign

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/bensolve"
	"github.com/exactvlp/exactvlp/format/csv"
	"github.com/exactvlp/exactvlp/format/inner"
	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ReadFile is [Read] on the named file. With Bensolve's image it also reads the
// files that lie beside it. The path is the default of o.Name.
func ReadFile(path string, p *model.Problem, o format.Options) (*model.Reported, error) {
	if o.Name == "" {
		o.Name = path
	}
	name := strings.TrimSuffix(path, ".gz")
	for _, suffix := range companions() {
		if prefix, ok := strings.CutSuffix(name, suffix); ok && exists(prefix+bensolve.PrimalImage+path[len(name):]) {
			return nil, &format.Error{File: o.Name, Err: errors.New("this is one of Bensolve's other files: name " + prefix + bensolve.PrimalImage + ", and they are read with it")}
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, &format.Error{File: o.Name, Err: errors.Unwrap(err)}
	}
	defer file.Close()
	prefix, ok := strings.CutSuffix(name, bensolve.PrimalImage)
	if !ok {
		prefix = ""
	}
	return read(file, prefix, p, o)
}

// companions returns the suffixes of the files that go with Bensolve's image.
func companions() []string {
	return []string{
		bensolve.PrimalPreImage, bensolve.PrimalAdjacency, bensolve.PrimalIncidence,
		bensolve.DualPreImage, bensolve.DualImage, bensolve.DualAdjacency, bensolve.DualIncidence, bensolve.Parameter,
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// Read reads a result for p; for a projection, p is the projected problem.
// Numbers are read literally, whatever o.Fractions says. Its errors are of type
// [*format.Error].
func Read(r io.Reader, p *model.Problem, o format.Options) (*model.Reported, error) {
	return read(r, "", p, o)
}

func read(r io.Reader, prefix string, p *model.Problem, o format.Options) (*model.Reported, error) {
	o.Fractions = false
	src, err := text.Open(r, o)
	if err != nil {
		return nil, err
	}
	if jsonscan.New(src).Peek() == '{' {
		return readJSON(src, p, o)
	}
	src.Line = 0
	switch kind, status := detect(src, len(p.Objectives)); {
	case kind == message:
		return readMessage(src, status, p, o)
	case kind == cddFile:
		return readCDD(src, p, o)
	case kind == innerFile:
		return inner.Read(src.Reader(), p, o)
	case kind == problemFile:
		return nil, src.Errorf("this is a problem, not a result")
	case kind == certificateFile:
		return nil, src.Errorf("this is a certificate, not a result: the verify command checks it")
	case kind == lateJSON:
		return nil, src.Errorf("JSON starts here, and must have no text before it")
	case kind == bensolveFile, prefix != "":
		return readBensolve(src, prefix, p, o)
	case kind == emptyFile:
		return nil, src.ErrorAt(0, "the file is empty")
	}
	return readTable(src, p, o)
}

type fileKind int

const (
	emptyFile fileKind = iota
	tableFile
	bensolveFile
	innerFile
	cddFile
	problemFile
	certificateFile
	lateJSON
	message // what a solver prints when it has no image to write
)

// detect looks for a line that only one format has. Bensolve's image differs from
// a table in its first column, of ones and zeros, beyond the q coordinates.
func detect(src *text.Source, q int) (fileKind, model.Status) {
	likely := emptyFile
	for src.Next() {
		f := src.Fields()
		word := strings.ToLower(f[0])
		switch status := statusIn(src); {
		case status != "":
			return message, status
		case word == "begin", word == "h-representation", word == "v-representation":
			return cddFile, ""
		case word == "{", strings.HasPrefix(word, `{"`):
			return lateJSON, ""
		case word == "exactvlp" && len(f) > 1 && f[1] == "certificate":
			return certificateFile, ""
		case word == "p" && len(f) > 1 && strings.EqualFold(f[1], "vlp"):
			return problemFile, ""
		case len(f) > 1 && isInnerLine(word, f[1]):
			likely = innerFile
		case likely == emptyFile && len(f) == q+1 && isFlag(word) && !strings.ContainsAny(src.Text(), ",;|"):
			likely = bensolveFile
		case likely == emptyFile:
			likely = tableFile
		}
	}
	return likely, ""
}

func isInnerLine(word, next string) bool {
	return (word == "v" || word == "f") && isNumber(next) || word == "c" && strings.HasPrefix(strings.ToLower(next), "name=")
}

func isNumber(field string) bool {
	_, err := text.ParseNumber(field)
	return err == nil
}

func isFlag(field string) bool {
	x, err := text.ParseNumber(field)
	return err == nil && (x.IsZero() || x.Equal(rat.Int(1)))
}

// statusIn recognises the messages of Bensolve, inner and lrs.
func statusIn(src *text.Source) model.Status {
	if word := strings.ToLower(src.Fields()[0]); word != "vlp" && word != "the" && word != "no" {
		return ""
	}
	switch line := strings.ToLower(strings.Join(src.Fields(), " ")); {
	case line == "vlp is infeasible", line == "no feasible solution",
		strings.HasPrefix(line, "the oracle says: the problem has no feasible solution"):
		return model.Infeasible
	case line == "vlp is totally unbounded, there is no solution":
		return model.NoSolution
	}
	return ""
}

// readMessage takes the status that a solver has printed, and notes it if there
// seem to be items too.
func readMessage(whole *text.Source, status model.Status, p *model.Problem, o format.Options) (*model.Reported, error) {
	src, err := text.Open(whole.Reader(), o)
	if err != nil {
		return nil, err
	}
	reported := &model.Reported{Status: status}
	for src.Next() {
		if other := statusIn(src); other != "" && other != status {
			return nil, src.Errorf("the file states both the status %s and the status %s", status, other)
		}
		cells := strings.FieldsFunc(src.Text(), func(r rune) bool { return text.IsSpace(r) || strings.ContainsRune(`,;|"`, r) })
		count := len(cells)
		words := len(slices.DeleteFunc(cells, isNumber))
		if reported.Notes == nil && words <= 1 && count-words >= len(p.Objectives) {
			reported.Notes = []string{fmt.Sprintf("only the status is judged, and not the rows of numbers from line %d on", src.Line)}
		}
	}
	return reported, nil
}

// readBensolve notes which of the files beside the image are not judged.
func readBensolve(src *text.Source, prefix string, p *model.Problem, o format.Options) (*model.Reported, error) {
	reported, err := bensolve.Read(src.Reader(), prefix, p, o)
	if err != nil || prefix == "" {
		return reported, err
	}
	unjudged := slices.DeleteFunc(companions(), func(suffix string) bool {
		return !exists(prefix+suffix) && !exists(prefix+suffix+".gz") || suffix == bensolve.Parameter ||
			suffix == bensolve.DualImage && slices.Contains(reported.Complete, model.KindFacet) ||
			suffix == bensolve.PrimalPreImage && len(reported.Items) > 0 && reported.Items[0].PreImage != nil
	})
	if len(unjudged) > 0 {
		reported.Notes = append(reported.Notes, "these files beside the image are not judged: "+strings.Join(unjudged, ", "))
	}
	return reported, nil
}

func readTable(src *text.Source, p *model.Problem, o format.Options) (*model.Reported, error) {
	reported, err := csv.Read(src.Reader(), p, o)
	if failure, ok := errors.AsType[*format.Error](err); ok && failure.Line == 0 {
		return nil, src.ErrorAt(0, "%w: expected Bensolve's image, inner's .res, cddlib or lrs output, CSV or JSON", failure.Err)
	}
	return reported, err
}
