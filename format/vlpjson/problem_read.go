package vlpjson

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/jsonscan"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ReadProblem reads a problem. An unknown or repeated key is an error, and a
// variable or constraint without bounds is free.
func ReadProblem(r io.Reader, o format.Options) (*model.Problem, error) {
	in, err := open(r, o)
	if err != nil {
		return nil, err
	}
	in.parse = in.src.Coefficient
	p := problemReader{reader: in}

	// Later parts refer to earlier ones, whatever their order in the file.
	keys := slices.Concat([]string{"name", "sense", "variables", "objectives", "P", "constraints"}, systemKeys(), []string{"bounds", "cone", "duality_parameter"})
	parts := []func() error{p.name, p.sense, p.variables, p.objectives, p.objectives, p.constraints}
	for _, key := range systemKeys() {
		parts = append(parts, func() error { return p.systems.read(p.reader, strings.ToLower(key), &p.columns) })
	}
	parts = append(parts, p.bounds, p.cone, p.dualityParameter)
	starts := map[string]jsonscan.Scanner{}
	err = p.document(func(key string) error {
		if !slices.ContainsFunc(keys, func(known string) bool { return strings.EqualFold(key, known) }) {
			return p.unknownKey(key, keys...)
		}
		if p.Null() {
			return nil
		}
		starts[key] = *p.Scanner
		return p.Skip()
	})
	if err != nil {
		return nil, err
	}
	for i, key := range keys {
		if start, ok := starts[strings.ToLower(key)]; ok {
			*p.Scanner = start
			if err := parts[i](); err != nil {
				return nil, err
			}
		} else if key == "P" && p.problem.Objectives == nil {
			return nil, p.src.ErrorAt(0, `the problem has no "objectives"`)
		}
	}
	return p.finish()
}

// finish adds the rows of the whole matrices to the constraints.
func (p *problemReader) finish() (*model.Problem, error) {
	problem := p.problem
	for _, s := range p.systems {
		if err := s.check(p.src); err != nil {
			return nil, err
		}
		p.rows = append(p.rows, s.elements()...)
	}
	problem.RowNames = names(p.rows, "r")
	for _, e := range p.rows {
		problem.Rows, problem.RowBounds = append(problem.Rows, e.coefficients), append(problem.RowBounds, e.bounds)
	}
	if problem.ColumnBounds == nil {
		problem.ColumnBounds = make([]rat.Interval, p.columns.n)
		if p.systems[0].line+p.systems[1].line != 0 {
			p.src.WarnAt(0, `there are no "bounds", so the variables are free, unlike those of SciPy's linprog: say [0, null] or [null, null]`)
		}
	}
	return &problem, nil
}

type problemReader struct {
	*reader
	problem     model.Problem
	columns     width
	columnIndex map[string]int // nil if the variables have no names
	rows        []element
	systems     systems
	senses      []model.Sense // nil unless "sense" is a list
	senseLine   int
}

// An element is a variable, an objective or a constraint.
type element struct {
	name         string
	line         int
	coefficients rat.Sparse
	offset       rat.Rat
	sense        model.Sense // or "" for that of the problem
	bounds       rat.Interval
	sides        text.Sides // the ends given so far
}

func (p *problemReader) unknownKey(key string, known ...string) error {
	return p.src.Errorf("unknown key %s: the keys here are %s", text.Quote(key), strings.Join(known, ", "))
}

func (p *problemReader) name() error {
	name, err := p.String()
	p.problem.Name = strings.Clone(name)
	return err
}

func (p *problemReader) variables() error {
	if p.Peek() != '[' {
		word, err := p.Scalar()
		if err != nil {
			return p.Expected("a list of variables, or their number")
		}
		n, err := p.src.Count(word, "variables", format.MaxDimension)
		p.columns, p.problem.ColumnBounds = width{true, n}, make([]rat.Interval, n)
		return err
	}
	list, err := p.elements("variables", format.MaxDimension, "name", "lower", "upper", "equals")
	if err != nil {
		return err
	}
	p.columns, p.problem.ColumnNames = width{true, len(list)}, names(list, "x")
	for _, e := range list {
		p.problem.ColumnBounds = append(p.problem.ColumnBounds, e.bounds)
	}
	if p.problem.ColumnNames != nil {
		p.columnIndex = make(map[string]int, len(list))
	}
	for j, name := range p.problem.ColumnNames {
		if first, ok := p.columnIndex[name]; ok {
			return p.src.ErrorAt(list[j].line, "variables %d and %d are both named %s", first+1, j+1, text.Quote(name))
		}
		p.columnIndex[name] = j
	}
	return nil
}

func (p *problemReader) objectives() error {
	if p.problem.Objectives != nil {
		return p.src.Errorf(`"P" cannot stand beside "objectives"`)
	}
	list, err := p.elements("objectives", format.MaxObjectives, "name", "coefficients", "offset", "sense")
	if err != nil {
		return err
	}
	if len(list) == 0 {
		return p.src.Errorf("the problem has no objective")
	}
	p.problem.ObjectiveNames = names(list, "y")
	for _, e := range list {
		p.problem.Objectives, p.problem.Offset = append(p.problem.Objectives, e.coefficients), append(p.problem.Offset, e.offset)
	}
	if p.problem.Offset.IsZero() {
		p.problem.Offset = nil
	}
	return p.setSenses(list)
}

