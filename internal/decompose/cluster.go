package decompose

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"time"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// JobKind is that of the jobs for [Serve], and the name of their folder.
const JobKind = "walk"

// A jobSetting is what a job needs besides the items. It travels as JSON.
type jobSetting struct {
	Problem    *model.Problem // nil if the cone does not grow
	Ordering   *model.Polyhedron
	Generators []group.Perm

	Solution, Certificate, Short, ExactOnly bool
	HardWork                                int64
}

func (p *problem) setting() (string, jobSetting) {
	task := "the image of " + p.Problem.Digest()
	if p.symmetry != nil {
		task += upTo(p.symmetry.Axes.Generators())
	}
	return task, jobSetting{Problem: p.Problem, Ordering: p.Ordering}
}

func (p *polyhedron) setting() (string, jobSetting) {
	task := "a conversion"
	if p.symmetry != nil {
		task += upTo(p.symmetry.Cone.Generators())
	}
	return task, jobSetting{}
}

func upTo(generators []group.Perm) string {
	return ", up to the symmetries " + cluster.Digest(fmt.Append(nil, generators))
}

// walkOnCluster continues from the work folder, and has jobs do the tasks.
func (s *Solver) walkOnCluster(ctx context.Context) error {
	task, setting := s.source.setting()
	folder, err := cluster.Of(ctx).Open(JobKind, task)
	if err != nil {
		return err
	}
	defer folder.Close()
	if state := folder.Saved(); state != nil && s.walk == nil {
		saved, err := cluster.Decode[*savedSolver](state)
		if err == nil {
			err = s.restore(saved)
		}
		if err != nil {
			return err
		}
	}
	if err := s.begin(ctx); err != nil || s.walk == nil {
		return err
	}
	s.hire(1)
	s.walk.Restrain()
	s.report()
	o := s.options
	setting.Generators, setting.HardWork = s.walk.Cone().Generators(), o.HardWork
	setting.Solution, setting.Certificate, setting.Short, setting.ExactOnly = o.Solution, o.Certificate, o.Short, o.ExactOnly
	return cluster.Deal(ctx, folder, JobKind, &dealtWalk{Solver: s, setting: setting, adopter: s.walk.Adopter(), jobTime: cluster.Of(ctx).JobTime})
}

// A dealtWalk is a walk as a [cluster.Source].
type dealtWalk struct {
	*Solver
	setting jobSetting
	adopter *adjacency.Adopter
	jobTime time.Duration
}

func (d *dealtWalk) Done() bool               { return d.walk.Done() }
func (d *dealtWalk) Release(id int64)         { d.walk.Release(id) }
func (d *dealtWalk) Setting() ([]byte, error) { return json.Marshal(d.setting) }
func (d *dealtWalk) Shared() ([]byte, error)  { return cluster.Encode(d.walk.Cone().Items()) }
func (d *dealtWalk) Save() ([]byte, error)    { return cluster.Encode(d.save()) }

// Next keeps the limit of a task within the time of a job. A unit of work is about a nanosecond.
func (d *dealtWalk) Next() (adjacency.Task, cluster.Ticket, bool) {
	const shortest = 5 * time.Second
	t, ok := d.walk.Next()
	if !ok {
		return t, cluster.Ticket{}, false
	}
	if t.Limit != math.MaxInt64 {
		t.Limit = min(t.Limit, max(d.jobTime, shortest).Nanoseconds())
	}
	return t, d.ticket(t.ID, t), true
}

func (d *dealtWalk) ticket(id int64, t adjacency.Task) cluster.Ticket {
	steps := [...]string{
		adjacency.Begin: "begin", adjacency.Expand: "expand", adjacency.Cross: "cross", adjacency.Confirm: "confirm", adjacency.Conclude: "conclude",
	}
	after, size := d.walk.Describe(id)
	return cluster.Ticket{ID: id, After: after, Kind: fmt.Sprint(steps[t.Step], "-", len(t.Path)), Size: size}
}

func (d *dealtWalk) Work(ctx context.Context, tasks []adjacency.Task, budget time.Duration) (cluster.Yield, error) {
	return doTasks(ctx, d.walk.Cone(), d.workers, tasks, budget)
}

func (d *dealtWalk) Merge(ids []int64, outcomes []byte) error {
	packed, err := cluster.Decode[adjacency.Packed](outcomes)
	if err != nil {
		return err
	}
	return d.walk.MergePacked(ids, packed, d.report)
}

func (d *dealtWalk) Adopt(shared []byte, tasks []adjacency.Task) ([]cluster.Ticket, error) {
	items, err := cluster.Decode[[]rat.IntVec](shared)
	if err != nil {
		return nil, err
	}
	tickets := make([]cluster.Ticket, len(tasks))
	for k, id := range d.adopter.Adopt(items, tasks) {
		if id != 0 {
			tickets[k] = d.ticket(id, tasks[k])
		}
	}
	return tickets, nil
}

func doTasks(ctx context.Context, cone *adjacency.Cone, workers []adjacency.Worker, tasks []adjacency.Task, budget time.Duration) (cluster.Yield, error) {
	outcomes := make([]adjacency.Outcome, len(tasks))
	y, failure := cluster.Each(ctx, len(tasks), budget, func(ctx context.Context, thread, k int) (err error) {
		outcomes[k], err = workers[thread].Do(ctx, cone, tasks[k])
		return err
	})
	for j, k := range y.Done {
		outcomes[j] = outcomes[k]
	}
	var err error
	if y.Outcomes, err = cluster.Encode(adjacency.Pack(outcomes[:len(y.Done)])); err != nil {
		return cluster.Yield{}, err
	}
	return y, failure
}

// Serve does a job of the kind [JobKind].
func Serve(ctx context.Context, job *cluster.Job) error {
	var setting jobSetting
	if err := json.Unmarshal(job.Setting, &setting); err != nil {
		return err
	}
	items, err := cluster.Decode[[]rat.IntVec](job.Shared)
	if err != nil {
		return err
	}
	cone, err := adjacency.Rebuild(ctx, items, setting.Generators, setting.Problem != nil)
	if err != nil {
		return err
	}
	o := certify.Options{Solution: setting.Solution, Certificate: setting.Certificate, Short: setting.Short, ExactOnly: setting.ExactOnly}
	s := &Solver{source: new(polyhedron), options: Options{Options: o, HardWork: setting.HardWork}}
	if setting.Problem != nil {
		p := &problem{Builder: certify.Builder{Options: o, Problem: setting.Problem, Ordering: setting.Ordering}}
		if s.source, err = p, p.makeOracle(ctx); err == nil {
			_, _, err = p.Sums.FirstPoint(ctx) // a feasible basis, so that the first task does not seem slow
		}
		if err != nil {
			return err
		}
	}
	s.hire(parallel.Threads(ctx))
	return cluster.Serve(ctx, job, func(ctx context.Context, tasks []adjacency.Task, budget time.Duration) (cluster.Yield, error) {
		return doTasks(ctx, cone, s.workers, tasks, budget)
	})
}
