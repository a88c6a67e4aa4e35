package cli

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/pieces"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/internal/reverse"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

// clusterFlags say how a computation is spread over jobs.
type clusterFlags struct {
	cluster, work string
	jobs          int
	jobTime       duration
	sbatch        []string

	certificateFile bytes.Buffer // what verify has read, for its jobs
}

const (
	defaultSlurmJobs, mostJobs = 16, 100_000
	defaultJobTime             = 10 * time.Minute
)

// addClusterFlags adds the flags, and checks them before the RunE that cmd has by now.
func (a *app) addClusterFlags(cmd *cobra.Command) {
	addChoice(cmd, &a.cluster, "cluster", "run as separate jobs", "slurm", "local")
	cmd.Flags().StringVar(&a.work, "work", "", "keep the state of a cluster run in `DIR`, and continue from it")
	cmd.Flags().IntVar(&a.jobs, "jobs", 0, fmt.Sprintf("have at most `N` jobs at once (default: %d for slurm, one a core for local)", defaultSlurmJobs))
	cmd.Flags().Var(&a.jobTime, "job-time", "time after which a job begins no further task (default 10m)")
	cmd.Flags().StringArrayVar(&a.sbatch, "sbatch", nil, "pass `OPTION` on to sbatch, as in --sbatch=--partition=short; may be repeated")
	run := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.checkClusterFlags(cmd.Flags().Changed); err != nil {
			return err
		}
		return run(cmd, args)
	}
}

func (a *app) checkClusterFlags(given func(flag string) bool) error {
	for _, flag := range [...]string{"work", "jobs", "job-time", "sbatch"} {
		if given(flag) && !given("cluster") {
			return fmt.Errorf("--%s needs --cluster", flag)
		}
	}
	switch {
	case !given("cluster"):
		return nil
	case a.cluster != "slurm" && a.cluster != "local":
		return fmt.Errorf("unknown cluster %q: use slurm or local", a.cluster)
	case a.work == "":
		return errors.New("--cluster needs --work DIR, a folder that all jobs can see")
	case given("jobs") && (a.jobs < 1 || a.jobs > mostJobs):
		return fmt.Errorf("--jobs is %d; it must be from 1 to %d", a.jobs, mostJobs)
	case a.checkpoint != "":
		return errors.New("--cluster keeps its checkpoint in the work folder: leave out --checkpoint")
	case !a.eps.IsZero():
		return errors.New("--cluster computes the exact image: leave out --eps")
	case a.algorithm == string(exactvlp.AlgorithmInner), a.algorithm == string(exactvlp.AlgorithmOuter):
		return fmt.Errorf("--algorithm %s cannot be spread over jobs: --cluster uses adjacency", a.algorithm)
	case len(a.sbatch) > 0 && a.cluster != "slurm":
		return errors.New("--sbatch needs --cluster slurm")
	}
	for _, option := range a.sbatch {
		if err := cluster.CheckSbatch(option); err != nil {
			return err
		}
	}
	return nil
}

// onCluster runs work, with the cluster of the flags in its context if they name one. The work
// folder belongs to p, the problem as it was read.
func onCluster[T any](ctx context.Context, a *app, p *model.Problem, work func(context.Context) (T, error)) (none T, _ error) {
	if a.cluster == "" {
		return work(ctx)
	}
	self, err := os.Executable()
	if err != nil {
		return none, err
	}
	o := &cluster.Options{
		Slurm: a.cluster == "slurm", Sbatch: a.sbatch, Dir: a.work, Problem: p.Digest(), Jobs: cmp.Or(a.jobs, defaultSlurmJobs),
		JobTime: cmp.Or(time.Duration(a.jobTime), defaultJobTime), Command: []string{self, "job"}, Warn: a.warn,
	}
	if !o.Slurm {
		o.Jobs = cmp.Or(a.jobs, runtime.GOMAXPROCS(0))
	}
	if err := o.Check(); err != nil {
		return none, err
	}
	result, err := work(cluster.With(ctx, o))
	if errors.Is(err, cluster.ErrFailing) {
		a.say("exactvlp: stopped early: " + err.Error() + a.howToContinue())
		return none, exitStopped
	}
	return result, err
}

// asRead returns the problem of the input, before any projection.
func (j *job) asRead() *model.Problem {
	if j.input == nil {
		return j.problem
	}
	return j.input.Problem
}

// keepForJobs returns a reader of a certificate's file, which keeps a copy if jobs will need it.
func (a *app) keepForJobs(file io.Reader) io.Reader {
	if a.cluster == "" {
		return file
	}
	return io.TeeReader(file, &a.certificateFile)
}

// verifyCertificate checks the certificate that was read last, here or on the cluster.
func (a *app) verifyCertificate(ctx context.Context, q question, o verify.Options) (*verify.Report, error) {
	if a.cluster == "" {
		return verify.Certificate(ctx, q.input.Problem, q.certificate, o)
	}
	return onCluster(ctx, a, q.input.Problem, func(ctx context.Context) (*verify.Report, error) {
		return pieces.Verify(ctx, q.input.Problem, q.certificate, a.certificateFile.Bytes(), o)
	})
}

// jobCommand is what the jobs of a cluster run. Only the same executable calls it.
func (a *app) jobCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "job DIR FIRST INDEX", Hidden: true, Args: arguments("DIR", "FIRST", "INDEX"),
		RunE: func(_ *cobra.Command, args []string) error {
			first, firstErr := strconv.Atoi(args[1])
			index, err := strconv.Atoi(args[2])
			if err = cmp.Or(firstErr, err); err == nil {
				_, err = await(a, func(ctx context.Context) (struct{}, error) { return struct{}{}, serveJob(ctx, args[0], first+index) })
			}
			return err
		},
	}
	a.addLimitFlags(cmd)
	return cmd
}

func serveJob(ctx context.Context, dir string, number int) error {
	j, err := cluster.OpenJob(ctx, dir, number)
	if err != nil || j == nil {
		return err
	}
	switch j.Kind {
	case decompose.JobKind:
		return decompose.Serve(ctx, j)
	case reverse.JobKind:
		return reverse.Serve(ctx, j)
	case pieces.JobKind:
		return pieces.Serve(ctx, j)
	}
	return fmt.Errorf("unknown kind of job %q", j.Kind)
}
