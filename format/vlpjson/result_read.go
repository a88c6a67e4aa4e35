package vlpjson

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// ReadResult reads what [WriteResult] writes. It checks the lengths of the
// vectors, and keeps their order and scale. A list that is left out is nil, and
// unknown keys are skipped, because later versions may add some. An infeasible result
// with a "dimension" and no names for its objectives gets y1, y2, ….
//
// A result with Orbits or Counts may have no Image. Only the status says that a set is empty.
func ReadResult(r io.Reader, o format.Options) (*model.Result, error) {
	in, err := open(r, o)
	if err != nil {
		return nil, err
	}
	rr := resultReader{reader: in}
	if err := rr.document(rr.member); err != nil {
		return nil, err
	}
	if err := rr.settleCounts(); err != nil {
		return nil, err
	}
	result, dim := rr.result, rr.dim()
	switch hasImage := result.Image != nil; {
	case result.Status == "":
		return nil, rr.src.Errorf(`the result has no "status"`)
	case hasImage && (result.Status == model.Infeasible || result.Status == model.Stopped):
		return nil, rr.src.Errorf(`a result with the status %q cannot have an "image"`, result.Status)
	case !hasImage && result.Counts == nil && result.Status != model.Infeasible && result.Status != model.Stopped:
		return nil, rr.src.Errorf(`a result with the status %q needs an "image"`, result.Status)
	case (result.Approximation != nil) != (result.Status == model.Approximate):
		return nil, rr.src.Errorf(`"approximation" and the status %q go together`, model.Approximate)
	case dim > 0 && result.Names != nil && result.Names.Objectives != nil && len(result.Names.Objectives) != dim:
		return nil, rr.src.Errorf(`"names" has %d objectives, and the image has %d`, len(result.Names.Objectives), dim)
	}
	settleCoordinates(&result, dim)
	return rr.checkExplanations(&result)
}

// ReadSolution reads an object with "points" and "directions", or the one that a
// result has under "solution".
func ReadSolution(r io.Reader, o format.Options) (*model.Solution, error) {
	in, err := open(r, o)
	if err != nil {
		return nil, err
	}
	rr := resultReader{reader: in}
	err = rr.document(func(key string) error {
		if key == "solution" {
			return rr.member(key)
		}
		return rr.solutionMember(key)
	})
	if err != nil {
		return nil, err
	}
	if rr.result.Solution == nil {
		return nil, rr.src.ErrorAt(0, `there is no solution: expected "points" and "directions", or a result written with --solution`)
	}
	return rr.result.Solution, nil
}

type resultReader struct {
	*reader
	result                model.Result
	objectives, variables width
	badSummary            error // why "counts" or "orbits" was skipped
}

// dim returns the number of coordinates that the image or the orbits show, or 0.
func (r *resultReader) dim() int {
	if r.result.Image == nil && r.result.Orbits == nil {
		return 0
	}
	return r.objectives.n
}

func (r *resultReader) member(key string) (err error) {
	if r.Null() {
		return nil
	}
	switch key {
	case "status":
		err = r.status()
	case "image":
		r.result.Image, err = r.polyhedron()
	case "counts", "orbits":
		err = r.summary(key)
	case "approximation":
		err = r.approximation()
	case "infeasibility":
		err = r.infeasibility()
	case "weights", "efficient_faces", "conflict", "improvement":
		err = r.explanation(key)
	case "partial":
		p := &model.Partial{}
		r.result.Partial = p
		_, err = r.imageLists(map[string]*rat.Matrix{"points": &p.Points, "directions": &p.Directions, "inequalities": &p.Inequalities})
	case "solution":
		err = r.Record(r.solutionMember)
	case "names":
		err = r.names()
	case "senses":
		err = r.optional(func() error {
			senses, err := r.senseList()
			r.result.Senses = new(model.Senses(senses))
			return err
		}, func() { r.result.Senses = nil })
	case "dimension":
		err = r.optional(func() error {
			word, err := r.Scalar()
			if err == nil {
				r.result.Dim, err = r.src.Count(word, "objectives", format.MaxObjectives)
			}
			return err
		}, func() { r.result.Dim = 0 })
	default:
		err = r.Skip()
	}
	return err
}

// optional reads a value, or undoes that and skips it: another program may use its key
// for something else.
func (r *resultReader) optional(read func() error, undo func()) error {
	start := *r.Scanner
	if read() == nil {
		return nil
	}
	undo()
	*r.Scanner = start
	return r.Skip()
}

