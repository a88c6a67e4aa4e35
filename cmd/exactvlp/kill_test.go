package main

import (
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/internal/testkit"
)

// TestKilledRunsResume kills the command at random moments, also while it saves.
// The clock only chooses those moments; nothing is asserted about time.
func TestKilledRunsResume(t *testing.T) {
	dir := t.TempDir()
	var problem bytes.Buffer
	require.NoError(t, vlp.Write(&problem, testkit.Zonotope(3)))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "p.vlp"), problem.Bytes(), 0o600))
	command := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(t.Context(), "exactvlp", args...)
		cmd.Dir = dir
		return cmd
	}
	resumable := func(threads int) *exec.Cmd {
		return command("project", "p.vlp", "--json", "--certificate", "p.cert", "--checkpoint", "p.ckpt",
			"--checkpoint-interval", "10ms", "--threads", strconv.Itoa(threads))
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 12 {
		cmd := resumable(1 + random.IntN(3))
		require.NoError(t, cmd.Start())
		time.Sleep(time.Duration(20+random.IntN(80)) * time.Millisecond)
		_ = cmd.Process.Kill() // it may have finished
		_ = cmd.Wait()
		require.Contains(t, []int{-1, 0, 1}, cmd.ProcessState.ExitCode(), "a checkpoint was refused")
	}
	resumed, err := resumable(2).Output()
	require.NoError(t, err)
	uninterrupted, err := command("project", "p.vlp", "--json").Output()
	require.NoError(t, err)
	require.True(t, bytes.Equal(uninterrupted, resumed))
	require.NoError(t, command("verify", "p.vlp", "p.cert").Run())
}
