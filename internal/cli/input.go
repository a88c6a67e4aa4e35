package cli

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/model"
)

// displayName is how messages call the input at path.
func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// open opens a file, or standard input for "-".
func (a *app) open(path string) (io.ReadCloser, error) {
	if path != "-" {
		return os.Open(path)
	}
	if a.stdinTaken {
		return nil, errors.New("only one input can come from standard input")
	}
	a.stdinTaken = true
	return io.NopCloser(a.stdin), nil
}

// readingOptions returns the options for reading the input at path.
func (a *app) readingOptions(path string) format.Options {
	return format.Options{
		Name: displayName(path), Relax: a.relax, Fractions: a.fractions,
		Warn: func(w format.Warning) { a.warn(w.String()) },
	}
}

// readInput reads a problem, a polyhedron or a saved result.
func (a *app) readInput(path string) (*auto.Input, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return auto.Read(file, a.readingOptions(path))
}

// readProblem reads a problem or a polyhedron.
func (a *app) readProblem(path string) (*auto.Input, error) {
	input, err := a.readInput(path)
	if err == nil && input.Problem == nil {
		return nil, fmt.Errorf("%s: this is a result, not a problem", displayName(path))
	}
	return input, err
}

// readCertified reads a certificate, and then its problem in the way that the
// certificate records.
func (a *app) readCertified(problemPath, certificatePath string) (*auto.Input, *model.Certificate, error) {
	certificate, err := a.readCertificate(certificatePath)
	if err != nil {
		return nil, nil, err
	}
	input, err := a.readProblemAs(problemPath, certificate.Reading)
	return input, certificate, err
}

func (a *app) readProblemAs(path string, reading model.Reading) (*auto.Input, error) {
	a.relax, a.fractions = reading.Relax, reading.Fractions
	return a.readProblem(path)
}

func (a *app) readCertificate(path string) (*model.Certificate, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return cert.Read(file, a.readingOptions(path))
}

// aboutFile puts the file's name before an error that is the fault of its content.
func aboutFile(path string, err error) error {
	if notPointed := new(dd.NotPointedError); errors.As(err, &notPointed) {
		return fmt.Errorf("%s: %w", displayName(path), err)
	}
	return err
}
