package cli

import (
	"fmt"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/auto"
)

// readSet reads the set that a file stands for: a polyhedron, projected if it has a
// "project" line; the image of a problem, with its ordering cone; or the image in
// a saved result. A saved infeasible result gives the zero Set, whose Dim is 0.
func (a *app) readSet(path string) (exactvlp.Set, error) {
	input, err := a.readInput(path)
	if err != nil {
		return exactvlp.Set{}, err
	}
	set, err := setOf(input)
	if err != nil {
		return set, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return set, nil
}

func setOf(input *auto.Input) (exactvlp.Set, error) {
	switch file := input.CDD; {
	case input.Result != nil:
		if err := checkListed(input.Result); err != nil {
			return exactvlp.Set{}, err
		}
		return exactvlp.ResultSet(input.Result)
	case file == nil:
		return exactvlp.ImageSet(input.Problem)
	case file.Keep == nil:
		return exactvlp.NewSet(file.Polyhedron, file.From)
	}
	projection, err := input.Problem.Projection(input.CDD.Keep)
	if err != nil {
		return exactvlp.Set{}, err
	}
	return exactvlp.ProjectionSet(projection)
}

// checkSameSpace demands that the sets from two files have one dimension.
func checkSameSpace(pathA string, a exactvlp.Set, pathB string, b exactvlp.Set) error {
	if a.Dim() != b.Dim() && a.Dim() != 0 && b.Dim() != 0 {
		return fmt.Errorf("the dimensions differ: %s has %d coordinates, and %s has %d", displayName(pathA), a.Dim(), displayName(pathB), b.Dim())
	}
	return nil
}
