package formattest

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/model"
)

// A ContextReader reads a problem under a context.
type ContextReader func(context.Context, io.Reader, format.Options) (*model.Problem, error)

// Read reads with no deadline.
func (read ContextReader) Read(r io.Reader, o format.Options) (*model.Problem, error) {
	return read(context.Background(), r, o)
}

// RequireStops checks that a valid file is given up if the context is done.
func (read ContextReader) RequireStops(t *testing.T, file string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	_, err := read(ctx, strings.NewReader(file), format.Options{})
	cancel()
	require.NoError(t, err)
	_, err = read(ctx, strings.NewReader(file), format.Options{})
	require.ErrorIs(t, err, context.Canceled)
}

// Fuzz checks that any text gives a valid problem or a placed error. The cases are its seeds.
func (read ContextReader) Fuzz(f *testing.F, cases []Case) {
	for _, c := range cases {
		f.Add(c.File, c.Relax)
	}
	f.Fuzz(func(t *testing.T, file string, lenient bool) {
		p, err := read.Read(strings.NewReader(file), format.Options{Relax: lenient, Fractions: lenient, Warn: func(format.Warning) {}})
		if err == nil {
			require.NoError(t, p.Validate())
			return
		}
		var placed *format.Error
		require.ErrorAs(t, err, &placed)
	})
}
