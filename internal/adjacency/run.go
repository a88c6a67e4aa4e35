package adjacency

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
)

var errWalked = errors.New("the walk has ended")

// Run does the tasks on the threads of ctx until the walk is done. It has one worker for
// each of them, and calls merged after each outcome, while no other thread uses the walk.
// If ctx ends first, Run may be called again.
func (w *Walk) Run(ctx context.Context, workers []Worker, merged func()) error {
	var lock parallel.Lock
	merges := 0
	// exchange hands in an outcome, and waits for a task.
	exchange := func(ctx context.Context, outcome *Outcome) (Task, *Cone, error) {
		lock.Lock()
		defer lock.Unlock()
		if outcome != nil {
			w.Merge(*outcome)
			merges++
			merged()
		}
		for ctx.Err() == nil && !w.Done() {
			if task, ok := w.Next(); ok {
				return task, w.cone, nil
			}
			if len(w.issued) == 0 {
				return Task{}, nil, fmt.Errorf("%w: the walk has neither ended nor a task", oracle.ErrInternal)
			}
			seen := merges
			if err := lock.Await(ctx, func() bool { return merges != seen }); err != nil {
				return Task{}, nil, err
			}
		}
		if w.Done() {
			return Task{}, nil, errWalked // which also ends the tasks that no longer matter
		}
		return Task{}, nil, ctx.Err()
	}
	defer w.releaseAll()
	err := parallel.Workers(ctx, func(ctx context.Context, id int) error {
		for outcome := (*Outcome)(nil); ; {
			task, cone, err := exchange(ctx, outcome)
			if err != nil {
				return err
			}
			done, err := workers[id].Do(ctx, cone, task)
			if outcome = &done; err != nil {
				return err
			}
		}
	})
	if w.Done() {
		return nil
	}
	return err
}
