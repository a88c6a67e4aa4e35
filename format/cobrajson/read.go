// Package cobrajson reads metabolic models in the JSON of COBRApy and the BiGG
// database. docs/formats.md is the reference.
package cobrajson

import (
	"context"
	"io"
	"slices"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Read reads a model as the problem of flux balance: a variable for each reaction, an
// equation for each metabolite, and one objective, which is maximised. Its errors are
// of type [*format.Error].
func Read(ctx context.Context, r io.Reader, o format.Options) (*model.Problem, error) {
	in, err := assemble.OpenJSON(ctx, r, o)
	if err != nil {
		return nil, err
	}
	p := parser{JSON: in, metabolites: assemble.Names{Kind: "metabolite"}, reactions: assemble.Names{Kind: "reaction"}}
	if err := p.readModel(); err != nil {
		return nil, err
	}
	problem := &p.problem
	problem.RowNames, problem.ColumnNames = p.metabolites.List, p.reactions.List
	problem.RowBounds = slices.Repeat([]rat.Interval{rat.Exactly(rat.Rat{})}, len(problem.Rows))
	assemble.SetFluxObjective(p.Src, problem, p.objective)
	return problem, nil
}

type parser struct {
	assemble.JSON
	metabolites, reactions assemble.Names
	objective              rat.Sparse
	problem                model.Problem
}

func (p *parser) readModel() error {
	readReactions := func() error { return p.List(p.readReaction) }
	var postponed func() error
	err := p.Fields("the model", []string{"reactions", "metabolites"}, func(key string) (err error) {
		switch key {
		case "id":
			p.problem.Name, err = p.Label()
			return err
		case "metabolites":
			return p.List(p.readMetabolite)
		case "reactions":
			if p.metabolites.List != nil {
				return readReactions()
			}
			postponed, err = p.Postpone(readReactions)
			return err
		case "name", "description", "version", "genes", "compartments", "groups", "notes", "annotation":
		default:
			p.Src.WarnAt(p.Src.Line, "the key %s is not part of COBRA's JSON, and is ignored", text.Quote(key))
		}
		return p.Skip()
	})
	if err == nil {
		err = p.End()
	}
	if err == nil && postponed != nil {
		err = postponed()
	}
	if err == nil && p.reactions.List == nil {
		err = p.Src.ErrorAt(0, "the model has no reactions")
	}
	return err
}

func (p *parser) readMetabolite() error {
	p.problem.Rows = append(p.problem.Rows, nil)
	return p.Fields("this metabolite", []string{"id"}, func(key string) error {
		switch key {
		case "id":
			return p.Declare(&p.metabolites)
		case "_bound", "_constraint_sense":
			word, err := p.Scalar()
			if x, notNumber := text.ParseNumber(word); err == nil && word != "E" && (notNumber != nil || !x.IsZero()) {
				p.Src.WarnOnce("%q is %s, but is ignored, as COBRApy ignores it: every metabolite is balanced, unless --bound says otherwise", key, text.Quote(word))
			}
			return err
		}
		return p.Skip()
	})
}

func (p *parser) readReaction() error {
	column := len(p.problem.ColumnBounds)
	var bounds rat.Interval
	err := p.Fields("this reaction", []string{"id", "metabolites", "lower_bound", "upper_bound"}, func(key string) error {
		switch key {
		case "id":
			return p.Declare(&p.reactions)
		case "metabolites":
			return p.Object(func(name string) error { return p.readCoefficient(name, column) })
		case "lower_bound":
			return p.Bound(&bounds, text.Lower)
		case "upper_bound":
			return p.Bound(&bounds, text.Upper)
		case "objective_coefficient":
			x, err := p.Coefficient()
			p.objective = append(p.objective, rat.Entry{Index: column, Value: x})
			return err
		case "variable_kind":
			return p.readKind()
		case "name", "gene_reaction_rule", "subsystem", "notes", "annotation", "reversibility", "reaction":
		default:
			p.Src.WarnOnce("the key %s of a reaction is not part of COBRA's JSON; such keys are ignored", text.Quote(key))
		}
		return p.Skip()
	})
	p.problem.ColumnBounds = append(p.problem.ColumnBounds, bounds)
	return err
}

func (p *parser) readCoefficient(metabolite string, column int) error {
	row, err := p.metabolites.Find(p.Src, metabolite)
	if err != nil {
		return err
	}
	x, err := p.Coefficient()
	if !x.IsZero() {
		p.problem.Rows[row] = append(p.problem.Rows[row], rat.Entry{Index: column, Value: x})
	}
	return err
}

// readKind reads a key that early versions of COBRApy wrote.
func (p *parser) readKind() error {
	switch kind, err := p.String(); {
	case err != nil || kind == "continuous":
		return err
	case kind == "integer":
		return p.Src.Relax(kind)
	default:
		return p.Src.Errorf(`"variable_kind" is %s, and must be "continuous" or "integer"`, text.Quote(kind))
	}
}
