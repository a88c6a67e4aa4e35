// Package testkit holds what the tests of several packages share: the paths of
// test data, and seeded random problems.
package testkit

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/model"
)

// Root returns the folder of the repository.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	require.NoError(t, err)
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		require.NotEqual(t, dir, filepath.Dir(dir), "no go.mod above the test")
		dir = filepath.Dir(dir)
	}
}

// Corpus returns the path of a file of the public corpus, which lies beside the
// repository, and skips the test if the corpus is absent.
func Corpus(t testing.TB, name string) string {
	t.Helper()
	dir := filepath.Join(Root(t), "..", "shared", "corpus")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the corpus is absent")
	}
	return filepath.Join(dir, name)
}

// Read reads a file in any input format.
func Read(t testing.TB, path string) *auto.Input {
	t.Helper()
	input, err := auto.ReadFile(path, format.Options{})
	require.NoError(t, err)
	return input
}

// Case reads the bundled problem of the given name.
func Case(t testing.TB, name string) *model.Problem {
	t.Helper()
	return Read(t, filepath.Join(Root(t), "testdata", "cases", name+".vlp")).Problem
}
