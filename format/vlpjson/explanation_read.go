package vlpjson

import (
	"math"
	"slices"
	"strconv"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// fields says how to read the members of an object.
type fields map[string]func() error

// into returns the reader of a member whose value is to be stored.
func into[T any](place *T, read func() (T, error)) func() error {
	return func() (err error) {
		*place, err = read()
		return err
	}
}

// object skips the members that it does not know, and the whole of a value that is no
// object: another program may use the same key. It reports whether it knew a member.
func (r *reader) object(known fields) (found bool, err error) {
	if r.Peek() != '{' {
		return false, r.Skip()
	}
	err = r.Record(func(key string) error {
		if known[key] == nil {
			return r.Skip()
		}
		found = true
		return known[key]()
	})
	return found, err
}

// objects reads a list with item, and skips any other value.
func objects[T any](r *reader, item func() (T, bool, error)) (items []T, err error) {
	if r.Peek() != '[' {
		return nil, r.Skip()
	}
	err = r.Array(func() error {
		x, found, err := item()
		if found {
			items = append(items, x)
		}
		return err
	})
	return items, err
}

// whole reads an integer from least on, and returns by how much it exceeds that.
func (r *reader) whole(least int64, what string) (int, error) {
	word, err := r.Scalar()
	if err != nil {
		return 0, err
	}
	n, err := strconv.ParseInt(word, 10, 32)
	if err != nil || n < least || n == math.MaxInt32 {
		return 0, r.src.Errorf("%s is not %s", text.Quote(word), what)
	}
	return int(n - least), nil
}

func (r *reader) index(of string) (int, error) { return r.whole(1, "the number of "+of) }

// indices reads numbers from 1, and counts them from 0.
func (r *reader) indices(of string) (list []int, err error) {
	what := "the number of " + of
	err = r.Array(func() error {
		i, err := r.whole(1, what)
		list = append(list, i)
		return err
	})
	return list, err
}

func (r *reader) variableList() ([]int, error) { return r.indices("a variable") }

func (r *resultReader) weight() (rat.Vec, error)     { return r.sizedVector(&r.objectives, 0) }
func (r *resultReader) weights() (rat.Matrix, error) { return r.matrix(&r.objectives, 0) }

func (r *resultReader) tradeOffs() *model.TradeOffs {
	if r.result.TradeOffs == nil {
		r.result.TradeOffs = new(model.TradeOffs)
	}
	return r.result.TradeOffs
}

func (r *resultReader) explanation(key string) error {
	switch key {
	case "weights":
		regions, err := objects(r.reader, r.region)
		if regions != nil {
			r.tradeOffs().Regions = regions
		}
		return err
	case "efficient_faces":
		faces, err := objects(r.reader, r.face)
		if faces != nil {
			r.tradeOffs().Faces = faces
		}
		return err
	case "conflict":
		c := new(model.Conflict)
		_, err := r.object(fields{
			"gap":         into(&c.Gap, r.number),
			"constraints": into(&c.Constraints, func() ([]model.Constraint, error) { return objects(r.reader, r.conflicting) }),
		})
		if c.Constraints != nil {
			r.result.Conflict = c
		}
		return err
	}
	better := new(model.Improvement)
	_, err := r.object(fields{
		"direction": into(&better.Direction, func() (rat.Vec, error) { return r.sizedVector(&r.variables, 0) }),
		"change":    into(&better.Change, r.weight),
	})
	if better.Direction != nil && better.Change != nil {
		r.result.Improvement = better
	}
	return err
}

// region also adds the vertex's alternative to the result, if it says whether there is one.
func (r *resultReader) region() (region model.WeightRegion, found bool, err error) {
	var unique string
	var variables []int
	var from, to rat.Vec
	found, err = r.object(fields{
		"interior": into(&region.Interior, r.weight), "corners": into(&region.Corners, r.weights), "lines": into(&region.Lines, r.weights),
		"unique": into(&unique, r.Scalar),
		"alternative": func() error {
			_, err := r.object(fields{"variables": into(&variables, r.variableList), "from": into(&from, r.vector), "to": into(&to, r.vector)})
			return err
		},
	})
	switch {
	case err != nil || !found:
	case region.Interior == nil || region.Corners == nil:
		err = r.src.Errorf(`the weights of a vertex need "interior" and "corners"`)
	case len(from) != len(variables) || len(to) != len(variables):
		err = r.src.Errorf(`"variables", "from" and "to" must be equally long`)
	case unique != strconv.FormatBool(len(variables) == 0) && (unique != "" || len(variables) > 0):
		err = r.src.Errorf(`"unique" must be false if there is an "alternative", and otherwise true`)
	case unique != "":
		var changes []model.Change
		for k, j := range variables {
			changes = append(changes, model.Change{Variable: j, From: from[k], To: to[k]})
		}
		t := r.tradeOffs()
		t.Alternatives = append(t.Alternatives, changes)
	}
	return region, found, err
}

func (r *resultReader) face() (f model.EfficientFace, found bool, err error) {
	found, err = r.object(fields{
		"vertices":  into(&f.Vertices, func() ([]int, error) { return r.indices("a vertex") }),
		"rays":      into(&f.Rays, func() ([]int, error) { return r.indices("a ray") }),
		"dimension": into(&f.Dimension, func() (int, error) { return r.whole(0, "a dimension") }),
		"weight":    into(&f.Weight, r.weight),
		"rate": func() error {
			f.Rate = new(rat.Rat)
			return into(f.Rate, r.number)()
		},
	})
	if err == nil && found && (f.Vertices == nil || f.Weight == nil) {
		err = r.src.Errorf(`an efficient face needs "vertices" and a "weight"`)
	}
	return f, found, err
}

func (r *resultReader) conflicting() (c model.Constraint, found bool, err error) {
	var relation string
	var variables []int
	var coefficients rat.Vec
	row, variable := -1, -1
	found, err = r.object(fields{
		"row":       into(&row, func() (int, error) { return r.index("a row") }),
		"variable":  into(&variable, func() (int, error) { return r.index("a variable") }),
		"variables": into(&variables, r.variableList), "coefficients": into(&coefficients, r.vector),
		"relation": into(&relation, r.String), "limit": into(&c.Limit, r.number), "multiplier": into(&c.Multiplier, r.number),
	})
	c.Index, c.IsBound, c.IsEquation = max(row, variable), row < 0, relation == "="
	switch {
	case err != nil || !found:
	case (row < 0) == (variable < 0):
		err = r.src.Errorf(`a constraint of a conflict needs either "row" or "variable"`)
	case len(variables) != len(coefficients):
		err = r.src.Errorf(`"variables" and "coefficients" must be equally long`)
	case relation != c.Relation():
		err = r.src.Errorf(`the "relation" %s does not fit the sign of the "multiplier"`, text.Quote(relation))
	default:
		for k, j := range variables {
			c.Terms = append(c.Terms, rat.Entry{Index: j, Value: coefficients[k]})
		}
	}
	return c, found, err
}

// checkExplanations returns the result, if its trade-offs fit its image.
func (r *resultReader) checkExplanations(result *model.Result) (*model.Result, error) {
	t, image := result.TradeOffs, result.Image
	if t == nil {
		return result, nil
	}
	if result.Status != model.Solved || image == nil || len(t.Regions) != len(image.Vertices) || t.Alternatives != nil && len(t.Alternatives) != len(t.Regions) {
		return nil, r.src.Errorf(`"weights" needs the status "solved", and an entry of one kind for each vertex`)
	}
	for k, f := range t.Faces {
		if slices.Max(f.Vertices) >= len(image.Vertices) || f.Rays != nil && slices.Max(f.Rays) >= len(image.Rays) {
			return nil, r.src.Errorf("efficient face %d has a vertex or a ray that the image lacks", k+1)
		}
	}
	return result, nil
}
