package cluster

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/exactvlp/exactvlp/internal/checkpoint"
	"github.com/exactvlp/exactvlp/internal/parallel"
)

// An order is the content of a part's file. Only the program that wrote it reads it.
type order struct {
	Token           string // random; it ties a result to its part
	Kind, Program   string
	Setting, Shared string // the names of two shared files
	Budget          time.Duration
	Count           int // of the tasks
	Tasks           []byte
}

// A result is the content of the file that a job writes.
type result struct {
	Token string
	Yield
}

// A Yield is what came of some tasks.
type Yield struct {
	Done     []int           // the places of the tasks that have an outcome
	Times    []time.Duration // one for each of those
	Busy     time.Duration   // from the beginning of the first to the end of the last
	Outcomes []byte
}

// A Worker does at least one of some tasks, and begins none after its budget is spent. With an
// error, it may still return those that it has done.
type Worker[T any] func(ctx context.Context, tasks []T, budget time.Duration) (Yield, error)

// ErrEnough is what a task of [Each] returns in place of beginning, to leave the rest to another job.
var ErrEnough = errors.New("the result is large enough")

// Each helps a [Worker] to do so many tasks one by one, on the threads of ctx.
func Each(ctx context.Context, tasks int, budget time.Duration, do func(ctx context.Context, thread, k int) error) (y Yield, _ error) {
	var next atomic.Int64
	began, times := time.Now(), make([]time.Duration, tasks)
	err := parallel.Workers(ctx, func(ctx context.Context, thread int) error {
		for k := int(next.Add(1)) - 1; k < tasks && (k == 0 || time.Since(began) < budget); k = int(next.Add(1)) - 1 {
			start := time.Now()
			err := do(ctx, thread, k)
			if errors.Is(err, ErrEnough) {
				break
			}
			if err != nil || ctx.Err() != nil { // a task that was cut short may not know it
				return errors.Join(err, ctx.Err())
			}
			times[k] = max(time.Since(start), 1)
		}
		return nil
	})
	for k, spent := range times {
		if spent > 0 {
			y.Done, y.Times = append(y.Done, k), append(y.Times, spent)
		}
	}
	y.Busy = time.Since(began)
	return y, err
}

// resultOf returns the result of an order, if a whole one is there.
func (p path) resultOf(number int, o order) (result, bool) {
	r, err := readValue[result](p.result(number))
	fits := len(r.Done) == len(r.Times) && !slices.ContainsFunc(r.Done, func(k int) bool { return k < 0 || k >= o.Count })
	return r, err == nil && r.Token == o.Token && fits
}

// A Job is one part, as the process that works on it sees it.
type Job struct {
	Kind            string
	Setting, Shared []byte // as the [Source] gave them

	path   path
	number int
	order  order
}

// OpenJob reads a part in the given folder. It returns nil if the part has its result already.
func OpenJob(ctx context.Context, dir string, number int) (*Job, error) {
	j := &Job{path: path(dir), number: number}
	data, err := awaitFile(ctx, j.path.part(number))
	if err == nil {
		j.order, err = Decode[order](data)
	}
	if err != nil {
		return nil, err
	}
	if _, isDone := j.path.resultOf(number, j.order); isDone {
		return nil, nil
	}
	program, err := Program()
	if err == nil && program != j.order.Program {
		err = errors.New("this executable is not the one that began the run; run the command again to continue with it")
	}
	if j.Kind = j.order.Kind; err == nil {
		j.Setting, err = awaitFile(ctx, j.path.join(sharedDir, j.order.Setting))
	}
	if err == nil {
		j.Shared, err = awaitFile(ctx, j.path.join(sharedDir, j.order.Shared))
	}
	return j, err
}

// awaitFile reads a file. Under Slurm that may take a while to appear on this node.
func awaitFile(ctx context.Context, path string) ([]byte, error) {
	const pause = 250 * time.Millisecond
	end := time.Now()
	if os.Getenv("SLURM_JOB_ID") != "" {
		end = end.Add(new(slurm).habits().longestDelay)
	}
	for {
		data, err := readFile(path)
		if !errors.Is(err, fs.ErrNotExist) {
			return data, err
		}
		if time.Now().After(end) {
			return nil, fmt.Errorf("%w; all nodes must see the work folder, under the same path", err)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(pause):
			_, _ = os.ReadDir(filepath.Dir(path)) // makes NFS look again
		}
	}
}

// Serve does the tasks of a job, and writes its result. If ctx ends or a task fails, it still
// writes what it has.
func Serve[T any](ctx context.Context, j *Job, work Worker[T]) error {
	defer delayExit(ctx)()
	tasks, err := Decode[[]T](j.order.Tasks)
	if err != nil {
		return err
	}
	y, err := work(ctx, tasks, j.order.Budget)
	if len(y.Done) > 0 {
		err = errors.Join(err, writeValue(j.path.result(j.number), result{j.order.Token, y}))
	}
	return err
}

// delayExit keeps a program that is told to stop from ending itself before release is called.
func delayExit(ctx context.Context) (release func()) {
	hold := sync.OnceValue(checkpoint.GuardOf(ctx))
	stop := context.AfterFunc(ctx, func() { hold() })
	return func() {
		if !stop() {
			hold()()
		}
	}
}
