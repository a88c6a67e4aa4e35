package bundle

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
)

// addProblem writes the user's own file if it still holds the problem, and else
// JSON, which keeps the digest. It returns the name of the file, and the problem
// as a reader of the bundle will get it.
func addProblem(s *stage, c Contents) (string, *auto.Input, error) {
	add := func(name, purpose string, data []byte) (*auto.Input, error) {
		reading := c.Certificate.Reading
		input, err := auto.Read(bytes.NewReader(data), format.Options{Name: name, Relax: reading.Relax, Fractions: reading.Fractions, Dialect: c.Dialect})
		if err == nil {
			input, err = input.Resolve()
		}
		if err != nil || input.Problem == nil || input.Problem.Digest() != c.Problem.Digest() {
			return nil, errOtherProblem
		}
		return input, s.add(name, purpose, func(w io.Writer) error { _, err := w.Write(data); return err })
	}
	if info, err := os.Stat(c.Source); c.Source != "" && (err != nil || info.Mode().IsRegular()) { // a pipe gives its content once
		name := "problem" + extension(c.Source)
		if data, err := os.ReadFile(c.Source); err == nil {
			if problem, err := add(name, "the problem, as its author wrote it", data); !errors.Is(err, errOtherProblem) {
				return name, problem, err
			}
		}
		c.Warn(c.Source + " has changed since it was read; the bundle has the problem that was solved, as JSON")
	}
	data, err := asJSON(c.Problem)
	if err != nil {
		return "", nil, err
	}
	const name = "problem.json"
	problem, err := add(name, "the problem", data)
	return name, problem, err
}

func asJSON(p *model.Problem) ([]byte, error) {
	var data bytes.Buffer
	err := vlpjson.WriteProblem(&data, p)
	if err != nil { // JSON needs distinct names, and the digest none
		nameless := *p
		nameless.ColumnNames = nil
		data.Reset()
		err = vlpjson.WriteProblem(&data, &nameless)
	}
	return data.Bytes(), err
}

var errOtherProblem = errors.New("the problem cannot be written so that it keeps its digest")

// extension returns the end of a problem file's name, which tells MPS from MOP.
// The rest is dropped, so that the bundle's command needs no quotes.
func extension(path string) string {
	name, packed := strings.CutSuffix(strings.ToLower(path), ".gz")
	end := filepath.Ext(name)
	if !slices.Contains([]string{".vlp", ".mps", ".mop", ".lp", ".json", ".ine", ".ext", ".csv", ".tsv", ".xml", ".sbml"}, end) {
		end = ".txt"
	}
	if packed {
		end += ".gz"
	}
	return end
}
