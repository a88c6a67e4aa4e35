package cert_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

var (
	digest = "sha256:" + strings.Repeat("0f", 32)
	header = "exactvlp certificate 1\ndigest " + digest + "\nstatus solved\n"
)

func keptTexts(t testing.TB) (texts []string) {
	paths, err := filepath.Glob("../../testdata/certificates/*.v[123].cert")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		require.NoError(t, err)
		texts = append(texts, strings.ReplaceAll(string(text), "\r\n", "\n"))
	}
	return texts
}

func read(text string) (*model.Certificate, error) {
	return cert.Read(strings.NewReader(text), format.Options{Name: "x.cert"})
}

func write(t testing.TB, c *model.Certificate) string {
	var buf bytes.Buffer
	require.NoError(t, cert.Write(&buf, c))
	return buf.String()
}

// Writing gives back every record, so reading lost none.
func TestEachVersionOpensWhole(t *testing.T) {
	for _, text := range keptTexts(t) {
		c, err := read(text)
		require.NoError(t, err)
		assert.Equal(t, text, write(t, c))
	}
}

func everything() *model.Certificate {
	entry := func(i int, x string) rat.Entry { return rat.Entry{Index: i, Value: rat.MustParse(x)} }
	return &model.Certificate{
		Digest: digest, Status: model.Solved,
		Reading: model.Reading{Projection: true, Keep: []int{4}, Relax: true, Fractions: true},
		Image: &model.Polyhedron{Dim: 1, Vertices: rat.Matrix{{rat.Frac(-1, 2)}}, Rays: rat.Matrix{rat.Ints(2)}, Lines: rat.Matrix{rat.Ints(3)},
			Inequalities: rat.Matrix{rat.Ints(4, 5)}, Equations: rat.Matrix{rat.Ints(6, 7)}},
		Approximation: &model.Approximation{Eps: rat.Frac(1, 8), Direction: rat.Ints(9), Outer: &model.Polyhedron{Dim: 1}},
		Points:        []model.PointStep{{Vertex: 1, Changes: rat.Sparse{entry(0, "0"), entry(6, "1e20")}}, {}},
		Directions:    []rat.Sparse{{entry(1, "-1")}},
		Multipliers:   []rat.Sparse{nil, {entry(2, "1/3")}},
		Farkas:        rat.Sparse{entry(3, "1")},
		Descent:       rat.Sparse{entry(4, "2")},
		Replay:        model.Replay{From: model.ByGenerators, Order: []int{2, 0, 1}},
	}
}

func TestEveryRecord(t *testing.T) {
	text := header + "projection 5\nrelax\nfractions\nimage 1\nvertex -1/2\nray 2\nline 3\ninequality 4 5\nequation 6 7\n" +
		"eps 1/8\nshift 9\nouter 1\npoint 2 1:0 7:100000000000000000000\npoint 1\ndirection 2:-1\nmultipliers\nmultipliers 3:1/3\n" +
		"farkas 4:1\ndescent 5:2\nreplay generators\norder 3 1 2\nend\n"
	assert.Equal(t, text, write(t, everything()))
	loose := strings.NewReplacer("\n", " \r\n\r\n # remark\r\n", " ", " \t", "order 3 1", "order 3\norder 1", "1/8", "02/16").Replace(text)
	for _, spelling := range []string{text, strings.TrimSuffix(text, "\n"), "\ufeff" + loose} {
		c, err := cert.Read(iotest.OneByteReader(strings.NewReader(spelling)), format.Options{Name: "x"})
		require.NoError(t, err)
		assert.Equal(t, everything(), c)
	}
}

func TestVariablesNeedVersion2(t *testing.T) {
	c := &model.Certificate{Digest: digest, Status: model.Solved}
	c.Reading = model.Reading{Projection: true, Coordinates: []model.Coordinate{{Index: 11}, {Index: 0}}}
	assert.Equal(t, header+"projection 12 1\nend\n", write(t, c))
	c.Reading.Coordinates[0].Variable = true
	text := strings.Replace(header, "1", "2", 1) + "projection x12 1\nend\n"
	assert.Equal(t, text, write(t, c))
	got, err := read(text)
	require.NoError(t, err)
	assert.Equal(t, c, got)
}

