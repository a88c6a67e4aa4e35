package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// projectionFlags choose the coordinates of a projection.
type projectionFlags struct {
	selection model.Selection
}

// addProjectionFlags adds --keep and --eliminate. The purpose begins their usage.
func (f *projectionFlags) addProjectionFlags(cmd *cobra.Command, purpose string) {
	cmd.Flags().Var(nameList{names: &f.selection.Keep}, "keep", purpose+" these objectives or variables, by name; numbers count objectives from 1")
	cmd.Flags().Var(nameList{names: &f.selection.Eliminate, accumulates: true}, "eliminate", purpose+" all objectives but these, or all variables but these")
}

// selects reports whether --keep or --eliminate is given.
func (f *projectionFlags) selects() bool { return !f.selection.IsZero() }

// projection returns the projection of the flags, or else of the file's "project"
// line, or else that onto all objectives.
func (a *app) projection(path string, input *auto.Input) (reading model.Reading, err error) {
	switch file := input.CDD; {
	case file == nil:
		reading, err = input.Problem.Select(a.selection)
	case a.selects():
		reading, err = a.selectCoordinates(file.Polyhedron.Dim, file.From, input.Problem.ObjectiveNames)
	default:
		reading = model.Reading{Projection: true, Keep: file.Keep}
	}
	if err != nil {
		return reading, fmt.Errorf("%s: %w", displayName(path), err)
	}
	return reading, nil
}

// selectCoordinates applies the flags to a polyhedron, which has only coordinates.
// Given by inequalities and unnamed, they are also its variables x1, x2, …. Given by
// generators, its variables are weights that the file does not know of.
func (a *app) selectCoordinates(dim int, from model.Description, names []string) (model.Reading, error) {
	asCoordinates := func(words []string) (renamed []string) {
		for _, word := range words {
			if k, err := strconv.Atoi(strings.TrimPrefix(word, "x")); err == nil && from == model.ByInequalities && names == nil {
				word = strconv.Itoa(k)
			}
			renamed = append(renamed, word)
		}
		return renamed
	}
	space := &model.Problem{Objectives: make([]rat.Sparse, dim), ObjectiveNames: names}
	return space.Select(model.Selection{Keep: asCoordinates(a.selection.Keep), Eliminate: asCoordinates(a.selection.Eliminate)})
}

// A nameList is a flag such as "1,cost,x[2,3]".
type nameList struct {
	names       *[]string
	accumulates bool // a repeated flag adds to the list, and does not replace it
}

func (nameList) Type() string { return "a,b,c" }

func (l nameList) String() string {
	if l.names == nil {
		return ""
	}
	return strings.Join(*l.names, ",")
}

func (l nameList) Set(text string) error {
	names, err := splitNames(text)
	if !l.accumulates {
		*l.names = nil
	}
	*l.names = append(*l.names, names...)
	return err
}

// splitNames splits at the commas that stand outside brackets. A name in double
// quotes, as a Go string, may hold anything.
func splitNames(text string) (names []string, err error) {
	for more := true; more; {
		var name string
		if text = strings.TrimSpace(text); strings.HasPrefix(text, `"`) {
			quoted, err := strconv.QuotedPrefix(text)
			if err != nil {
				return nil, fmt.Errorf("the quotes of %s do not close", text)
			}
			name, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it
			text = strings.TrimSpace(text[len(quoted):])
		} else {
			end := endOfName(text)
			name, text = strings.TrimSpace(text[:end]), text[end:]
		}
		if name == "" {
			return nil, errors.New("a name or number is missing")
		}
		if text, more = strings.CutPrefix(text, ","); !more && text != "" {
			return nil, fmt.Errorf("a comma is missing before %s", text)
		}
		names = append(names, name)
	}
	return names, nil
}

func endOfName(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth <= 0:
			return i
		}
	}
	return len(text)
}