func (p *problemReader) constraints() (err error) {
	p.rows, err = p.elements("constraints", format.MaxDimension, "name", "coefficients", "lower", "upper", "equals")
	return err
}

// names returns nil if no element has a name, and otherwise numbers the nameless.
func names(list []element, prefix string) []string {
	if !slices.ContainsFunc(list, func(e element) bool { return e.name != "" }) {
		return nil
	}
	all := make([]string, len(list))
	for i, e := range list {
		if all[i] = strings.Clone(e.name); e.name == "" {
			all[i] = prefix + strconv.Itoa(i+1)
		}
	}
	return all
}

// elements reads a list of objects with the given keys. A variable may be just
// its name, and an objective just its dense coefficients.
func (p *problemReader) elements(things string, limit int, keys ...string) ([]element, error) {
	var list []element
	err := p.Array(func() (err error) {
		if len(list) == limit {
			return p.src.Errorf("more %s than the limit of %d", things, limit)
		}
		e := element{line: p.src.Line}
		switch opener := p.Peek(); {
		case opener == '"' && things == "variables":
			e.name, err = p.String()
		case opener == '[' && things == "objectives":
			e.coefficients, err = p.coefficients()
		default:
			err = p.element(&e, keys)
		}
		list = append(list, e)
		return err
	})
	return list, err
}

func (p *problemReader) element(e *element, keys []string) error {
	complete := !slices.Contains(keys, "coefficients")
	err := p.Record(func(key string) (err error) {
		if !slices.Contains(keys, key) {
			return p.unknownKey(key, keys...)
		}
		switch key {
		case "name":
			e.name, err = p.String()
		case "coefficients":
			e.coefficients, err = p.coefficients()
			complete = true
		case "offset":
			e.offset, err = p.number()
		case "sense":
			if !p.Null() {
				e.sense, err = p.oneSense()
			}
		case "lower":
			err = p.bound(e, text.Lower)
		case "upper":
			err = p.bound(e, text.Upper)
		case "equals":
			err = p.bound(e, text.Both)
		}
		return err
	})
	if err == nil && !complete {
		return p.src.ErrorAt(e.line, `the key "coefficients" is missing`)
	}
	return err
}

func (p *problemReader) bound(e *element, sides text.Sides) error {
	if p.Null() {
		return nil
	}
	if e.sides&sides != 0 {
		return p.src.Errorf(`"equals" cannot stand beside "lower" or "upper"`)
	}
	e.sides |= sides
	word, err := p.Scalar()
	if err != nil {
		return err
	}
	return p.src.ReadBound(&e.bounds, sides, word)
}

func (p *problemReader) coefficients() (rat.Sparse, error) {
	if p.Peek() != '{' {
		dense, err := p.sizedVector(&p.columns, 0)
		return dense.Sparse(), err
	}
	var row rat.Sparse
	err := p.Object(func(key string) error {
		j, errKey := p.column(key)
		value, errValue := p.number()
		if !value.IsZero() {
			row = append(row, rat.Entry{Index: j, Value: value})
		}
		return cmp.Or(errKey, errValue)
	})
	slices.SortFunc(row, func(a, b rat.Entry) int { return cmp.Compare(a.Index, b.Index) })
	return row, err
}

// column resolves the key of a sparse entry. A number has one spelling only, so
// distinct keys are distinct variables.
func (p *problemReader) column(key string) (int, error) {
	if j, ok := p.columnIndex[key]; ok {
		return j, nil
	}
	if !p.columns.known {
		return 0, p.src.Errorf(`sparse coefficients need the key "variables"`)
	}
	if n, err := strconv.Atoi(key); p.columnIndex == nil && err == nil && strconv.Itoa(n) == key {
		return p.src.Index(key, "variable", p.columns.n)
	}
	return 0, p.src.Errorf(`the variable %s is not declared in "variables"`, text.Quote(key))
}

func (p *problemReader) cone() error {
	cone := &p.problem.Cone
	if cone.Kind != model.ConeOrthant {
		return p.src.Errorf(`"cone" cannot stand beside objectives of different senses, which are a cone already`)
	}
	err := p.Record(func(key string) (err error) {
		switch {
		case key != "generators" && key != "inequalities":
			return p.unknownKey(key, "generators", "inequalities")
		case cone.Kind != model.ConeOrthant:
			return p.src.Errorf(`the cone takes "generators" or "inequalities", not both`)
		case key == "generators":
			cone.Kind = model.ConeGenerators
		default:
			cone.Kind = model.ConeInequalities
		}
		cone.Vectors, err = p.matrix(&width{true, len(p.problem.Objectives)}, 0)
		return err
	})
	if err == nil && cone.Kind == model.ConeOrthant {
		return p.src.Errorf(`the cone needs "generators" or "inequalities": leave it out for the orthant`)
	}
	return err
}

func (p *problemReader) dualityParameter() (err error) {
	p.problem.DualityParameter, err = p.sizedVector(&width{true, len(p.problem.Objectives)}, 0)
	return err
}
