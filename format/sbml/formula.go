package sbml

// Formulas in MathML, and the values that they give to quantities. A formula is
// evaluated only if the problem needs its value, so the rest of a model may use any
// mathematics. Evaluation is exact, and what has no fixed rational value is refused.

import (
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/format/internal/assemble"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// Functions that call each other can make a short file demand any amount of work.
const (
	maxDepth   = 2_000     // of a formula, with the formulas that it uses
	spareSteps = 1_000_000 // of evaluation, beyond one for each byte of the file
)

// A formula is an element of MathML.
type formula struct {
	element
	words []string // its text, split at <sep/>; there is at least one
	parts []*formula
}

// readMath returns the formula in the <math> of an element, or nil.
func (p *parser) readMath(e element) (f *formula, err error) {
	err = p.children(e, readers{"math": func(e element) error {
		math, err := p.readFormula(e, 0)
		if err == nil && (f != nil || len(math.parts) > 1) {
			return p.src.ErrorAt(e.line, "expected one formula, found several")
		}
		if len(math.parts) == 1 {
			f = math.parts[0]
		}
		return err
	}})
	return f, err
}

func (p *parser) readFormula(e element, depth int) (*formula, error) {
	f := &formula{element: e}
	if depth > maxDepth {
		return f, p.src.Errorf("nested deeper than the limit of %d", maxDepth)
	}
	var word []byte
	endWord := func() { f.words, word = append(f.words, text.Trim(string(word))), nil }
	err := p.content(func(e element) error {
		switch e.name {
		case "sep":
			endWord()
			return p.skip()
		case "annotation", "annotation-xml":
			return p.skip()
		}
		part, err := p.readFormula(e, depth+1)
		if part.name == "semantics" && len(part.parts) == 1 {
			part = part.parts[0]
		}
		f.parts = append(f.parts, part)
		return err
	}, func(chars []byte) { word = append(word, chars...) })
	endWord()
	return f, err
}

// attribute returns an attribute of MathML, or "".
func (f *formula) attribute(name string) string {
	for _, a := range f.attrs {
		if a.Name.Local == name {
			return text.Trim(a.Value)
		}
	}
	return ""
}

type evaluator struct {
	src *assemble.Source
	*document
	depth, stepsLeft int
}

func newEvaluator(src *assemble.Source, d *document) evaluator {
	return evaluator{src: src, document: d, stepsLeft: spareSteps + len(src.All())}
}

// quantity looks up an identifier that is used on the current line.
func (v *evaluator) quantity(id string) (*quantity, error) {
	k, err := v.quantityNames.Find(v.src, id)
	if err != nil {
		return nil, err
	}
	return v.quantities[k], nil
}

// applyChanges hands each rule, assignment and event to its quantity.
func (v *evaluator) applyChanges() error {
	for i, c := range v.changes {
		if v.src.Line = c.line; !v.quantityNames.Has(c.id) {
			if v.reactionNames.Has(c.id) {
				return v.src.Errorf("<%s> is not supported on the flux of a reaction, here %s", c.element, text.Quote(c.id))
			}
			if v.speciesNames.Has(c.id) || c.element == algebraicRule { // flux balance knows no amounts
				continue
			}
		}
		switch q, err := v.quantity(c.id); {
		case err != nil:
			return err
		case c.element == algebraicRule && q.constant:
		case c.formula == nil:
			q.unfixed = &v.changes[i]
		case q.formula != nil:
			return v.src.Errorf("%s is assigned twice: line %d gives its first formula", text.Quote(c.id), q.formula.line)
		default:
			q.formula = c.formula
		}
	}
	return nil
}

func (v *evaluator) valueOf(q *quantity) (x number, err error) {
	switch v.src.Line = q.line; {
	case q.evaluated:
		return q.value, nil
	case q.unfixed != nil:
		return x, v.src.ErrorAt(q.unfixed.line, "<%s> lets %s vary, which is not supported for a bound or a coefficient", q.unfixed.element, text.Quote(q.id))
	case q.evaluating:
		return x, v.src.ErrorAt(q.formula.line, "the formula for %s depends on itself", text.Quote(q.id))
	case q.formula != nil:
		q.evaluating = true
		x, err = v.evaluate(q.formula, nil)
	case q.written == "" && q.id == "":
		return x, v.src.Errorf("this element has no %s", q.attribute)
	case q.written == "":
		return x, v.src.Errorf("%s has no %s", text.Quote(q.id), q.attribute)
	default:
		x, err = v.src.Bound(q.written)
	}
	q.value, q.evaluated = x, true
	return x, err
}

func (v *evaluator) finiteValueOf(q *quantity) (rat.Rat, error) {
	x, err := v.valueOf(q)
	if err == nil && x.Infinity != 0 {
		err = v.src.ErrorAt(q.line, "this value is infinite, which only a bound can be")
	}
	return x.Value, err
}

// A scope holds the arguments of the function that is being evaluated.
type scope map[string]number

func (v *evaluator) evaluate(f *formula, arguments scope) (x number, err error) {
	v.src.Line = f.line
	v.stepsLeft -= 1 + len(f.words[0])
	if v.depth++; v.depth > maxDepth || v.stepsLeft < 0 {
		return x, v.src.Errorf("the formulas nest too deeply, or take too many steps")
	}
	defer func() { v.depth-- }()
	if err := v.src.Step(); err != nil {
		return x, err
	}
	switch f.name {
	case "cn":
		return v.literal(f)
	case "ci":
		return v.identifier(f.words[0], arguments)
	case "infinity":
		return number{Infinity: 1}, nil
	case "true", "false":
		return truth(f.name == "true"), nil
	case "piecewise":
		return v.piecewise(f, arguments)
	case "apply":
		if len(f.parts) > 0 {
			return v.apply(f.parts[0], f.parts[1:], arguments)
		}
	}
	return x, v.unsupported(f)
}

func (v *evaluator) unsupported(f *formula) error {
	name := f.name
	if url := f.attribute("definitionURL"); name == "csymbol" {
		name = url[strings.LastIndexByte(url, '/')+1:]
	}
	return v.src.ErrorAt(f.line, "%s is not supported in a formula for a bound or a coefficient", text.Quote(name))
}

func (v *evaluator) literal(f *formula) (number, error) {
	kind := f.attribute("type")
	separator, inTwoParts := map[string]string{"e-notation": "e", "rational": "/"}[kind]
	switch base := f.attribute("base"); {
	case base != "" && base != "10":
		return number{}, v.src.Errorf("numbers in base %s are not supported", text.Quote(base))
	case inTwoParts && len(f.words) == 2, slices.Contains([]string{"", "real", "integer", "double"}, kind) && len(f.words) == 1:
		word := strings.Join(f.words, separator)
		v.stepsLeft -= len(word) - len(f.words[0])
		return v.src.Bound(word)
	}
	return number{}, v.src.Errorf("a <cn> of type %s in %d parts is not supported", text.Quote(kind), len(f.words))
}

func (v *evaluator) identifier(id string, arguments scope) (number, error) {
	if x, ok := arguments[id]; ok {
		return x, nil
	}
	for _, names := range []*assemble.Names{&v.speciesNames, &v.reactionNames} {
		if names.Has(id) && !v.quantityNames.Has(id) {
			return number{}, v.src.Errorf("a bound or a coefficient that depends on the %s %s is not supported", names.Kind, text.Quote(id))
		}
	}
	q, err := v.quantity(id)
	if err != nil {
		return number{}, err
	}
	return v.valueOf(q)
}

func (v *evaluator) piecewise(f *formula, arguments scope) (number, error) {
	for k, piece := range f.parts {
		switch {
		case piece.name == "otherwise" && len(piece.parts) == 1 && k == len(f.parts)-1:
			return v.evaluate(piece.parts[0], arguments)
		case piece.name != "piece" || len(piece.parts) != 2:
			return number{}, v.src.ErrorAt(piece.line, "expected a <piece> with a value and a condition, or a last <otherwise> with a value")
		}
		condition, err := v.evaluate(piece.parts[1], arguments)
		if err != nil {
			return number{}, err
		}
		if sign(condition) != 0 {
			return v.evaluate(piece.parts[0], arguments)
		}
	}
	return number{}, v.src.ErrorAt(f.line, "no condition of this <piecewise> holds, so it has no value")
}

func (v *evaluator) apply(head *formula, operands []*formula, arguments scope) (x number, err error) {
	op, known := operators[head.name]
	if !known && head.name != "ci" {
		return x, v.unsupported(head)
	}
	values := make([]number, len(operands))
	for k, operand := range operands {
		if values[k], err = v.evaluate(operand, arguments); err != nil {
			return x, err
		}
	}
	if v.src.Line = head.line; !known {
		return v.call(head.words[0], values)
	}
	if x, err = op.apply(values); err != nil {
		return x, v.src.Errorf("<%s> %w", head.name, err)
	}
	return x, nil
}

func (v *evaluator) call(function string, values []number) (number, error) {
	k, err := v.functionNames.Find(v.src, function)
	if err != nil {
		return number{}, err
	}
	lambda, arguments := v.functions[k], scope{}
	if lambda == nil || lambda.name != "lambda" || len(lambda.parts) != len(values)+1 {
		return number{}, v.src.Errorf("the function %s is not a <lambda> with %d arguments", text.Quote(function), len(values))
	}
	for i, x := range values {
		bound := lambda.parts[i]
		if bound.name != "bvar" || len(bound.parts) != 1 {
			return number{}, v.src.ErrorAt(bound.line, "expected a <bvar> with one <ci>")
		}
		arguments[bound.parts[0].words[0]] = x
	}
	return v.evaluate(lambda.parts[len(values)], arguments)
}
