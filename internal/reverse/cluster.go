package reverse

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/rat"
)

// JobKind is that of the jobs for [Serve], and the name of their folder.
const JobKind = "count"

const (
	// onlyConeTurn is the work that the cone gets before a search goes to the cluster.
	onlyConeTurn = 2_000_000_000

	// longestTask bounds the wait for subtrees that other jobs could take.
	longestTask = 10 * time.Second
)

// runOnCluster continues from the work folder, and has jobs do the tasks.
func (r *Race) runOnCluster(ctx context.Context) error {
	if r.Yield != nil {
		return r.listOnCluster(ctx)
	}
	o := cluster.Of(ctx)
	folder, err := o.Open(JobKind, "a count")
	if err != nil {
		return err
	}
	defer folder.Close()
	if state := folder.Saved(); state != nil {
		err = r.UnmarshalBinary(state)
	} else {
		err = turn(ctx, onlyConeTurn, &r.state.ConeWork, r.coneTurn)
	}
	if r.cone = nil; err == nil && !r.state.Done && r.search == nil {
		err = r.plan(ctx)
	}
	if err != nil || r.state.Done {
		return err
	}
	r.search.options.Workers = o.Jobs
	dealt := &dealtSearch{Search: r.search, race: r, taskTime: min(o.JobTime/4, longestTask), leftBy: map[string]int64{}}
	if dealt.tree, err = cluster.Encode(dealt.Tree()); err != nil {
		return err
	}
	if err := cluster.Deal(ctx, folder, JobKind, dealt); err != nil {
		return err
	}
	r.state.Done, r.state.Total = true, r.search.Tally()
	return nil
}

// A dealtSearch is a search as a [cluster.Source].
type dealtSearch struct {
	*Search
	race     *Race
	tree     []byte
	taskTime time.Duration
	leftBy   map[string]int64 // for each open root, the task whose outcome has it

	found func(rows []rat.IntVec) // if not nil, it gets those of each outcome that counts
}

func (d *dealtSearch) Release(id int64)        { d.Search.Release(id) }
func (d *dealtSearch) Shared() ([]byte, error) { return d.tree, nil }
func (d *dealtSearch) Save() ([]byte, error)   { return d.race.MarshalBinary() }

// Setting tells trees apart, as their gob streams would not: those differ from process to process.
func (d *dealtSearch) Setting() ([]byte, error) {
	return []byte(cluster.Digest(fmt.Append(nil, *d.Tree()))), nil
}

// Next lets tasks grow with the work so far. A unit of work is about a nanosecond.
func (d *dealtSearch) Next() (Task, cluster.Ticket, bool) {
	d.options.TaskWork = min(max(threadWork, d.state.Work/int64(4*d.options.Workers)), max(1, d.taskTime.Nanoseconds()))
	t, ok := d.Search.Next()
	if !ok {
		return t, cluster.Ticket{}, false
	}
	return t, d.ticket(t), true
}

func (d *dealtSearch) ticket(t Task) cluster.Ticket {
	ticket := cluster.Ticket{ID: t.ID, Kind: "search", Size: float64(t.Budget)}
	for _, root := range t.Roots {
		ticket.After = max(ticket.After, d.leftBy[fmt.Sprint(root)])
		delete(d.leftBy, fmt.Sprint(root))
	}
	return ticket
}

func (d *dealtSearch) Work(ctx context.Context, tasks []Task, budget time.Duration) (cluster.Yield, error) {
	return doTasks(ctx, d.Tree(), tasks, budget)
}

func (d *dealtSearch) Merge(ids []int64, data []byte) error {
	outcomes, err := cluster.Decode[[]Outcome](data)
	if err != nil {
		return err
	}
	if len(outcomes) != len(ids) {
		return ErrMisfit
	}
	for k, o := range outcomes {
		if o.ID = ids[k]; d.Search.Merge(o) {
			for _, root := range o.Open {
				d.leftBy[fmt.Sprint(root)] = o.ID
			}
			if d.found != nil {
				d.found(o.Rows)
			}
		}
	}
	d.race.report(d.Progress())
	return nil
}

// Adopt takes over each task whose roots are all open. Its outcome then stands for just their subtrees.
func (d *dealtSearch) Adopt(_ []byte, tasks []Task) ([]cluster.Ticket, error) {
	tickets := make([]cluster.Ticket, len(tasks))
	for k, t := range tasks {
		roots := make(map[string]bool)
		for _, root := range t.Roots {
			roots[fmt.Sprint(root)] = true
		}
		others := slices.DeleteFunc(slices.Clone(d.state.Open), func(b Basis) bool { return roots[fmt.Sprint(b)] })
		if len(roots) > 0 && len(others)+len(t.Roots) == len(d.state.Open) {
			d.state.Open, t.ID = others, d.issue(t.Roots)
			tickets[k] = d.ticket(t)
		}
	}
	return tickets, nil
}

func doTasks(ctx context.Context, tree *Tree, tasks []Task, budget time.Duration) (cluster.Yield, error) {
	workers, outcomes := make([]*Worker, parallel.Threads(ctx)), make([]Outcome, len(tasks))
	for thread := range workers {
		workers[thread] = NewWorker(tree)
	}
	var entries atomic.Int64
	y, failure := cluster.Each(ctx, len(tasks), budget, func(ctx context.Context, thread, k int) (err error) {
		if k > 0 && entries.Load() > heldEntries {
			return cluster.ErrEnough
		}
		outcomes[k], err = workers[thread].Do(ctx, tasks[k])
		entries.Add(int64(len(outcomes[k].Rows) * (1 + tree.Dim)))
		return err
	})
	var done []Outcome
	for _, k := range y.Done {
		done = append(done, outcomes[k])
	}
	var err error
	if y.Outcomes, err = cluster.Encode(done); err != nil {
		return cluster.Yield{}, err
	}
	return y, failure
}

// Serve does a job of the kind [JobKind].
func Serve(ctx context.Context, job *cluster.Job) error {
	tree, err := cluster.Decode[*Tree](job.Shared)
	if err != nil {
		return err
	}
	return cluster.Serve(ctx, job, func(ctx context.Context, tasks []Task, budget time.Duration) (cluster.Yield, error) {
		return doTasks(ctx, tree, tasks, budget)
	})
}
