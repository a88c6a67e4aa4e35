package dd

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The order of the rows decides how large the intermediate cones get. In high
// dimension, lexicographic order keeps them near the size of the result. In low
// dimension a shuffled order does, and there the cost is in finding a violated
// ray. So each waiting row is filed under one ray that it cuts off. When that ray
// goes, the row cuts off a ray on the new facet, or else it has become redundant.

// Convert returns both descriptions of the polyhedron that the given description
// of p describes, irredundant and canonical. It returns nil if that is empty.
func Convert(ctx context.Context, p *model.Polyhedron, from model.Description) (*model.Polyhedron, error) {
	converter, err := NewConverter(p, from, Options{})
	if err != nil {
		return nil, err
	}
	return converter.Run(ctx)
}

// Options configure a [Converter].
type Options struct {
	Threads int // 0 means one for each core

	// Progress, if set, is called after each row. It may call MarshalBinary.
	Progress func(model.Progress)
}

// A Converter is a conversion that can be stopped, saved and continued.
type Converter struct {
	cone     *Cone
	from     model.Description
	progress func(model.Progress)

	rows []rat.IntVec // in the order of insertion
	next int          // the rows before it are in the cone

	// With filing, violates[i] is the slot of a ray that row i cuts off, or
	// noSlot if it is redundant. waiting is the inverse, by slot.
	filing   bool
	violates []int32
	waiting  [][]int32
}

// manyRows is the number of rows from which filing pays in low dimension.
const manyRows = 100

// NewConverter prepares the conversion of the given description of p.
func NewConverter(p *model.Polyhedron, from model.Description, o Options) (*Converter, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if from != model.ByGenerators && from != model.ByInequalities {
		return nil, fmt.Errorf("unknown description %d", from)
	}
	v := &Converter{cone: NewCone(p.Dim+1, o.Threads), from: from, progress: o.Progress}
	rows, equations := homogeneous(p, from)
	for _, equation := range equations {
		v.cone.addEquation(equation)
	}
	v.filing = len(v.cone.lines)-2 <= lowRank && len(rows) >= manyRows
	if v.filing {
		shuffle := rand.New(rand.NewPCG(1, 1)).Shuffle
		shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		if from == model.ByGenerators { // a direction that came late would cut off a large part
			slices.SortStableFunc(rows, func(a, b rat.IntVec) int { return a.At(0).Sign() - b.At(0).Sign() })
		}
	} else {
		slices.SortFunc(rows, lexicographic)
	}
	v.rows = rows
	return v, nil
}

// lexicographic orders rows [t, y…] by the sign of t and then by y/|t|.
func lexicographic(a, b rat.IntVec) int {
	s, t := a.At(0), b.At(0)
	if s.Sign() != t.Sign() {
		return s.Sign() - t.Sign()
	}
	if s.Equal(t) {
		return a.Cmp(b)
	}
	s, t = s.Abs(), t.Abs()
	for i := 1; i < a.Len(); i++ {
		if c := a.At(i).Mul(t).Cmp(b.At(i).Mul(s)); c != 0 {
			return c
		}
	}
	return 0
}

// Run finishes the conversion and returns what [Convert] returns. If the context
// ends first, Run returns its error, and may be called again to continue.
func (v *Converter) Run(ctx context.Context) (*model.Polyhedron, error) {
	if err := v.insertAll(ctx); err != nil {
		return nil, err
	}
	return v.cone.Polyhedron(ctx, v.from)
}

func (v *Converter) insertAll(ctx context.Context) error {
	if v.filing && v.violates == nil {
		v.startFiling()
	}
	for v.next < len(v.rows) {
		if err := v.insertNext(ctx); err != nil {
			return err
		}
		if v.progress != nil {
			v.progress(v.report())
		}
	}
	return nil
}

// Replay returns the order in which the conversion took in the items of its result.
func (v *Converter) Replay(result *model.Polyhedron) model.Replay {
	return v.cone.Replay(result, v.from)
}

func (v *Converter) report() model.Progress {
	p := model.Progress{Phase: "converting", Vertices: v.cone.NumRays(), Facets: len(v.cone.rows), Open: len(v.rows) - v.next}
	if v.from == model.ByGenerators {
		p.Vertices, p.Facets = p.Facets, p.Vertices
	}
	return p
}

func (v *Converter) insertNext(ctx context.Context) error {
	violated := int32(noSlot)
	if v.filing {
		if violated = v.violates[v.next]; violated == noSlot {
			v.next++
			return nil
		}
	}
	change, err := v.cone.add(ctx, v.rows[v.next], violated)
	if err != nil {
		return err
	}
	v.next++
	if v.filing {
		v.refile(change)
	}
	return nil
}

// startFiling first inserts the rows that remove a line, since those move every ray.
func (v *Converter) startFiling() {
	for _, row := range v.rows {
		if line, ok := v.cone.removeLine(row); ok {
			v.cone.keepHalfLine(row, line)
		}
	}
	slots := v.cone.usedSlots()
	v.violates = make([]int32, len(v.rows))
	v.waiting = make([][]int32, len(v.cone.rays))
	for i := range v.rows {
		v.file(int32(i), slots)
	}
}

func (v *Converter) refile(change change) {
	var orphans []int32
	for _, slot := range change.removed {
		orphans = append(orphans, v.waiting[slot]...)
		v.waiting[slot] = nil
	}
	for len(v.waiting) < len(v.cone.rays) {
		v.waiting = append(v.waiting, nil)
	}
	facet := change.touched
	for _, r := range change.created {
		facet = append(facet, r.slot())
	}
	for _, i := range orphans {
		if int(i) >= v.next {
			v.file(i, facet)
		}
	}
}

// file puts row i under the first of the given rays that it cuts off.
func (v *Converter) file(i int32, slots []int32) {
	v.violates[i] = noSlot
	for _, slot := range slots {
		if v.rows[i].DotSign(v.cone.rays[slot].vector) < 0 {
			v.violates[i] = slot
			v.waiting[slot] = append(v.waiting[slot], i)
			return
		}
	}
}