// settleCoordinates drops senses and a dimension that do not belong to the result. Where
// only the dimension shows the coordinates, they get their default names.
func settleCoordinates(r *model.Result, dim int) {
	switch {
	case r.Status != model.Infeasible:
		r.Dim = 0
	case r.Names != nil && r.Names.Objectives != nil:
		r.Dim = len(r.Names.Objectives)
	case r.Dim > 0:
		r.Names = cmp.Or(r.Names, new(model.Names))
		for k := range r.Dim {
			r.Names.Objectives = append(r.Names.Objectives, "y"+strconv.Itoa(k+1))
		}
	}
	if n := len(r.Senses.List()); n == 0 || dim > 0 && n != dim || r.Dim > 0 && n != r.Dim {
		r.Senses = nil
	}
}

func (r *resultReader) status() error {
	word, err := r.String()
	if err != nil {
		return err
	}
	for _, status := range [...]model.Status{model.Solved, model.Infeasible, model.NoSolution, model.Approximate, model.Stopped} {
		if strings.EqualFold(word, string(status)) {
			r.result.Status = status
			return nil
		}
	}
	return r.src.Errorf("unknown status %s", text.Quote(word))
}

func (r *resultReader) names() error {
	if r.Peek() != '{' {
		return r.Skip() // another program's key
	}
	n := &model.Names{}
	r.result.Names = n
	lists := map[string]*[]string{"objectives": &n.Objectives, "variables": &n.Variables, "constraints": &n.Constraints, "negated": &n.Negated}
	return r.Record(func(key string) (err error) {
		if lists[key] == nil {
			return r.Skip()
		}
		*lists[key], err = r.strings()
		return err
	})
}

// imageLists reads an object whose lists lie in the space of the objectives, and
// counts their vectors.
func (r *resultReader) imageLists(lists map[string]*rat.Matrix) (count int, err error) {
	err = r.Record(func(key string) (err error) {
		list, extra := lists[key], 0
		if list == nil {
			return r.Skip()
		}
		if key == "inequalities" || key == "equations" {
			extra = 1
		}
		*list, err = r.matrix(&r.objectives, extra)
		count += len(*list)
		return err
	})
	return count, err
}

func (r *resultReader) polyhedron() (*model.Polyhedron, error) {
	p := &model.Polyhedron{}
	count, err := r.imageLists(map[string]*rat.Matrix{
		"vertices": &p.Vertices, "rays": &p.Rays, "lines": &p.Lines, "inequalities": &p.Inequalities, "equations": &p.Equations,
	})
	if p.Dim = r.objectives.n; err == nil && (count == 0 || p.Dim == 0) {
		err = r.src.Errorf("the polyhedron lists no coordinates")
	}
	return p, err
}

func (r *resultReader) approximation() error {
	a, hasEps := &model.Approximation{}, false
	err := r.Record(func(key string) (err error) {
		switch key {
		case "eps":
			a.Eps, err = r.number()
			hasEps = true
		case "direction":
			a.Direction, err = r.sizedVector(&r.objectives, 0)
		case "norm":
			if a.Norm, err = r.String(); err == nil && a.Norm != model.MaxNorm {
				err = r.src.Errorf("unknown norm %s", text.Quote(a.Norm))
			}
		case "outer":
			a.Outer, err = r.polyhedron()
		default:
			err = r.Skip()
		}
		return err
	})
	if err == nil && (!hasEps || (a.Direction == nil) == (a.Norm == "") || a.Outer == nil) {
		return r.src.Errorf(`"approximation" needs "eps", "direction" and "outer", or "norm" in place of "direction"`)
	}
	r.result.Approximation = a
	return err
}

func (r *resultReader) infeasibility() error {
	by := new(model.Infeasibility)
	r.result.Infeasibility = by
	return r.Record(func(key string) (err error) {
		switch key {
		case "violation":
			by.Violation, err = r.number()
		case "rows":
			by.Rows, err = r.indices("a row")
		default:
			err = r.Skip()
		}
		return err
	})
}

func (r *resultReader) solutionMember(key string) (err error) {
	if key != "points" && key != "directions" {
		return r.Skip()
	}
	if r.result.Solution == nil {
		r.result.Solution = &model.Solution{}
	}
	list := &r.result.Solution.Points
	if key == "directions" {
		list = &r.result.Solution.Directions
	}
	if *list != nil {
		return r.src.Errorf(`%q stands both inside and outside "solution"`, key)
	}
	*list, err = r.matrix(&r.variables, 0)
	return err
}
