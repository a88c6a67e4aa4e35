//go:build linux

package main

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// withRealSlurm returns a site for the Slurm that .ci/slurm starts. No test submits to any other.
func withRealSlurm(t *testing.T) *site {
	t.Helper()
	if own := os.Getenv("EXACTVLP_TEST_SLURM"); own == "" || own != os.Getenv("SLURM_CONF") {
		t.Skip("this test needs the Slurm of .ci/slurm")
	}
	t.Parallel()
	s := newSite(t, "slurm")
	s.flags = append(s.flags, "--job-time", "20ms", "--sbatch=--partition=test", "--sbatch=--time=5")
	return s
}

func (s *site) slurm(program string, args ...string) string {
	s.Helper()
	cmd := exec.CommandContext(s.Context(), program, args...)
	cmd.Dir = s.dir
	output, err := cmd.CombinedOutput()
	require.NoError(s, err, "%s", output)
	return strings.TrimSpace(string(output))
}

// slurmJobs returns the ids of the jobs that wait or run in this site's work folder.
func (s *site) slurmJobs() (ids []string) {
	pattern := regexp.MustCompile(`(?m)^([\d_]+) exactvlp-\S+ ` + regexp.QuoteMeta(s.path(s.work)))
	for _, match := range pattern.FindAllStringSubmatch(s.slurm("squeue", "--noheader", "--array", "--states=PD,R", "--format=%i %j %Z"), -1) {
		ids = append(ids, match[1])
	}
	return ids
}

func TestRealSlurmSurvivesFiftyKills(t *testing.T) {
	s := withRealSlurm(t)
	s.requireSurvival(50, 700*time.Millisecond)
	require.Empty(t, s.slurmJobs())
}

func TestRealSlurmHasOnlyOurJobsAdoptedAndCancelled(t *testing.T) {
	s := withRealSlurm(t)
	s.work = "plain but for spaces"
	bystander := s.slurm("sbatch", "--parsable", "--hold", "--job-name=exactvlp-bystander-1", "--wrap=true")
	held := append(s.project(), "--sbatch=--hold")
	first := s.start(held...)
	s.await(func() bool { time.Sleep(100 * time.Millisecond); return len(s.slurmJobs()) > 0 })
	require.NoError(t, first.Process.Kill())
	s.finish(first, -1)
	orphans := s.slurmJobs()

	// The run gets on only if it takes the result of the job that it has not submitted.
	second := s.start(held...)
	time.Sleep(3 * time.Second)
	require.Equal(t, orphans, s.slurmJobs())
	s.slurm("scontrol", "release", orphans[0])
	s.await(func() bool {
		time.Sleep(100 * time.Millisecond)
		return slices.ContainsFunc(s.slurmJobs(), func(id string) bool { return id != orphans[0] })
	})
	require.FileExists(t, s.path(s.work, "walk", "results", "1"))
	require.NoError(t, second.Process.Signal(os.Interrupt))
	s.finish(second, 3)
	require.Empty(t, s.slurmJobs())
	require.Equal(t, "PENDING", s.slurm("squeue", "--noheader", "--format=%T", "--jobs="+bystander))
	s.slurm("scancel", bystander)
}

func TestRealSlurmRunsTheCoordinatorAsAJob(t *testing.T) {
	s := withRealSlurm(t)
	require.NoError(t, os.WriteFile(s.path("run.sh"), []byte("#!/bin/sh\nexec exactvlp \"$@\"\n"), 0o600))
	s.slurm("sbatch", slices.Concat([]string{"--wait", "--array=2", "--output=out.json", "--error=err.txt", "run.sh"}, s.project())...)
	require.Equal(t, s.exits(0, "project", "p.vlp", "--json").stdout.String(), read(t, s.path("out.json")))
	s.exits(0, "verify", "p.vlp", "p.cert")
}

func TestRealSlurmRefusesAtOnce(t *testing.T) {
	s := withRealSlurm(t)
	require.Contains(t, s.exits(2, append(s.project(), "--sbatch=--partition=none")...).stderr.String(), "partition")
}
