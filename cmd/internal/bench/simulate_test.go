package main

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheSimulationCountsDependenciesAndMerging(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tasks.tsv")
	const text = "task\tafter\tkind\tseconds\tmerging\n1\t0\ta\t2\t1\n2\t1\tb\t4\t1\n3\t1\tb\t4\t1\n4\t1"
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	r, err := readRecord(path)
	require.NoError(t, err)
	// The first task is merged at 3. Two workers end the others at 7, and their merging ends at 9.
	require.InDelta(t, 10.0/(3*9), r.efficiency(3, 0), 1e-12)
	// One worker ends them at 7 and 11.
	require.InDelta(t, 10.0/(2*12), r.efficiency(2, 0), 1e-12)
	require.InDelta(t, 10.0/(3*19), r.efficiency(3, 5), 1e-12)
}
