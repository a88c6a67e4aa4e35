package cluster

// What this file assumes of Slurm, from the manuals of sbatch, squeue, scancel and slurm.conf:
//
//   - An array's indices must be below MaxArraySize, which may be 0. So every array counts from
//     0, and its name says which part comes first. One that is refused is halved, and a single
//     part is submitted as a plain job.
//   - Each element counts against the limits on submitted jobs. A full queue is waited for.
//   - Slurm forgets a job after MinJobAge, and there may be no accounting database. So nothing is
//     asked about a job that has ended. One that is requeued keeps its name, and is listed again.
//   - sbatch may fail although the job was accepted, and we may be killed before it answers. So no
//     job id is kept: our jobs are those whose names have the folder's id.
//   - "%" and "\" are special in the path of a log, in its folder too, and no escape serves for both.
//     So the script writes the log, and Slurm adds its own words only if the path has neither.

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// script is the same for every job. Paths reach it as arguments, which no shell reads as code.
const script = `#!/bin/sh
index=${SLURM_ARRAY_TASK_ID:-0}
log=$1+$index.log
shift
exec "$@" "$index" --threads "${SLURM_CPUS_PER_TASK:-1}" >>"$log" 2>&1
`

type slurm struct {
	*Folder
	longest  int  // the length of array that is tried first
	accepted bool // some job was, so the user's options are right
	warned   map[string]bool
}

func newSlurm(f *Folder) (*slurm, error) {
	for _, program := range [...]string{"sbatch", "squeue", "scancel"} {
		if _, err := exec.LookPath(program); err != nil {
			return nil, fmt.Errorf("there is no Slurm here: %w", err)
		}
	}
	return &slurm{Folder: f, longest: f.options.Jobs, warned: map[string]bool{}}, atomicfile.Write(f.path.join(scriptFile), func(w io.Writer) error {
		_, err := io.WriteString(w, script)
		return err
	})
}

// CheckSbatch refuses an option for sbatch with which the jobs would not run, or not be found.
func CheckSbatch(option string) error {
	ours := []string{
		"--array", "-a", "--job-name", "-J", "--chdir", "-D", "--output", "-o", "--error", "-e",
		"--clusters", "--cluster", "-M", "--wait", "-W", "--wrap", "--test-only",
	}
	name, _, _ := strings.Cut(option, "=")
	if !strings.HasPrefix(name, "--") {
		name = name[:min(2, len(name))]
	}
	switch {
	case len(name) < 2 || name[0] != '-' || name == "--":
		return fmt.Errorf("%q is no option of sbatch; write one like --partition=short", option)
	case slices.Contains(ours, name):
		return fmt.Errorf("%s cannot be passed on to sbatch: the run could not follow its jobs", name)
	}
	return nil
}

// habits allows for NFS, which by default caches what it knows of a folder for up to a minute.
func (*slurm) habits() habits {
	return habits{listEvery: time.Second, grace: time.Second, longestDelay: 70 * time.Second}
}

func (s *slurm) prefix() string { return "exactvlp-" + s.id + "-" }

func (s *slurm) submit(ctx context.Context, first, count int) (int, error) {
	for count = min(count, s.longest); ; count = (count + 1) / 2 {
		err := s.sbatch(ctx, first, count)
		if err == nil {
			s.accepted = true
			return count, nil
		}
		mentions := func(phrases ...string) bool {
			return slices.ContainsFunc(phrases, func(phrase string) bool { return strings.Contains(err.Error(), phrase) })
		}
		switch {
		case ctx.Err() != nil:
			return 0, ctx.Err()
		case mentions("timed out", "Unable to contact"):
			return 0, refusal{err, true}
		case count > 1 && mentions("job array"):
			s.longest = (count + 1) / 2
		case count > 1:
		case mentions("SubmitJob", "temporarily"):
			return 0, refusal{err, true}
		case s.accepted, mentions("signal: "):
			return 0, refusal{err, false}
		default:
			return 0, err
		}
	}
}

func (s *slurm) sbatch(ctx context.Context, first, count int) error {
	number, index := strconv.Itoa(first), "0"
	args := slices.Clone(s.options.Sbatch)
	if count > 1 {
		args, index = append(args, fmt.Sprintf("--array=0-%d", count-1)), "%a"
	}
	output := s.path.join(logName(first, index))
	if strings.ContainsAny(string(s.path), `%\`) {
		output = os.DevNull
	}
	args = append(args, "--parsable", "--job-name="+s.prefix()+number, "--chdir="+string(s.path),
		"--output="+output, "--open-mode=append", s.path.join(scriptFile), s.path.join(logsDir, number))
	_, err := call(ctx, "sbatch", slices.Concat(args, s.options.Command, []string{string(s.path), number})...)
	return err
}

func (s *slurm) list(ctx context.Context) ([]job, error) {
	output, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%i|%K|%T|%j|%r")
	if err != nil {
		return nil, err
	}
	jobs := parseQueue(output, s.prefix())
	for _, j := range jobs {
		// These reasons do not pass by themselves.
		isStuck := strings.HasPrefix(j.reason, "Partition") || strings.Contains(j.reason, "PerJob") || strings.Contains(j.reason, "Held")
		if isStuck && !s.warned[j.reason] {
			s.warned[j.reason] = true
			s.options.Warn(fmt.Sprintf("Slurm holds back job %s, for the reason %s", j.id, j.reason))
		}
	}
	return jobs, nil
}

// parseQueue returns the jobs in the output of squeue whose names begin with prefix.
func parseQueue(output, prefix string) (jobs []job) {
	for line := range strings.Lines(output) {
		fields := strings.SplitN(strings.TrimSpace(line), "|", 5)
		if len(fields) < 5 || fields[2] == "COMPLETING" || fields[0] == "" || strings.Trim(fields[0], "0123456789_") != "" {
			continue
		}
		digits, isOurs := strings.CutPrefix(fields[3], prefix)
		first, err := strconv.Atoi(digits)
		if !isOurs || err != nil {
			continue
		}
		index, _ := strconv.Atoi(fields[1]) // a plain job has "N/A"
		reason := fields[4]
		jobs = append(jobs, job{id: fields[0], first: first, index: index, reason: reason, isDead: strings.Contains(reason, "launch failed")})
	}
	return jobs
}

func (*slurm) cancel(ctx context.Context, jobs []job) error {
	const mostArguments = 1000
	for some := range slices.Chunk(jobs, mostArguments) {
		args := []string{"--quiet"}
		for _, j := range some {
			args = append(args, j.id)
		}
		if _, err := call(ctx, "scancel", args...); err != nil {
			return err
		}
	}
	return nil
}

// call runs one of Slurm's programs, and returns its output. It leaves out those variables of the
// environment that would hide jobs, or hand down the settings of a job in which we run.
func call(ctx context.Context, program string, args ...string) (string, error) {
	const patience = 5 * time.Minute
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc([]string{
			"SQUEUE_", "SCANCEL_", "SBATCH_ARRAY_INX=", "SBATCH_WAIT=", "SBATCH_CLUSTERS=", "SBATCH_ERROR=",
			"SLURM_ARRAY_", "SLURM_MEM_PER_", "SLURM_CPUS_PER_TASK=",
		}, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
	var stderr bytes.Buffer
	cmd.Stderr, cmd.WaitDelay = &stderr, time.Second
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", program, err, strings.Join(strings.Fields(stderr.String()), " "))
	}
	return string(output), nil
}
