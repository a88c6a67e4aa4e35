package dd

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A conversion adds the items of one description as the rows of a cone, whose rays
// are then the other description. The order of insertion decides how large the
// intermediate cones get. In high dimension, lexicographic order tends to keep them
// near the size of the result ("lexmin" in Fukuda and Prodon, 1996). In low
// dimension a random order does, and is used together with conflict lists. So it is a little
// above that, for rows in general position.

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
	input   *model.Polyhedron
	from    model.Description
	options Options

	cone *Cone        // nil until Run has put the rows in order
	rows []rat.IntVec // in the order of insertion
	next int          // the rows before it are in the cone

	randomised bool
	conflicts  *conflicts // if randomised, once the lines are eliminated
}

// manyRows is the number of rows from which conflict lists pay in low dimension.
const manyRows = 100

// NewConverter prepares the conversion of the given description of p.
func NewConverter(p *model.Polyhedron, from model.Description, o Options) (*Converter, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if from != model.ByGenerators && from != model.ByInequalities {
		return nil, fmt.Errorf("unknown description %d", from)
	}
	own := func(m rat.Matrix) rat.Matrix { return collect(m, slices.Clone) } // Run reads it later
	input := &model.Polyhedron{Dim: p.Dim}
	if from == model.ByGenerators {
		input.Vertices, input.Rays, input.Lines = own(p.Vertices), own(p.Rays), own(p.Lines)
	} else {
		input.Inequalities, input.Equations = own(p.Inequalities), own(p.Equations)
	}
	return &Converter{input: input, from: from, options: o}, nil
}

// start makes the cone of the equations, and puts the rows in order.
func (v *Converter) start(ctx context.Context) error {
	c, err := wholeSpace(ctx, v.input.Dim+1, v.options.Threads)
	if err != nil {
		return err
	}
	defer c.team.Dismiss()
	given, err := c.team.describe(ctx, v.input, v.from)
	for i := 0; i < len(given.subspace) && err == nil; i++ {
		err = c.addEquation(ctx, given.subspace[i])
	}
	if c.team.Dismiss(); err != nil {
		return err
	}
	rows := given.items
	if v.randomised = suitsRandomOrder(len(c.lines)-2, rows); v.randomised {
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		if v.from == model.ByGenerators { // a direction that came late would cut off a large part
			rows = slices.Concat(byKind(rows))
		}
	} else if err := parallel.Sort(parallel.WithThreads(ctx, v.options.Threads), rows, homogeneous.Lexicographic); err != nil {
		return err
	}
	v.cone, v.rows, v.input = c, rows, &model.Polyhedron{Dim: v.input.Dim}
	return nil
}

// suitsRandomOrder takes the rank of an edge. A little above low dimension, a random order
// still wins if the rows are in general position, as many rows with long numbers tend to be.
func suitsRandomOrder(edgeRank int, rows []rat.IntVec) bool {
	const genericBits = 16
	if edgeRank <= lowRank {
		return len(rows) >= manyRows
	}
	generic := 0
	for _, row := range rows {
		if row.BitLen() >= genericBits {
			generic++
		}
	}
	return edgeRank <= lowRank+2 && generic >= max(10*manyRows, len(rows)/2)
}

// Run finishes the conversion and returns what [Convert] returns. If the context
// ends first, Run returns its error, and may be called again to continue.
func (v *Converter) Run(ctx context.Context) (*model.Polyhedron, error) {
	if err := v.insertAll(ctx); err != nil {
		return nil, err
	}
	return v.cone.Polyhedron(ctx, v.from)
}

func (v *Converter) insertAll(ctx context.Context) (err error) {
	if v.cone == nil {
		err = v.start(ctx)
	}
	if err == nil && v.randomised && v.conflicts == nil {
		err = v.startConflicts(ctx)
	}
	for err == nil && v.next < len(v.rows) {
		if err = v.insertNext(ctx); err == nil && v.options.Progress != nil {
			v.options.Progress(v.report())
		}
	}
	return err
}

// startConflicts first adds the rows that cross a line, since those move every ray.
func (v *Converter) startConflicts(ctx context.Context) error {
	for _, row := range v.rows {
		err := ctx.Err()
		if v.cone.crossingLine(row) >= 0 {
			_, err = v.cone.add(ctx, row, noSlot)
		}
		if err != nil {
			return err
		}
	}
	v.conflicts = newConflicts(slices.Repeat([]int32{orphaned}, len(v.rows)), v.cone.usedSlots())
	return nil
}

func (v *Converter) insertNext(ctx context.Context) error {
	violated := int32(noSlot)
	if v.randomised {
		if err := v.conflicts.assign(ctx, v.cone, v.rows); err != nil {
			return err
		}
		if violated = v.conflicts.violated[v.next]; violated == noSlot { // the row is redundant
			v.next++
			return nil
		}
	}
	change, err := v.cone.add(ctx, v.rows[v.next], violated)
	if err != nil {
		return err
	}
	if v.next++; v.randomised {
		v.conflicts.orphan(change, v.next)
	}
	return nil
}

func (v *Converter) report() model.Progress {
	p := model.Progress{Phase: "converting", Vertices: v.cone.NumRays(), Facets: len(v.cone.rows), Open: len(v.rows) - v.next}
	if v.from == model.ByGenerators {
		p.Vertices, p.Facets = p.Facets, p.Vertices
	}
	return p
}

// Replay returns the order in which the conversion took in the items of its result.
func (v *Converter) Replay(result *model.Polyhedron) model.Replay {
	replay, _ := v.ReplayContext(context.Background(), result)
	return replay
}

// ReplayContext is [Converter.Replay], but stops with the error of ctx if that ends.
func (v *Converter) ReplayContext(ctx context.Context, result *model.Polyhedron) (model.Replay, error) {
	if v.cone == nil {
		return model.Replay{From: v.from}, nil
	}
	return v.cone.ReplayContext(ctx, result, v.from)
}
