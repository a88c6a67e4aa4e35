package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// onCube returns a command that converts the facets of a cube.
func onCube(t *testing.T, dim int, flags ...string) *exec.Cmd {
	text := fmt.Sprintf("H-representation\nbegin\n%d %d integer\n", 2*dim, dim+1)
	for k := range 2 * dim {
		text += fmt.Sprintln(1, strings.Repeat("0 ", k/2), 1-k%2*2, strings.Repeat("0 ", dim-1-k/2))
	}
	cmd := exec.CommandContext(t.Context(), "exactvlp", append([]string{"convert", "-", "--quiet"}, flags...)...)
	cmd.Stdin = strings.NewReader(text + "end\n")
	return cmd
}

func endlessStream(t *testing.T, flags ...string) *exec.Cmd {
	return onCube(t, 40, append(flags, "--stream")...)
}

func TestJobsShareACount(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for range 2 {
		output, err := onCube(t, 18, "--count", "--cluster", "local", "--work", dir, "--jobs", "2", "--job-time", "400ms").CombinedOutput()
		require.NoError(t, err, "%s", output)
		require.Equal(t, "solved: 262144 vertices, 0 rays, 36 facets\n", string(output))
	}
	require.DirExists(t, filepath.Join(dir, "count", "parts"))
}

// begin starts a command, and waits for its first rows.
func begin(t *testing.T, cmd *exec.Cmd) (head string, rest *bufio.Reader, pipe io.Closer) {
	t.Helper()
	stdout, err := cmd.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, cmd.Start())
	rest = bufio.NewReader(stdout)
	for range 20 {
		line, err := rest.ReadString('\n')
		require.NoError(t, err)
		head += line
	}
	return head, rest, stdout
}

func TestAStreamEndsQuietlyWithItsReader(t *testing.T) {
	t.Parallel()
	var stderr strings.Builder
	cmd := endlessStream(t)
	cmd.Stderr = &stderr
	_, _, pipe := begin(t, cmd)
	require.NoError(t, pipe.Close())
	require.NoError(t, cmd.Wait())
	require.Empty(t, stderr.String())
}

func TestAnInterruptedStreamIsNotReadAsWhole(t *testing.T) {
	if t.Parallel(); runtime.GOOS == "windows" {
		t.Skip("there is no signal to send")
	}
	for format, refusal := range map[string]string{"ext": `"end"`, "csv": "the result is stopped"} {
		cmd := endlessStream(t, "--format", format)
		head, rest, _ := begin(t, cmd)
		require.NoError(t, cmd.Process.Signal(os.Interrupt))
		tail, err := io.ReadAll(rest)
		require.NoError(t, err)
		require.Error(t, cmd.Wait())
		require.Equal(t, 3, cmd.ProcessState.ExitCode())

		reader := exec.CommandContext(t.Context(), "exactvlp", "convert", "-", "--time-limit", "20s")
		reader.Stdin = strings.NewReader(head + string(tail))
		message, _ := reader.CombinedOutput()
		require.Equal(t, 2, reader.ProcessState.ExitCode())
		require.Contains(t, string(message), refusal)
	}
}

func TestAStoppedStreamLeavesItsFileAsItWas(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path := filepath.Join(dir, "cube.ext")
	require.NoError(t, os.WriteFile(path, []byte("earlier"), 0o600))
	cmd := endlessStream(t, "-o", path, "--time-limit", "500ms")
	message, _ := cmd.CombinedOutput()
	require.Equal(t, 3, cmd.ProcessState.ExitCode())
	require.Contains(t, string(message), "is left as it was")
	require.Equal(t, "earlier", read(t, path))
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, files, 1)
}