func TestLongLists(t *testing.T) {
	c := &model.Certificate{Digest: digest, Status: model.Infeasible}
	for i := range 30_000 {
		c.Farkas, c.Replay.Order = append(c.Farkas, rat.Entry{Index: i, Value: rat.Frac(1, int64(i+1))}), append(c.Replay.Order, i)
	}
	got, err := read(write(t, c))
	require.NoError(t, err)
	assert.Equal(t, c, got)
}

// The records fill several batches, which three goroutines share.
func TestManyRecordsKeepTheirOrderAndTheirFirstError(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	lines := make([]string, 9001)
	for i := range lines {
		lines[i] = fmt.Sprintf("point %d 1:%d\n", i+1, -i)
	}
	text := header + strings.Join(lines, "") + "end\n"
	c, err := read(text)
	require.NoError(t, err)
	require.Equal(t, text, write(t, c))
	for _, i := range []int{9000, 8192, 8191, 4096, 4095, 1365, 1364, 0} {
		lines[i] = "point 1 1:x\n" // the later faults stay, and the source fails too
		source := io.MultiReader(strings.NewReader(header+strings.Join(lines, "")), iotest.ErrReader(errFull))
		_, err := cert.Read(source, format.Options{Name: "x.cert"})
		require.ErrorContains(t, err, fmt.Sprintf(`x.cert:%d: "x" is not an integer`, i+4))
	}
}

func TestReadingKeepsToItsThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	most := 0
	text := strings.NewReader(header + strings.Repeat("point 1 1:123456789/987654321\n", 50_000) + "end\n")
	counting := readerFunc(func(p []byte) (int, error) {
		most = max(most, runtime.NumGoroutine())
		return text.Read(p)
	})
	before := runtime.NumGoroutine()
	_, err := cert.Read(counting, format.Options{Threads: 1})
	require.NoError(t, err)
	assert.LessOrEqual(t, most, before+1, "one reads, while the caller waits")
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestCutCertificateIsAnError(t *testing.T) {
	for _, text := range keptTexts(t) {
		for n := range len(text) - 1 {
			_, err := read(text[:n])
			require.ErrorContains(t, err, "x.cert:", text[:n])
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                    `1: this is not a certificate`,
		"p vlp min 1 1 1 1 1":                 `1: this is not a certificate`,
		"exactvlp certificate 4 more\nnew":    `1: the certificate has format version 4, and this program reads only up to version 3`,
		"exactvlp certificate":                `1: the version "" is not a whole number`,
		"exactvlp certificate 1\nstatus":      `2: expected the digest record, found "status"`,
		"exactvlp certificate 1\ndigest 12":   `2: the digest "12" is not`,
		header[:len(header)-7] + "stopped":    `3: the status "stopped" is not`,
		header:                                `3: the certificate is cut short: it has no end record`,
		header + "relax yes":                  `4: unexpected "yes" at the end of the relax record`,
		header + "relax\nrelax":               `5: the record "relax" is unknown, repeated or out of place`,
		header + "vertex 1":                   `4: the record "vertex" is unknown`,
		header + "image 0":                    `4: the dimension "0" is not`,
		header + "image 2\nvertex 1":          `5: the vertex has 1 numbers, and needs 2`,
		header + "image 1\nequation 1 2 3":    `5: the equation has 3 numbers, and needs 2`,
		header + "image 1\nray 1e9999":        `5: "1e9999" is not an integer or a fraction`,
		header + "image 1\nray 1/-2":          `5: "1/-2" is not an integer or a fraction`,
		header + "image 1\nray 1/0":           `5: "1/0": zero denominator`,
		header + "eps 1\nshift 1\nend":        `6: expected the outer record, found "end"`,
		header + "point 1:1":                  `4: the vertex number "1:1" is not`,
		header + "farkas 1":                   `4: "1" is not of the form index:value`,
		header + "farkas 0:1":                 `4: the index "0" is not`,
		header + "farkas +1:1":                `4: the index "+1" is not`,
		header + "farkas 1:":                  `4: "" is not an integer`,
		header + "farkas 2:1 2:1":             `4: index 2 follows index 2`,
		header + "projection 99999999999":     `4: the index "99999999999" is not`,
		header + "projection 1 x2":            `4: a projection onto the variable "x2" needs format version 2`,
		header + "projection x0":              `4: the index "0" is not`,
		header + "replay backwards":           `4: a replay starts from`,
		header + "order 1":                    `4: the record "order" is unknown`,
		header + "end\n" + header + "end":     `5: unexpected "exactvlp" after the end record`,
		header + strings.Repeat("x", 100_000): `4: the record "` + strings.Repeat("x", 80) + `…"`,
	} {
		c, err := read(text)
		assert.Nil(t, c)
		require.ErrorContains(t, err, "x.cert:"+want)
	}
}

func TestReadReportsItsSourceFailing(t *testing.T) {
	for _, text := range []string{header + "fark", header + "end\n"} {
		_, err := cert.Read(io.MultiReader(strings.NewReader(text), iotest.ErrReader(io.ErrUnexpectedEOF)), format.Options{Name: "x"})
		require.ErrorIs(t, err, io.ErrUnexpectedEOF)
	}
}

func TestStatedSizesAllocateNothing(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := read(header + "image 2000000000\nvertex 1 2\nend")
	require.Error(t, err)
	_, err = read(header + "image 2000000000\npoint 2000000000 2000000000:1\nreplay generators\norder 2000000000\nend")
	require.NoError(t, err)
	runtime.ReadMemStats(&after)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

type fullDisk struct{}

var errFull = errors.New("full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestWriteRefuses(t *testing.T) {
	require.ErrorIs(t, cert.Write(fullDisk{}, everything()), errFull)
	require.ErrorContains(t, cert.Write(io.Discard, nil), "nil")
	for want, change := range map[string]func(*model.Certificate){
		"digest":              func(c *model.Certificate) { c.Digest += "\nend" },
		"status":              func(c *model.Certificate) { c.Status = model.Stopped },
		"image: vertex 1":     func(c *model.Certificate) { c.Image.Vertices[0] = nil },
		"outer: the polyhedr": func(c *model.Certificate) { c.Approximation.Outer = nil },
		"two lists":           func(c *model.Certificate) { c.Reading.Coordinates = []model.Coordinate{{Variable: true}} },
		"index -1":            func(c *model.Certificate) { c.Points[0].Vertex = -1 },
		"do not increase":     func(c *model.Certificate) { c.Farkas = rat.Sparse{{}, {}} },
		"unknown description": func(c *model.Certificate) { c.Replay.From = 2 },
	} {
		c := everything()
		change(c)
		var buf bytes.Buffer
		require.ErrorContains(t, cert.Write(&buf, c), want)
		assert.NotContains(t, buf.String(), "\nend")
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range append(keptTexts(f), write(f, everything()), header3+nested) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := read(text)
		if err != nil {
			require.Regexp(t, `^x\.cert:[1-9]\d*: `, err.Error())
			return
		}
		again, err := read(write(t, c))
		require.NoError(t, err)
		require.Equal(t, c, again)
	})
}

func BenchmarkRead(b *testing.B) {
	var text strings.Builder
	text.WriteString(header + "image 3\n")
	for i := range 50_000 {
		fmt.Fprintf(&text, "vertex %d -%d/7 %d\n", i, 3*i, i*i)
	}
	text.WriteString("end\n")
	b.SetBytes(int64(text.Len()))
	for b.Loop() {
		_, err := read(text.String())
		require.NoError(b, err)
	}
}
