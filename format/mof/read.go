// Package mof reads MathOptFormat, the .mof.json files of JuMP, in all versions up to
// 1.x. docs/formats.md is the reference.
//
// The format is described by Legat, Dowson, Garcia and Lubin, "MathOptInterface: a data
// structure for mathematical optimization problems", 2022. Every constraint says that a
// function lies in a set. Those with an affine function and a polyhedral set are read.
package mof

import (
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads a problem. Its errors are of type [*format.Error].
func Read(ctx context.Context, r io.Reader, o format.Options) (*model.Problem, error) {
	in, err := assemble.OpenJSON(ctx, r, o)
	if err != nil {
		return nil, err
	}
	p := parser{JSON: in, variables: assemble.Names{Kind: "variable"}}
	if err := p.readModel(); err != nil {
		return nil, err
	}
	return &p.problem, p.finish()
}

type parser struct {
	assemble.JSON
	variables    assemble.Names
	hasVariables bool
	hasObjective bool
	senses       []model.Sense // one for each objective
	constraints  int
	problem      model.Problem
}

func (p *parser) readModel() error {
	var postponed []func() error
	afterVariables := func(read func() error) error {
		if p.hasVariables {
			return read()
		}
		later, err := p.Postpone(read)
		postponed = append(postponed, later)
		return err
	}
	err := p.Fields("the model", []string{"version", "variables", "constraints"}, func(key string) (err error) {
		switch key {
		case "version":
			return p.readVersion()
		case "name":
			p.problem.Name, err = p.Label()
			return err
		case "variables":
			return p.readVariables()
		case "objective", "objectives":
			if p.hasObjective {
				return p.Src.Errorf(`there are both "objective" and "objectives"`)
			}
			if p.hasObjective = true; key == "objectives" { // before version 0.4
				return afterVariables(func() error { return p.List(p.readObjective) })
			}
			return afterVariables(p.readObjective)
		case "constraints":
			return afterVariables(func() error { return p.List(p.readConstraint) })
		case "author", "description", "has_scalar_nonlinear", "$schema":
		default:
			p.Src.WarnAt(p.Src.Line, "the key %s is not part of MathOptFormat, and is ignored", text.Quote(key))
		}
		return p.Skip()
	})
	if err == nil && !p.hasObjective {
		err = p.Src.Errorf(`the model has no "objective"`)
	}
	if err == nil {
		err = p.End()
	}
	for _, read := range postponed {
		if err == nil {
			err = read()
		}
	}
	return err
}

// readVersion accepts any minor version, since what a new one adds is refused by its name.
func (p *parser) readVersion() error {
	readMajor := func() error {
		word, err := p.Scalar()
		if major, ok := text.Natural(word); err == nil && (!ok || major > 1) {
			return p.Src.Errorf("version %s of MathOptFormat is not supported: versions 0 and 1 are", text.Quote(word))
		}
		return err
	}
	if p.Peek() != '{' { // before version 0.3
		return readMajor()
	}
	return p.Fields("the version", []string{"major"}, func(key string) error {
		if key == "major" {
			return readMajor()
		}
		return p.Skip()
	})
}

func (p *parser) readVariables() error {
	err := p.List(func() error {
		return p.Fields("this variable", []string{"name"}, func(key string) error {
			if key == "name" {
				return p.Declare(&p.variables)
			}
			return p.Skip()
		})
	})
	p.hasVariables = true
	p.problem.ColumnNames, p.problem.ColumnBounds = p.variables.List, make([]rat.Interval, len(p.variables.List))
	return err
}

func (p *parser) readObjective() error {
	var sense string
	var f *function
	err := p.Fields("the objective", []string{"sense"}, func(key string) (err error) {
		switch key {
		case "sense":
			sense, err = p.String()
		case "function":
			f, err = p.readFunction()
		default:
			err = p.Skip()
		}
		return err
	})
	switch sense = strings.ToLower(sense); {
	case err != nil || sense == "feasibility":
		return err
	case sense != "min" && sense != "max":
		return p.Src.Errorf(`the sense is %s, and must be "min", "max" or "feasibility"`, text.Quote(sense))
	case f == nil:
		return p.Src.Errorf(`the objective has no "function"`)
	case len(p.senses)+len(f.rows) > format.MaxObjectives:
		return p.Src.Errorf("there are more objectives than the limit of %d", format.MaxObjectives)
	}
	p.problem.Objectives, p.problem.Offset = append(p.problem.Objectives, f.rows...), append(p.problem.Offset, f.constants...)
	for range f.rows {
		p.senses = append(p.senses, model.Sense(sense))
	}
	return nil
}

func (p *parser) readConstraint() error {
	p.constraints++
	var c constraint
	err := p.Fields("this constraint", []string{"function", "set"}, func(key string) (err error) {
		switch key {
		case "name":
			c.name, err = p.Label()
		case "function":
			c.function, err = p.readFunction()
		case "set":
			c.set, err = p.readSet()
		default:
			err = p.Skip()
		}
		return err
	})
	if err != nil {
		return err
	}
	if c.name == "" {
		c.name = "c" + strconv.Itoa(p.constraints)
	}
	return p.add(c)
}

func (p *parser) finish() error {
	problem := &p.problem
	if problem.Offset.IsZero() {
		problem.Offset = nil
	}
	if len(problem.Objectives) == 0 {
		p.Src.WarnAt(0, "the model has no objective, so it is 0")
		problem.Objectives, p.senses = []rat.Sparse{nil}, []model.Sense{model.Min}
	}
	return problem.SetSenses(p.senses...)
}
