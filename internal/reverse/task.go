package reverse

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Task is a unit of work: to search some subtrees, the last first, until so many bases
// are visited. Doing it changes nothing, so it may be done anywhere and any number of times.
type Task struct {
	ID     int64
	Roots  []Basis
	Budget int64
	List   bool // return the rows, and not only their number
}

// An Outcome is what came of a task. Apart from Work, it depends only on the tree and the task.
type Outcome struct {
	ID          int64
	Bases, Work int64
	Found       Tally
	Rows        []rat.IntVec // see [Tree.Part]
	Open        []Basis      // the roots of the subtrees that are left
}

// ErrMisfit reports a task or a saved search that does not belong to its tree.
var ErrMisfit = errors.New("the saved search does not fit the polyhedron")

// pathBytes is about the most that the dictionaries on a worker's path may take. What lies
// deeper is left to other tasks.
const pathBytes = 8 << 20

// A Worker does the tasks of one tree, on one goroutine. It keeps the dictionary of the
// last root, since the next one is mostly near.
type Worker struct {
	tree *Tree
	calculator
	path     []*dictionary // from the root of a subtree down
	maxDepth int
	lists    bool // the dictionaries have all coordinates

	budget  int64
	outcome Outcome
}

// NewWorker returns a worker for a tree.
func NewWorker(t *Tree) *Worker { return &Worker{tree: t} }

// Do does a task.
func (w *Worker) Do(ctx context.Context, t Task) (Outcome, error) {
	w.budget, w.outcome, w.work = max(t.Budget, 1), Outcome{ID: t.ID}, 0
	defer func() { work.Add(ctx, w.work) }()
	if w.path == nil || w.lists != t.List {
		if err := w.start(ctx, t.List); err != nil {
			return Outcome{}, err
		}
	}
	left := t.Roots
	for ; len(left) > 0 && w.outcome.Bases < w.budget; left = left[:len(left)-1] {
		if err := w.moveTo(ctx, left[len(left)-1]); err != nil {
			return Outcome{}, err
		}
		if err := w.visit(ctx, 0); err != nil {
			return Outcome{}, err
		}
	}
	// The deepest come last and are taken first, so the open roots stay few.
	slices.Reverse(w.outcome.Open)
	w.outcome.Open, w.outcome.Work = slices.Concat(left, w.outcome.Open), w.work
	return w.outcome, nil
}

// start makes the dictionary of the tree's root. The objective is the sum of that basis's
// rows, so no other basis is optimal.
func (w *Worker) start(ctx context.Context, list bool) error {
	t := w.tree
	if len(t.Axes) == 0 || !t.isWellFormed() {
		return ErrMisfit
	}
	d, coordinates := &dictionary{calculator: &w.calculator, constraints: len(t.Rows)}, 1
	if list {
		coordinates = t.Dim + 1
	}
	// The first basis is made of unit rows, which are cut off once they have left it.
	rows, height := slices.Concat(t.Rows, []rat.IntVec{t.Slice, t.sum(t.Root)}), d.coordinates()+coordinates
	for j, axis := range t.Axes {
		if err := ctx.Err(); err != nil {
			return err
		}
		values := make(rat.Vec, len(rows))
		for i, row := range rows {
			values[i] = row.At(j)
		}
		d.latest = &column{row: height + j}
		d.latest.set(slices.Concat(values, axis.Vec()[:coordinates], rat.Unit(len(t.Axes), j)))
		d.latest.cost, d.columns = d.latest.signAt(d.objective()), append(d.columns, d.latest)
	}
	for _, r := range slices.Concat(t.Root, Basis{d.slice()}) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !d.bringIn(r, func(row int) bool { return row >= height }) {
			return ErrMisfit
		}
	}
	bytes := 0
	for _, u := range d.columns {
		if u.truncate(height); u.isLong {
			bytes += height * (64 + u.size/8)
		} else {
			bytes += height * 8
		}
	}
	w.path, w.lists, w.maxDepth = []*dictionary{d}, list, max(2, pathBytes/bytes)
	return nil
}

// moveTo pivots the first dictionary of the path to a basis.
func (w *Worker) moveTo(ctx context.Context, b Basis) error {
	if !w.tree.fits(b) {
		return ErrMisfit
	}
	d := w.path[0]
	mayLeave := func(row int) bool {
		_, stays := slices.BinarySearch(b, row)
		return !stays && row != d.slice()
	}
	for _, r := range b {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !d.bringIn(r, mayLeave) {
			return ErrMisfit
		}
	}
	for i := range d.constraints {
		if d.vertex().signAt(i) < 0 {
			return ErrMisfit
		}
	}
	return nil
}

// visit searches the subtree of the dictionary at some depth of the path.
func (w *Worker) visit(ctx context.Context, depth int) error {
	d := w.path[depth]
	if w.outcome.Bases++; d.standsForVertex() {
		w.record(d)
	}
	for _, s := range d.edges() {
		if s.cost <= 0 {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		r, ok := d.blocking(s)
		switch {
		case !ok:
			return ErrMisfit
		case !d.leadsToChild(s, r):
		case w.outcome.Bases >= w.budget || depth == w.maxDepth:
			w.outcome.Open = append(w.outcome.Open, d.neighbour(s, r))
		default:
			if depth+1 == len(w.path) {
				w.path = append(w.path, &dictionary{calculator: d.calculator, constraints: d.constraints})
			}
			w.path[depth+1].descend(d, s, r)
			if err := w.visit(ctx, depth+1); err != nil {
				return err
			}
		}
	}
	return nil
}

// record counts the item that the vertex of d stands for.
func (w *Worker) record(d *dictionary) {
	t, found := w.tree, &w.outcome.Found
	switch {
	case t.From == model.ByGenerators:
		if t.Given.Vertices > 1 && !slices.ContainsFunc(d.edges(), func(u *column) bool { return t.IsPoint[u.row] }) {
			return // it is 1 ≥ 0
		}
		found.Inequalities++
	case d.vertex().signAt(d.coordinates()) == 0:
		found.Rays++
	default:
		found.Vertices++
	}
	if w.lists {
		w.outcome.Rows = append(w.outcome.Rows, d.vertex().direction(d.coordinates()))
		w.work += 50 * int64(t.Dim)
	}
}
