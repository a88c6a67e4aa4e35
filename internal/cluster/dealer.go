package cluster

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/exactvlp/exactvlp/internal/parallel"
)

// A Ticket is what the dealer knows of a task.
type Ticket struct {
	ID    int64   // not 0, and new each time that a task is handed out
	After int64   // the task whose outcome gave rise to this one, or 0
	Kind  string  // one word; within a kind, the time of a task goes with its size
	Size  float64 // positive
}

// A Source is a computation that hands out tasks of the type T, which package gob can encode.
type Source[T any] interface {
	Done() bool

	// Next reports false if no task is ready.
	Next() (T, Ticket, bool)

	// Work is a [Worker] in this process.
	Work(ctx context.Context, tasks []T, budget time.Duration) (Yield, error)

	// Merge takes in the outcomes of a [Yield], which belong to the given tasks in turn. It
	// ignores those whose id is 0.
	Merge(ids []int64, outcomes []byte) error

	// Release takes back a task, to hand it out again.
	Release(id int64)

	// Setting and Shared return what a job needs besides its tasks. The first is the same in
	// every run on one computation, and the second may change with each merge.
	Setting() ([]byte, error)
	Shared() ([]byte, error)

	// Adopt hands out those of an earlier run's tasks that are needed now. The tickets of the
	// others are zero.
	Adopt(shared []byte, tasks []T) ([]Ticket, error)

	// Save returns the state for [Folder.Saved]. It must count the tasks that are out as not done.
	Save() ([]byte, error)
}

type dealer[T any] struct {
	*fleet
	source   Source[T]
	template order
	pace     pace

	hasNews    bool // the source may have new tasks
	needsJob   bool // the tasks that were thought a trifle were none
	isSaved    bool
	lastSave   time.Time
	saveTime   time.Duration
	times      *bufio.Writer
	unassigned time.Duration // spent on the books, and not yet in the file of times
}

