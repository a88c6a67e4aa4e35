package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
)

// readingFlags say how a problem file is read.
type readingFlags struct {
	relax, fractions bool
	dialect          string
	boundFlags
}

func (f *readingFlags) addReadingFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.relax, "relax", false, "read integer variables as continuous")
	cmd.Flags().BoolVar(&f.fractions, "fractions", false, "read decimals such as 0.33333333333333 as the fractions that they round")
	addChoice(cmd, &f.dialect, "dialect", "where programs read a file differently, follow", "glpk", "highs", "lrs", "cddlib")
	f.addBoundFlag(cmd)
}

// displayName is how messages call the input at path.
func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}

// readingOptions returns the options for reading the input at path.
func (a *app) readingOptions(path string) format.Options {
	return format.Options{
		Name: displayName(path), Relax: a.relax, Fractions: a.fractions,
		Dialect: format.Dialect(strings.ToLower(a.dialect)), Threads: a.threads,
		Warn: func(w format.Warning) { a.warn(w.String()) },
	}
}

// readInput reads a problem, with the bounds of --bound, a polyhedron or a saved result.
func (a *app) readInput(path string) (*auto.Input, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	input, err := auto.ReadContext(a.watch.Work(), file, a.readingOptions(path))
	if err != nil {
		return nil, err
	}
	return input, a.overrideBounds(path, input)
}

// readProblem reads a problem or a polyhedron. A saved result stands for its image.
func (a *app) readProblem(path string) (*auto.Input, error) {
	input, err := a.readInput(path)
	if err != nil || input.Result == nil {
		return input, err
	}
	if input, err = input.Resolve(); err != nil {
		return nil, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return input, nil
}

// aboutFile puts the file's name before an error that is the fault of its content, and
// advises on a checkpoint that does not fit it.
func aboutFile(path string, err error) error {
	if notPointed := new(dd.NotPointedError); errors.As(err, &notPointed) {
		return fmt.Errorf("%s: %w", displayName(path), err)
	}
	if errors.Is(err, exactvlp.ErrForeignCheckpoint) {
		return fmt.Errorf("%w; a run continues only with the same problem and flags, --bound among them", err)
	}
	return err
}
