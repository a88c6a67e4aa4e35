package lp

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

func (p *parser) readObjectives() error {
	if section, _ := p.section(); section != "min" && section != "max" {
		return p.expected(`"Minimize" or "Maximize"`)
	}
	p.problem.Maximize = p.enterSection() == "max"
	const marker = "-objective"
	several := strings.EqualFold(p.token.text, "multi") && strings.EqualFold(p.lexer.rest[:min(len(marker), len(p.lexer.rest))], marker)
	if several {
		p.advance()
		p.advance()
		p.advance()
	}
	for {
		if err := p.readObjective(several); err != nil || !p.atLabel() {
			return err
		}
		if !several {
			return p.src.ErrorAt(p.token.line, `a second objective needs "multi-objectives" after the sense; constraints need "Subject To" before them`)
		}
	}
}

func (p *parser) atLabel() bool { return p.token.kind == name && p.peek().kind == colon }

// label reads "name:" if it is there, and otherwise makes up a name.
func (p *parser) label(prefix string, index int) string {
	if !p.atLabel() {
		return prefix + strconv.Itoa(index+1)
	}
	label := p.advance().text
	p.advance()
	return strings.Clone(label)
}

func (p *parser) readObjective(withAttributes bool) error {
	problem, line := &p.problem, p.token.line
	k := len(problem.Objectives)
	if k == format.MaxObjectives {
		return p.src.ErrorAt(line, "more objectives than the limit of %d", format.MaxObjectives)
	}
	problem.ObjectiveNames = append(problem.ObjectiveNames, p.label("obj", k))
	reversed := false
	for withAttributes && p.token.kind == name && p.peek().kind == equal {
		attribute := strings.ToLower(p.advance().text)
		if attribute != "priority" && attribute != "weight" && attribute != "abstol" && attribute != "reltol" {
			return p.src.Errorf("unknown attribute %s: the attributes are Priority, Weight, AbsTol and RelTol", text.Quote(attribute))
		}
		p.advance()
		value, err := p.value(p.literal)
		if err != nil {
			return err
		}
		reversed = reversed || attribute == "weight" && value.Value.Sign() < 0
		p.src.UnusedAttributes()
	}
	terms, constant, err := p.expression()
	if err != nil {
		return err
	}
	problem.Objectives, problem.Offset = append(problem.Objectives, terms), append(problem.Offset, constant)
	if reversed {
		p.src.Reverse(problem, k, line)
	}
	return nil
}

func (p *parser) literal(field string) (text.Bound, error) {
	x, err := p.src.Number(field)
	return text.Bound{Value: x}, err
}

// A limit is one side of a constraint or of a variable.
type limit struct {
	sides text.Sides // none if there is no limit
	value text.Bound
}

// leftLimit reads "value relation" if the statement starts so.
func (p *parser) leftLimit(parse func(string) (text.Bound, error)) (limit, error) {
	ahead, t := p.lexer, p.token
	for t.isSign() {
		t = ahead.next()
	}
	if !isValue(t) || !ahead.next().isRelation() {
		return limit{}, nil
	}
	value, err := p.value(parse)
	return limit{sidesOf(p.advance(), text.Lower, text.Upper), value}, err
}

// rightLimit reads "relation value", which may be absent after a left limit.
func (p *parser) rightLimit(left limit, parse func(string) (text.Bound, error)) (limit, error) {
	if !p.token.isRelation() {
		if left.sides == 0 {
			return limit{}, p.expected(`"+", "-", "<=", ">=" or "="`)
		}
		return limit{}, nil
	}
	sides := sidesOf(p.advance(), text.Upper, text.Lower)
	if sides&left.sides != 0 {
		return limit{}, p.src.Errorf("the two relations must both be <= or both be >=")
	}
	value, err := p.value(parse)
	return limit{sides, value}, err
}

func sidesOf(relation token, ifAtMost, ifAtLeast text.Sides) text.Sides {
	switch relation.kind {
	case atMost:
		return ifAtMost
	case atLeast:
		return ifAtLeast
	default:
		return text.Both
	}
}

func (p *parser) readConstraint() error {
	problem, line := &p.problem, p.token.line
	if len(problem.Rows) == format.MaxDimension {
		return p.src.ErrorAt(line, "more constraints than the limit of %d", format.MaxDimension)
	}
	if p.atLabel() {
		if first, ok := p.rowLines[p.token.text]; ok {
			return p.src.ErrorAt(line, "the constraint %s is repeated: line %d gives it first", text.Quote(p.token.text), first)
		}
		p.rowLines[p.token.text] = line
	}
	problem.RowNames = append(problem.RowNames, p.label("c", len(problem.Rows)))
	if p.atLabel() {
		return p.src.ErrorAt(line, "SOS constraints are not supported, and a constraint has one label")
	}
	left, err := p.leftLimit(p.src.Bound)
	if err != nil {
		return err
	}
	terms, constant, err := p.expression()
	if err != nil {
		return err
	}
	right, err := p.rightLimit(left, p.src.Bound)
	if err != nil {
		return err
	}
	var bounds rat.Interval
	for _, l := range [...]limit{left, right} {
		l.value.Value = l.value.Value.Sub(constant)
		err = cmp.Or(err, p.src.SetBound(&bounds, l.sides, l.value))
	}
	problem.Rows, problem.RowBounds = append(problem.Rows, terms), append(problem.RowBounds, bounds)
	return cmp.Or(err, p.endStatement())
}

// endStatement keeps "x >= 2 y" from being read as "x >= 2" and the start of
// another statement.
func (p *parser) endStatement() error {
	if p.token.first || p.atLabel() {
		return nil
	}
	return p.expected("the end of the line after the right-hand side, which must be one number")
}

func (p *parser) readBound() error {
	left, err := p.leftLimit(p.src.VariableBound)
	if err != nil {
		return err
	}
	known := len(p.columns)
	j, err := p.variable()
	if err != nil {
		return err
	}
	if j == known {
		p.src.WarnOnce("%s has a bound, but occurs in no objective or constraint: is it misspelt?", text.Quote(p.problem.ColumnNames[j]))
	}
	if left.sides == 0 && strings.EqualFold(p.token.text, "free") {
		p.advance()
		return cmp.Or(p.setBound(j, limit{text.Lower, text.Bound{Infinity: -1}}), p.setBound(j, limit{text.Upper, text.Bound{Infinity: 1}}))
	}
	if left.sides == 0 && !p.token.isRelation() {
		return p.expected(`"<=", ">=", "=" or "free"`)
	}
	right, err := p.rightLimit(left, p.src.VariableBound)
	if err != nil {
		return err
	}
	return cmp.Or(p.setBound(j, left), p.setBound(j, right), p.endStatement())
}

func (p *parser) setBound(j int, l limit) error {
	return p.src.SetOnce(&p.problem.ColumnBounds[j], &p.columns[j].given, p.problem.ColumnNames[j], l.sides, l.value)
}
