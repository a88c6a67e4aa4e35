package cli

import (
	"context"
	"io"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/exactvlp/exactvlp/cmd/internal/serve"
)

func serveTriangle(ctx context.Context, padding int, args ...string) (status int, stdout, stderr string) {
	var out, messages strings.Builder
	triangle := "[[0, 0], [1, 0], [0, 1]]" + strings.Repeat(" ", padding)
	status = runRequest(ctx, &serve.Request{Args: args, Files: map[string][]byte{"<a>": []byte(triangle)}}, &out, &messages)
	return status, out.String(), messages.String()
}

func TestARequestReadsFilesFromMemory(t *testing.T) {
	for _, padding := range []int{0, 2 * chunk} {
		status, stdout, stderr := serveTriangle(t.Context(), padding, "calc", "sum", "<a>", "<a>", "--volume", "--json")
		assert.Zero(t, status, stderr)
		assert.Contains(t, stdout, `"volume": "2"`)
	}
}

func TestARequestLeavesNoLimitBehind(t *testing.T) {
	threads, memory := runtime.GOMAXPROCS(0), debug.SetMemoryLimit(-1)
	status, _, stderr := serveTriangle(t.Context(), 0, "convert", "<a>", "--threads=1", "--memory-limit=8G")
	assert.Zero(t, status, stderr)
	assert.Equal(t, threads, runtime.GOMAXPROCS(0))
	assert.Equal(t, memory, debug.SetMemoryLimit(-1))
}

func TestARequestCannotServe(t *testing.T) {
	status, _, stderr := serveTriangle(t.Context(), 0, "serve")
	assert.Equal(t, int(exitBadInput), status)
	assert.Contains(t, stderr, "unknown command")
}

func BenchmarkRequest(b *testing.B) {
	problem := []byte(`{"P": [[1, 0], [0, 1]], "A_ub": [[-2, -1], [-1, -2]], "b_ub": [-1, -1], "bounds": [0, null]}`)
	r := &serve.Request{Args: []string{"solve", "-", "--json"}, Files: map[string][]byte{"-": problem}}
	b.ReportAllocs()
	for b.Loop() {
		if status := runRequest(b.Context(), r, io.Discard, io.Discard); status != 0 {
			b.Fatalf("exit status %d", status)
		}
	}
}
