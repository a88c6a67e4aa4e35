package vlpjson

// The keys "counts" and "orbits" of a result. Their integers are JSON numbers, of any length.

import (
	"errors"
	"math/big"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// kinds are the keys that "counts" and "orbits" share.
var kinds = [...]string{"vertices", "rays", "inequalities"}

func countsByKind(c *model.Counts) [len(kinds)]**big.Int {
	return [...]**big.Int{&c.Vertices, &c.Rays, &c.Inequalities}
}

func orbitsByKind(o *model.Orbits) [len(kinds)]*[]model.Orbit {
	return [...]*[]model.Orbit{&o.Vertices, &o.Rays, &o.Inequalities}
}

// checkCounts refuses a number that is missing.
func checkCounts(r *model.Result) error {
	whole := r.Orbits == nil || r.Orbits.Order != nil
	for k := range kinds {
		whole = whole && (r.Counts == nil || *countsByKind(r.Counts)[k] != nil)
		if r.Orbits != nil {
			for _, orbit := range *orbitsByKind(r.Orbits)[k] {
				whole = whole && orbit.Size != nil
			}
		}
	}
	if !whole {
		return errors.New("the result has a count, an order or a size that is nil")
	}
	return nil
}

func (w *writer) counts(c *model.Counts) {
	if c == nil {
		return
	}
	w.object("counts", func() {
		for k, n := range countsByKind(c) {
			w.key(kinds[k])
			w.String((*n).String())
		}
	})
}

func (w *writer) orbits(o *model.Orbits) {
	if o == nil {
		return
	}
	w.object("orbits", func() {
		w.key("order")
		w.String(o.Order.String())
		for k, list := range orbitsByKind(o) {
			w.list(kinds[k], len(*list), func(i int) {
				w.String(`{"representative": `)
				w.vector((*list)[i].Representative)
				w.String(`, "size": ` + (*list)[i].Size.String() + "}")
			})
		}
		w.matrix("lines", o.Lines)
		w.matrix("equations", o.Equations)
		w.list("maps", len(o.Maps), func(i int) {
			w.block("[", "]", func() {
				for _, row := range o.Maps[i] {
					w.item()
					w.vector(row)
				}
			})
		})
	})
}

// summary reads "counts" or "orbits". Beside an image, another program may use these
// keys for something else, so an error is only noted.
func (r *resultReader) summary(key string) error {
	objectives := r.objectives
	return r.optional(func() (err error) {
		if key == "counts" {
			r.result.Counts, err = r.counts()
		} else {
			r.result.Orbits, err = r.orbits()
		}
		if r.badSummary == nil {
			r.badSummary = err
		}
		return err
	}, func() { r.objectives = objectives })
}

// settleCounts makes the counts those of the orbits.
func (r *resultReader) settleCounts() error {
	result := &r.result
	switch {
	case result.Status != model.Solved && result.Status != model.NoSolution:
		if result.Orbits = nil; result.Status != model.Infeasible {
			result.Counts = nil
		}
		return nil
	case result.Image == nil && r.badSummary != nil:
		return r.badSummary
	case result.Orbits == nil:
		return nil
	}
	totals := result.Orbits.Counts()
	for k, total := range countsByKind(totals) {
		if result.Counts != nil && (*total).Cmp(*countsByKind(result.Counts)[k]) != 0 {
			return r.src.ErrorAt(0, `the orbits of the %s add up to %v, and "counts" has %v`, kinds[k], *total, *countsByKind(result.Counts)[k])
		}
	}
	result.Counts = totals
	return nil
}

// integer reads a whole number that is no less than least.
func (r *reader) integer(key string, least int64) (*big.Int, error) {
	x, err := r.number()
	if err != nil {
		return nil, err
	}
	if !x.IsInt() || x.Cmp(rat.Int(least)) < 0 {
		return nil, r.src.Errorf("%q must be a whole number, at least %d", key, least)
	}
	return new(big.Int).Set(x.Num()), nil
}

func (r *resultReader) counts() (*model.Counts, error) {
	c := new(model.Counts)
	err := r.Record(func(key string) (err error) {
		for k, n := range countsByKind(c) {
			if key == kinds[k] {
				*n, err = r.integer(key, 0)
				return err
			}
		}
		return r.Skip()
	})
	if err != nil {
		return nil, err
	}
	if c.Vertices == nil || c.Rays == nil || c.Inequalities == nil {
		return nil, r.src.Errorf(`"counts" needs "vertices", "rays" and "inequalities"`)
	}
	return c, nil
}

func (r *resultReader) orbits() (*model.Orbits, error) {
	o := new(model.Orbits)
	err := r.Record(func(key string) (err error) {
		switch key {
		case "order":
			o.Order, err = r.integer(key, 1)
		case "vertices":
			o.Vertices, err = r.orbitList(0)
		case "rays":
			o.Rays, err = r.orbitList(0)
		case "inequalities":
			o.Inequalities, err = r.orbitList(1)
		case "lines":
			o.Lines, err = r.matrix(&r.objectives, 0)
		case "equations":
			o.Equations, err = r.matrix(&r.objectives, 1)
		case "maps":
			o.Maps, err = r.maps()
		default:
			err = r.Skip()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if o.Order == nil || len(o.Vertices) == 0 || r.objectives.n == 0 {
		return nil, r.src.Errorf(`"orbits" needs "order", and a vertex with coordinates`)
	}
	return o, nil
}

func (r *resultReader) orbitList(extra int) (orbits []model.Orbit, err error) {
	err = r.Array(func() error {
		var orbit model.Orbit
		err := r.Record(func(key string) (err error) {
			switch key {
			case "representative":
				orbit.Representative, err = r.sizedVector(&r.objectives, extra)
			case "size":
				orbit.Size, err = r.integer(key, 1)
			default:
				err = r.Skip()
			}
			return err
		})
		if err == nil && (len(orbit.Representative) == 0 || orbit.Size == nil) {
			return r.src.Errorf(`an orbit needs "representative" and "size"`)
		}
		orbits = append(orbits, orbit)
		return err
	})
	return orbits, err
}

func (r *resultReader) maps() (maps []rat.Matrix, err error) {
	err = r.Array(func() error {
		m, err := r.matrix(&r.objectives, 1)
		if err == nil && (len(m) == 0 || len(m) != r.objectives.n) {
			return r.src.Errorf("a map has %d rows, and needs one for each coordinate", len(m))
		}
		maps = append(maps, m)
		return err
	})
	return maps, err
}