// Deal runs a source to its end. The kind tells the jobs which worker to use. Whenever Deal
// returns, the state is saved and the jobs are cancelled.
func Deal[T any](ctx context.Context, f *Folder, kind string, source Source[T]) error {
	defer delayExit(ctx)()
	program, err := Program()
	if err != nil {
		return err
	}
	setting, err := source.Setting()
	if err != nil {
		return err
	}
	d := &dealer[T]{source: source, template: order{Kind: kind, Program: program}, hasNews: true}
	d.pace = pace{jobs: f.options.Jobs, jobTime: f.options.JobTime, work: f.saved.Work, threads: 1, rates: map[string]rate{}}
	if d.fleet, err = newFleet(f, setting); err != nil {
		return err
	}
	d.template.Setting = d.settingName
	times, err := os.OpenFile(f.path.join(timesFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	defer times.Close()
	d.times = bufio.NewWriter(times)
	fmt.Fprint(d.times, "\ntask\tafter\tkind\tseconds\tmerging\n")

	err = d.run(ctx)
	d.cancelAll(ctx)
	if _, isMisfit := errors.AsType[misfit](err); isMisfit {
		return err // the state may hold half of an outcome
	}
	if saveErr := d.save(); saveErr != nil {
		d.warn("the previous checkpoint is kept: " + saveErr.Error())
	} else if err == nil {
		d.parts = nil
		d.tidy(0)
	}
	return err
}

// A misfit is an error of the source in taking in a result.
type misfit struct{ error }

func (m misfit) Unwrap() error { return m.error }

func (d *dealer[T]) run(ctx context.Context) error {
	if err := cmp.Or(d.share(d.template.Setting, d.setting), d.adopt(ctx)); err != nil {
		return err
	}
	for nextLook := time.Now(); !d.source.Done(); {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !d.hasNews || time.Now().After(nextLook) {
			nextLook = time.Now().Add(d.pace.pause(0))
			if err := d.mergeArrivals(ctx); err != nil {
				return err
			}
		}
		if err := d.deal(ctx); err != nil {
			return err
		}
		d.saveIfCheap()
		if err := d.submitWaiting(ctx); err != nil {
			return err
		}
		if d.hasNews || d.source.Done() {
			continue
		}
		if len(d.parts) == 0 {
			return errors.New("internal error: the computation has neither ended nor a task")
		}
		d.wait(ctx, d.pace.pause(time.Since(d.began)))
	}
	return nil
}

// adopt offers the source the parts of earlier runs, and merges their results in the order in
// which they were dealt.
func (d *dealer[T]) adopt(ctx context.Context) error {
	numbers, err := d.path.numbers(partsDir)
	for _, number := range numbers {
		if ctx.Err() != nil || d.source.Done() {
			break
		}
		p, tasks := d.readPart(number)
		if p == nil {
			continue
		}
		if p.tickets, err = d.source.Adopt(p.shared, tasks); err != nil {
			return misfit{err}
		}
		if !slices.ContainsFunc(p.tickets, func(t Ticket) bool { return t.ID != 0 }) {
			continue
		}
		if a, ok := d.receive(p); !ok {
			d.parts = append(d.parts, p)
		} else if err := d.merge(p.tickets, a.Yield); err != nil {
			return err
		}
	}
	return cmp.Or(err, ctx.Err())
}

// readPart returns nil for a part that is damaged, or not from a run like this one.
func (d *dealer[T]) readPart(number int) (*part, []T) {
	o, err := readValue[order](d.path.part(number))
	if err != nil || o.Kind != d.template.Kind || o.Program != d.template.Program || o.Setting != d.template.Setting {
		return nil, nil
	}
	shared, sharedErr := readFile(d.path.join(sharedDir, o.Shared))
	tasks, err := Decode[[]T](o.Tasks)
	if err != nil || sharedErr != nil {
		return nil, nil
	}
	return &part{order: o, number: number, shared: shared, submitted: time.Now()}, tasks
}

func (d *dealer[T]) mergeArrivals(ctx context.Context) error {
	arrivals, err := d.collect(ctx)
	for _, a := range arrivals {
		d.pace.measureJob(a)
		d.unassigned += a.reading
		if err := d.merge(a.tickets, a.Yield); err != nil {
			return err
		}
		a.tickets = nil
	}
	return err
}

// merge hands the source the outcomes of some tasks, and the tasks that have none.
func (d *dealer[T]) merge(tickets []Ticket, y Yield) error {
	began := time.Now()
	ids, isDone := make([]int64, len(y.Done)), make([]bool, len(tickets))
	for j, k := range y.Done {
		ids[j], isDone[k] = tickets[k].ID, true
	}
	if len(ids) > 0 {
		if err := d.source.Merge(ids, y.Outcomes); err != nil {
			return misfit{err}
		}
	}
	for k, t := range tickets {
		if t.ID != 0 && !isDone[k] {
			d.source.Release(t.ID)
		}
	}
	d.hasNews, d.isSaved = true, false
	d.unassigned += time.Since(began)
	for j, k := range y.Done {
		if t := tickets[k]; t.ID != 0 {
			d.pace.measure(t, y.Times[j])
			merging := d.unassigned / time.Duration(len(y.Done)-j)
			d.unassigned -= merging
			fmt.Fprintf(d.times, "%d\t%d\t%s\t%.6f\t%.6f\n", t.ID, t.After, t.Kind, y.Times[j].Seconds(), merging.Seconds())
		}
	}
	return nil
}

// A hand is tasks that have been drawn.
type hand[T any] struct {
	tasks   []T
	tickets []Ticket
	costs   []time.Duration
	total   time.Duration
}

// deal draws tasks for the free places, and makes parts of them. If all that are ready cost
// less than a job would, it does them at once.
func (d *dealer[T]) deal(ctx context.Context) error {
	free := d.options.Jobs - len(d.parts)
	if !d.hasNews || free <= 0 || d.source.Done() {
		d.hasNews = false
		return nil
	}
	began := time.Now()
	var h hand[T]
	for d.hasNews = false; h.total < time.Duration(free)*d.pace.slice() && len(h.tasks) < d.pace.mostTasks(); {
		task, ticket, ok := d.source.Next()
		if !ok {
			break
		}
		cost := d.pace.estimate(ticket)
		h = hand[T]{append(h.tasks, task), append(h.tickets, ticket), append(h.costs, cost), h.total + cost}
	}
	if len(h.tasks) == 0 {
		return nil
	}
	if h.total < d.pace.trifle() && !d.needsJob {
		d.unassigned += time.Since(began)
		return d.doHere(ctx, h)
	}
	defer func() { d.unassigned += time.Since(began) }()
	d.needsJob = false
	return d.makeParts(h, min(free, len(h.tasks), int(h.total/max(d.pace.trifle(), 1))))
}

// doHere gives up on tasks that take much longer than was thought, since this may be a login node.
func (d *dealer[T]) doHere(ctx context.Context, h hand[T]) error {
	limited, cancel := context.WithTimeout(parallel.WithThreads(ctx, 1), 3*d.pace.trifle())
	defer cancel()
	y, err := d.source.Work(limited, h.tasks, d.pace.trifle())
	if err != nil && limited.Err() == nil {
		return err
	}
	d.needsJob = len(y.Done) < len(h.tasks)
	return d.merge(h.tickets, y)
}

// makeParts cuts a hand into at most so many parts of about the same cost. Tasks that were drawn
// together stay together, since they tend to need the same preparations.
func (d *dealer[T]) makeParts(h hand[T], count int) error {
	shared, err := d.source.Shared()
	if err != nil {
		return err
	}
	var parts []*part
	name := Digest(shared)
	for left := max(count, 1); len(h.tasks) > 0; left-- {
		n, cost := 1, h.costs[0]
		for ; n <= len(h.tasks)-left && (left == 1 || cost+h.costs[n]/2 <= h.total/time.Duration(left)); n++ {
			cost += h.costs[n]
		}
		p := &part{order: d.template, tickets: h.tickets[:n], shared: shared}
		p.Token, p.Shared, p.Budget, p.Count = rand.Text(), name, d.pace.budget(cost), n
		if p.Tasks, err = Encode(h.tasks[:n]); err != nil {
			return err
		}
		parts, h = append(parts, p), hand[T]{h.tasks[n:], h.tickets[n:], h.costs[n:], h.total - cost}
	}
	return d.add(parts)
}

// saveIfCheap keeps saving to a small share of the time. It is eager before a submission,
// since a later run can adopt only those tasks that follow from its checkpoint.
func (d *dealer[T]) saveIfCheap() {
	const share, interval = 30, 10 * time.Second
	since := time.Since(d.lastSave)
	isDue := since > interval || slices.ContainsFunc(d.parts, func(p *part) bool { return p.submitted.IsZero() })
	if d.isSaved || !isDue || since < share*d.saveTime {
		return
	}
	if err := d.save(); err != nil {
		d.warn("the previous checkpoint is kept: " + err.Error())
	} else {
		d.tidy(4 * d.options.Jobs)
	}
}

func (d *dealer[T]) save() error {
	began := time.Now()
	state, err := d.source.Save()
	if err == nil {
		err = d.Folder.save(savedRun{state, d.pace.work})
	}
	_ = d.times.Flush() // nothing depends on that record
	d.isSaved, d.lastSave, d.saveTime = err == nil, time.Now(), time.Since(began)
	return err
}
