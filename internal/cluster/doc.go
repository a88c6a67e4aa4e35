// Package cluster spreads a computation over jobs that share nothing but a folder. The
// jobs are those of Slurm, or processes on this machine.
//
// One process, the coordinator, keeps the books. It draws tasks from a [Source], writes
// some of them to a file, a part, and submits a job for each part. The job does tasks until
// its budget of time is spent, and writes their outcomes to another file, its result. The
// tasks that it left undone go back to the source. This is the scheme of mplrs (D. Avis and
// C. Jordan, "mplrs: a scalable parallel vertex/facet enumeration code", 2018), with files
// in the place of messages.
//
// Three rules make it safe to kill any process at any time:
//
//   - A task changes nothing, so it may be done twice.
//   - A whole result is the only proof of success. The scheduler is only asked which jobs
//     are still there, so that a part without a job or a result can be submitted again.
//   - A new coordinator restores the checkpoint, and then offers the source the parts that it
//     finds. The source adopts those tasks that it still needs, and knows them by their content.
package cluster

import (
	"context"
	"errors"
	"time"
)

// Options say where and how the jobs run.
type Options struct {
	Slurm   bool
	Sbatch  []string // further options for sbatch
	Dir     string
	Problem string // the digest of the problem to which Dir belongs
	Jobs    int    // the most that wait or run at once

	// JobTime is the longest budget of a job. Once that is spent, the job begins no further task.
	JobTime time.Duration

	// Command begins the command line of a job. The folder, two numbers whose sum is the
	// number of the part, "--threads" and a number follow.
	Command []string

	Warn func(message string)
}

// ErrFailing is wrapped by the error that ends a run because its jobs keep failing.
var ErrFailing = errors.New("the jobs keep failing")

type optionsKey struct{}

// With returns a context whose computations use a cluster, as far as they can.
func With(ctx context.Context, o *Options) context.Context {
	return context.WithValue(ctx, optionsKey{}, o)
}

// Of returns the options that [With] has put into ctx, or nil.
func Of(ctx context.Context) *Options {
	o, _ := ctx.Value(optionsKey{}).(*Options)
	return o
}
