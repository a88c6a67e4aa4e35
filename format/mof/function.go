package mof

import (
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// A quadratic function is affine if its quadratic terms are all 0.
var functionKeys = map[string][]string{
	"Variable":                {"name"},
	"SingleVariable":          {"variable"}, // before version 1.0
	"ScalarAffineFunction":    {"terms", "constant"},
	"ScalarQuadraticFunction": {"affine_terms", "quadratic_terms", "constant"},
	"VectorOfVariables":       {"variables"},
	"VectorAffineFunction":    {"terms", "constants"},
	"VectorQuadraticFunction": {"affine_terms", "quadratic_terms", "constants"},
}

// A function is Ax + b. A scalar one has one row.
type function struct {
	rows      []rat.Sparse
	constants rat.Vec

	vector    bool
	variables bool // it is written as a variable or a list of them, so a set bounds these
}

// A term is an entry of a row.
type term struct {
	rat.Entry
	row, line int
}

func (p *parser) readFunction() (*function, error) {
	f := new(function)
	var terms []term
	readConstant := func() error {
		x, err := p.Coefficient()
		f.constants = append(f.constants, x)
		return err
	}
	readVariable := func() error {
		j, err := p.readVariable()
		terms = append(terms, term{Entry: rat.Entry{Index: j, Value: rat.Int(1)}, row: len(terms)})
		f.constants = append(f.constants, rat.Rat{})
		return err
	}
	kind, err := p.readTyped("function", functionKeys, func(kind, key string) error {
		f.vector = strings.HasPrefix(kind, "Vector")
		switch key {
		case "name", "variable":
			return readVariable()
		case "variables":
			return p.List(readVariable)
		case "constant":
			return readConstant()
		case "constants":
			return p.List(readConstant)
		case "quadratic_terms":
			return p.List(func() error { return p.readQuadraticTerm(kind, f.vector) })
		}
		return p.List(func() error {
			t, err := p.readTerm(f.vector)
			terms = append(terms, t)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	f.variables, f.rows = !strings.HasSuffix(kind, "Function"), make([]rat.Sparse, len(f.constants))
	for _, t := range terms {
		if t.row >= len(f.rows) {
			return nil, p.Src.ErrorAt(t.line, "output index %d is out of range: the function has %d constants", t.row+1, len(f.rows))
		}
		f.rows[t.row] = append(f.rows[t.row], t.Entry)
	}
	for i, row := range f.rows {
		f.rows[i] = assemble.Sum(row)
	}
	return f, nil
}

func (p *parser) readVariable() (int, error) {
	name, err := p.String()
	if err != nil {
		return 0, err
	}
	return p.variables.Find(p.Src, name)
}

func (p *parser) readTerm(vector bool) (t term, err error) {
	readScalar := func() error {
		return p.Fields("this term", []string{"coefficient", "variable"}, func(key string) (err error) {
			switch key {
			case "coefficient":
				t.Value, err = p.Coefficient()
			case "variable":
				t.Index, err = p.readVariable()
			default:
				err = p.Skip()
			}
			return err
		})
	}
	if !vector {
		err = readScalar()
		return t, err
	}
	err = p.Fields("this term", []string{"output_index", "scalar_term"}, func(key string) error {
		switch key {
		case "scalar_term":
			return readScalar()
		case "output_index":
			word, err := p.Scalar()
			if t.line = p.Src.Line; err == nil {
				t.row, err = p.Src.Index(word, "output", format.MaxDimension)
			}
			return err
		}
		return p.Skip()
	})
	return t, err
}

// readQuadraticTerm reads a term that must be 0.
func (p *parser) readQuadraticTerm(kind string, vector bool) error {
	wanted := "coefficient"
	if vector {
		wanted = "scalar_term"
	}
	return p.Fields("this term", []string{wanted}, func(key string) error {
		switch {
		case key != wanted:
			return p.Skip()
		case vector:
			return p.readQuadraticTerm(kind, false)
		}
		x, err := p.Coefficient()
		if err == nil && !x.IsZero() {
			return p.Src.Errorf("the function %s is not supported: it has a quadratic term", text.Quote(kind))
		}
		return err
	})
}
