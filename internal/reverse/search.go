package reverse

import (
	"context"
	"maps"
	"slices"

	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
)

// Options configure a [Search].
type Options struct {
	List     bool  // the outcomes have their rows
	Workers  int   // how many tasks should be under way at once; 0 means 1
	TaskWork int64 // about the most work of a task; 0 means what suits a thread
}

const (
	threadWork = 30_000_000

	// listedEntries bounds the numbers in the rows of an outcome, for each threadWork of its task.
	listedEntries = 1 << 16
)

// A Search hands out the subtrees of a tree, and adds up what is found in them. It is for
// one goroutine at a time.
type Search struct {
	options Options
	state   Saved // without the roots of the issued tasks
	issued  map[int64][]Basis
}

// A Saved is a search, for package gob. It is part of the checkpoint format, like its tree.
type Saved struct {
	Tree        *Tree
	Open        []Basis
	Found       Tally
	Bases, Work int64
	LastID      int64
}

// New returns a search that has yet to begin.
func New(t *Tree, o Options) *Search {
	saved := Saved{Tree: t}
	if len(t.Axes) > 0 {
		saved.Open = []Basis{t.Root}
	}
	return resume(saved, o)
}

func resume(saved Saved, o Options) *Search {
	if o.Workers = max(o.Workers, 1); o.TaskWork <= 0 {
		o.TaskWork = threadWork
	}
	saved.Open = slices.Clone(saved.Open)
	return &Search{options: o, state: saved, issued: map[int64][]Basis{}}
}

// Restore returns the search that was saved. It checks the form of the data, and trusts its mathematics.
func Restore(saved *Saved, o Options) (*Search, error) {
	t := saved.Tree
	if t == nil || !t.isWellFormed() || slices.ContainsFunc(saved.Open, func(b Basis) bool { return !t.fits(b) }) {
		return nil, ErrMisfit
	}
	return resume(*saved, o), nil
}

// Save returns the state in which the tasks that are under way are open again.
func (s *Search) Save() *Saved {
	saved := s.state
	saved.Open = slices.Clone(saved.Open)
	for _, id := range s.issuedIDs() {
		saved.Open = append(saved.Open, s.issued[id]...)
	}
	return &saved
}

func (s *Search) issuedIDs() []int64 { return slices.Sorted(maps.Keys(s.issued)) }

// Tree returns what is searched.
func (s *Search) Tree() *Tree { return s.state.Tree }

// Done reports whether the whole tree has been searched.
func (s *Search) Done() bool { return len(s.state.Open)+len(s.issued) == 0 }

// Tally returns the items so far, of both descriptions.
func (s *Search) Tally() Tally {
	tally := s.state.Found
	tally.add(s.Tree().Given)
	tally.Vertices += int64(len(s.Tree().Apex))
	return tally
}

// Progress describes the search so far.
func (s *Search) Progress() model.Progress {
	tally, open := s.Tally(), len(s.state.Open)
	for _, roots := range s.issued {
		open += len(roots)
	}
	return model.Progress{Phase: "reverse search", Vertices: int(tally.Vertices + tally.Rays), Facets: int(tally.Inequalities), Open: open}
}

// Next returns a task. It reports false if the search is done, or must wait for an outcome.
func (s *Search) Next() (Task, bool) {
	open := s.state.Open
	if len(open) == 0 {
		return Task{}, false
	}
	// Most subtrees are tiny, so a task takes several, and leaves enough for the other workers.
	kept := len(open) - 1 - len(open)/(2*s.options.Workers)
	t := Task{Roots: slices.Clone(open[kept:]), Budget: s.budget(), List: s.options.List}
	s.state.Open, t.ID = open[:kept], s.issue(t.Roots)
	return t, true
}

func (s *Search) issue(roots []Basis) (id int64) {
	s.state.LastID++
	s.issued[s.state.LastID] = roots
	return s.state.LastID
}

// budget turns the work of a task into bases, at the rate so far. It starts small, while
// that rate is a guess and the other workers wait.
func (s *Search) budget() int64 {
	o, state := s.options, &s.state
	budget := min(o.TaskWork/(1+state.Work/(1+state.Bases)), 8*(1+state.Bases))
	if len(state.Open)+len(s.issued) < o.Workers {
		budget /= 16
	}
	if o.List {
		budget = min(budget, max(1, o.TaskWork/threadWork)*listedEntries/int64(1+state.Tree.Dim))
	}
	return max(budget, 1)
}

// Release takes back tasks that will have no outcome, to hand out their subtrees again.
func (s *Search) Release(ids ...int64) {
	for _, id := range ids {
		s.state.Open = append(s.state.Open, s.issued[id]...)
		delete(s.issued, id)
	}
}

// Merge takes in an outcome. It reports false for one that it does not wait for, whose
// rows must be ignored too.
func (s *Search) Merge(o Outcome) bool {
	if s.issued[o.ID] == nil {
		return false
	}
	delete(s.issued, o.ID)
	state := &s.state
	state.Open, state.Bases, state.Work = append(state.Open, o.Open...), state.Bases+o.Bases, state.Work+o.Work
	state.Found.add(o.Found)
	return true
}

// Run does the tasks on the threads of ctx until the search is done. It calls merged with
// the rows of each outcome, while no other thread uses the search, and ends with its first
// error. If ctx ends first, Run may be called again.
func (s *Search) Run(ctx context.Context, merged func(part *model.Polyhedron) error) error {
	var lock parallel.Lock
	var failure error
	// exchange hands in an outcome, and waits for a task.
	exchange := func(ctx context.Context, outcome Outcome) (Task, bool, error) {
		part := s.Tree().Part(outcome.Rows)
		lock.Lock()
		defer lock.Unlock()
		if failure == nil && s.Merge(outcome) {
			failure = merged(part)
		}
		if failure != nil || s.Done() {
			return Task{}, false, failure
		}
		if err := lock.Await(ctx, func() bool { return len(s.state.Open) > 0 || s.Done() }); err != nil {
			return Task{}, false, err
		}
		task, ok := s.Next()
		return task, ok, nil
	}
	err := parallel.Workers(ctx, func(ctx context.Context, _ int) error {
		worker := NewWorker(s.Tree())
		for outcome := (Outcome{}); ; {
			task, ok, err := exchange(ctx, outcome)
			if !ok {
				return err
			}
			if outcome, err = worker.Do(ctx, task); err != nil {
				return err
			}
		}
	})
	if s.Release(s.issuedIDs()...); failure != nil || s.Done() {
		return failure
	}
	return err
}
