package sbml

// From a document to the problem of flux balance: S·v = 0, with bounds on the fluxes v.

import (
	"slices"
	"strconv"

	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

type builder struct {
	evaluator
	problem model.Problem
	columns map[string]int // of the parameters that are variables
}

func build(src *assemble.Source, d *document) (*model.Problem, error) {
	b := builder{evaluator: newEvaluator(src, d), columns: map[string]int{}}
	b.problem.Name = d.name
	for _, step := range []func() error{b.applyChanges, b.addVariables, b.boundFluxes, b.addBalances, b.addUserConstraints, b.addObjectives} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &b.problem, nil
}

// addVariables adds the reactions, and then the parameters that constraints use as variables.
func (b *builder) addVariables() error {
	names := slices.Clip(b.reactionNames.List)
	for _, c := range b.constraints {
		for _, t := range c.terms {
			if _, added := b.columns[t.variable]; added || b.reactionNames.Has(t.variable) {
				continue
			}
			if b.src.Line = t.line; !b.quantityNames.Has(t.variable) {
				return b.src.Errorf("the variable %s is neither a reaction nor a parameter", text.Quote(t.variable))
			}
			switch q, err := b.quantity(t.variable); {
			case err != nil:
				return err
			case q.constant:
				return b.src.Errorf("the parameter %s is constant, so it cannot be a variable", text.Quote(q.id))
			case q.formula != nil || q.unfixed != nil:
				return b.src.Errorf("a variable that a rule, an assignment or an event sets is not supported: %s is one", text.Quote(q.id))
			default:
				q.unfixed = &change{reference: reference{q.id, t.line}, element: "fbc:userDefinedConstraintComponent"}
			}
			b.columns[t.variable], names = len(names), append(names, t.variable)
		}
	}
	b.problem.ColumnNames, b.problem.ColumnBounds = names, make([]rat.Interval, len(names))
	return nil
}

// narrow intersects an interval with the bound that a quantity gives on the current line.
func (b *builder) narrow(in *rat.Interval, sides text.Sides, q *quantity) error {
	line := b.src.Line
	x, err := b.valueOf(q)
	if err != nil {
		return err
	}
	var bound rat.Interval
	b.src.Line = line
	err = b.src.SetBound(&bound, sides, x)
	*in = assemble.Intersect(*in, bound)
	return err
}

// narrowBy is narrow for the identifier of a parameter.
func (b *builder) narrowBy(in *rat.Interval, sides text.Sides, id string) error {
	q, err := b.quantity(id)
	if err != nil {
		return err
	}
	return b.narrow(in, sides, q)
}

// applyFluxBounds returns the sides of each reaction that they bound.
func (b *builder) applyFluxBounds() ([]text.Sides, error) {
	given := make([]text.Sides, len(b.reactions))
	operations := map[string]text.Sides{"greaterEqual": text.Lower, "lessEqual": text.Upper, "equal": text.Both}
	for _, bound := range b.fluxBounds {
		b.src.Line = bound.value.line
		sides, ok := operations[bound.operation]
		if !ok {
			return nil, b.src.Errorf("the operation %s is not supported: a bound is greaterEqual, lessEqual or equal", text.Quote(bound.operation))
		}
		j, err := b.reactionNames.Find(b.src, bound.reaction)
		if err == nil {
			err = b.narrow(&b.problem.ColumnBounds[j], sides, bound.value)
		}
		if err != nil {
			return nil, err
		}
		given[j] |= sides
	}
	return given, nil
}

func (b *builder) boundFluxes() error {
	given, err := b.applyFluxBounds()
	if err != nil {
		return err
	}
	for j, r := range b.reactions {
		in, name := &b.problem.ColumnBounds[j], b.reactionNames.List[j]
		for _, end := range []struct {
			side      text.Sides
			parameter string
			legacy    *quantity
		}{{text.Lower, r.lower, r.legacyLower}, {text.Upper, r.upper, r.legacyUpper}} {
			switch b.src.Line = r.line; {
			case end.parameter != "":
				err = b.narrowBy(in, end.side, end.parameter)
			case given[j]&end.side != 0:
			case end.legacy != nil:
				err = b.narrow(in, end.side, end.legacy)
			default:
				if end.side == text.Lower && !r.reversible {
					in.HasLo = true
				}
				b.src.WarnOnce("the reaction %s lacks a flux bound: a missing bound is infinite, or 0 below an irreversible reaction; COBRApy takes -1000 and 1000", text.Quote(name))
			}
			if err != nil {
				return err
			}
		}
		if !r.reversible && (!in.HasLo || in.Lo.Sign() < 0) {
			b.src.WarnOnce("the reaction %s is irreversible, but has a negative lower bound: the bounds count, as in COBRApy", text.Quote(name))
		}
	}
	return nil
}

func (b *builder) addRow(name string, terms rat.Sparse, bounds rat.Interval) {
	p := &b.problem
	p.RowNames, p.Rows, p.RowBounds = append(p.RowNames, name), append(p.Rows, assemble.Sum(terms)), append(p.RowBounds, bounds)
}

func (b *builder) addBalances() error {
	rows := make([]rat.Sparse, len(b.onBoundary))
	for j, r := range b.reactions {
		for _, part := range r.participants {
			b.src.Line = part.stoichiometry.line
			i, err := b.speciesNames.Find(b.src, part.species)
			if err != nil {
				return err
			}
			if b.onBoundary[i] {
				continue
			}
			x, err := b.finiteValueOf(part.stoichiometry)
			if err != nil {
				return err
			}
			if part.consumed {
				x = x.Neg()
			}
			rows[i] = append(rows[i], rat.Entry{Index: j, Value: x})
		}
	}
	for i, row := range rows {
		if !b.onBoundary[i] {
			b.addRow(b.speciesNames.List[i], row, rat.Exactly(rat.Rat{}))
		}
	}
	return nil
}

func (b *builder) addUserConstraints() error {
	for k, c := range b.constraints {
		var bounds rat.Interval
		b.src.Line = c.line
		if err := b.narrowBy(&bounds, text.Lower, c.lower); err != nil {
			return err
		}
		if err := b.narrowBy(&bounds, text.Upper, c.upper); err != nil {
			return err
		}
		terms, err := b.resolve(c.terms, true)
		if err != nil {
			return err
		}
		if c.id == "" {
			c.id = "constraint[" + strconv.Itoa(k+1) + "]" // no identifier has brackets
		}
		b.addRow(c.id, terms, bounds)
	}
	return nil
}

// resolve looks up the terms of a constraint or an objective. A constraint names its
// coefficients, but the first implementations of fbc 3 wrote numbers there too.
func (b *builder) resolve(terms []term, inConstraint bool) (rat.Sparse, error) {
	entries := make(rat.Sparse, len(terms))
	for k, t := range terms {
		b.src.Line = t.line
		var err error
		if column, ok := b.columns[t.variable]; ok && inConstraint {
			entries[k].Index = column
		} else if entries[k].Index, err = b.reactionNames.Find(b.src, t.variable); err != nil {
			return nil, err
		}
		q := &quantity{reference: reference{line: t.line}, written: t.coefficient}
		if _, notNumber := text.ParseNumber(t.coefficient); inConstraint && notNumber != nil {
			if q, err = b.quantity(t.coefficient); err != nil {
				return nil, err
			}
		}
		if entries[k].Value, err = b.finiteValueOf(q); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

func (b *builder) addObjectives() (err error) {
	if len(b.objectives) == 0 {
		return b.addLegacyObjective()
	}
	p, active := &b.problem, 0
	if b.src.Line = b.active.line; b.active.id != "" {
		if active, err = b.objectiveNames.Find(b.src, b.active.id); err != nil {
			return err
		}
	}
	p.ObjectiveNames = b.objectiveNames.List
	var senses []model.Sense
	for _, o := range b.objectives {
		terms, err := b.resolve(o.terms, false)
		if err != nil {
			return err
		}
		p.Objectives, senses = append(p.Objectives, assemble.Sum(terms)), append(senses, o.sense)
	}
	if b.src.Line = b.active.line; len(b.objectives) > 1 {
		b.src.WarnOnce("all %d objectives are read, and not only the active one, %s", len(b.objectives), text.Quote(p.ObjectiveNames[active]))
	}
	return p.SetSenses(senses...)
}

func (b *builder) addLegacyObjective() error {
	var terms rat.Sparse
	for j, r := range b.reactions {
		if r.legacyObjective != nil {
			x, err := b.finiteValueOf(r.legacyObjective)
			if err != nil {
				return err
			}
			terms = append(terms, rat.Entry{Index: j, Value: x})
		}
	}
	assemble.SetFluxObjective(b.src, &b.problem, terms)
	return nil
}
