package cluster

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

func FuzzReaders(f *testing.F) {
	path := filepath.Join(f.TempDir(), "file")
	require.NoError(f, writeFile(path, []byte("content")))
	sealed, err := os.ReadFile(path)
	require.NoError(f, err)
	f.Add(sealed)
	f.Add(sealed[:len(sealed)-1])
	f.Add([]byte("7_1|1|RUNNING|p-3|None\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if content, err := unseal(data); err == nil {
			require.Equal(t, "content", string(content))
		}
		for _, j := range parseQueue(string(data), "p-") {
			require.Regexp(t, `^[\d_]+$`, j.id)
		}
	})
}

func TestOnlyOurUnfinishedJobsAreListed(t *testing.T) {
	const queue = `7_1|1|RUNNING|p-3|None
8|N/A|PENDING|p-9|launch failed requeued held
9|N/A|COMPLETING|p-10|None
10|N/A|RUNNING|q-3|None
11|N/A|RUNNING|mine|p-3|None
12|N/A|RUNNING|p-3-copy|None
`
	require.Equal(t, []job{
		{id: "7_1", first: 3, index: 1, reason: "None"},
		{id: "8", first: 9, reason: "launch failed requeued held", isDead: true},
	}, parseQueue(queue, "p-"))
}

// A forgetful backend accepts every job, and never lists one.
type forgetful struct{ submissions int }

func (b *forgetful) submit(_ context.Context, _, count int) (int, error) {
	b.submissions += count
	return count, nil
}
func (*forgetful) list(context.Context) ([]job, error) { return nil, nil }
func (*forgetful) cancel(context.Context, []job) error { return nil }
func (*forgetful) habits() habits                      { return habits{longestDelay: time.Hour} }

func TestALateResultIsTakenAndNoOtherPartsIs(t *testing.T) {
	o := &Options{Dir: t.TempDir(), Jobs: 1, Warn: func(message string) { t.Error(message) }}
	folder, err := o.Open("test", "a test")
	require.NoError(t, err)
	defer folder.Close()
	fl, err := newFleet(folder, nil)
	require.NoError(t, err)
	b := new(forgetful)
	fl.backend, fl.habits = b, b.habits()
	p := &part{order: order{Token: "ours", Setting: Digest(nil), Shared: Digest(nil), Count: 1}}
	require.NoError(t, fl.add([]*part{p}))

	yield := Yield{Done: []int{0}, Times: []time.Duration{1}}
	require.NoError(t, writeValue(fl.path.result(p.number), result{"another's", yield}))
	for range 2 * mostAttempts {
		require.NoError(t, fl.submitWaiting(t.Context()))
		arrivals, err := fl.collect(t.Context())
		require.NoError(t, err, "no log has appeared, so the result may be late too")
		require.Empty(t, arrivals)
	}
	require.Equal(t, mostAttempts, b.submissions)

	require.NoError(t, writeValue(fl.path.result(p.number), result{"ours", yield}))
	arrivals, err := fl.collect(t.Context())
	require.NoError(t, err)
	require.Len(t, arrivals, 1)
}
