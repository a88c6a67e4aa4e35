package reverse

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/internal/testkit"
	"github.com/exactvlp/exactvlp/model"
)

func TestASearchFindsWhatLrsDoes(t *testing.T) {
	testkit.NeedPrograms(t, "lrs")
	compared := 0
	for seed := 2; seed < 400; seed += 4 {
		p, from := drawn(seed), model.Description(seed/4%2)
		tree := planned(t, p, from)
		if tree == nil || len(tree.Axes) < 2 {
			continue
		}
		var input bytes.Buffer
		require.NoError(t, cdd.Write(&input, p, from))
		lrs := exec.CommandContext(t.Context(), "lrs")
		lrs.Stdin = &input
		output, err := lrs.Output()
		require.NoError(t, err)
		theirs, err := cdd.Read(bytes.NewReader(output), format.Options{})
		require.NoError(t, err, "%s", output)
		theirs.Polyhedron.Canonicalize() // lrs repeats rays

		got := collector{*tree.Known()}
		require.NoError(t, New(tree, Options{List: true}).Run(t.Context(), got.add))
		require.Equal(t, other(theirs.Polyhedron, from), other(&got.Polyhedron, from), "seed %d", seed)
		compared++
	}
	require.Greater(t, compared, 60)
}
