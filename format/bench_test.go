package format_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/mps"
	"github.com/exactvlp/exactvlp/format/vlp"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// largeProblem has scale times the rows, columns and entries of Bensolve's ex09.
func largeProblem(scale int) *model.Problem {
	const rows, columns, entriesInRow = 4608, 36939, 40
	random := rand.New(rand.NewPCG(9, 9))
	p := &model.Problem{Objectives: []rat.Sparse{{{Value: rat.Int(1)}}}}
	for range rows * scale {
		row, step := make(rat.Sparse, entriesInRow), columns*scale/entriesInRow
		for k := range row {
			row[k] = rat.Entry{Index: k*step + random.IntN(step), Value: rat.Frac(random.Int64N(200000)-100000, 10000)}
		}
		p.Rows, p.RowBounds = append(p.Rows, row), append(p.RowBounds, rat.AtLeast(rat.Int(1)))
	}
	p.ColumnBounds = make([]rat.Interval, columns*scale)
	return p
}

func writeLP(w io.Writer, p *model.Problem) error {
	var file strings.Builder
	file.WriteString("Minimize\n x0\nSubject To\n")
	for _, row := range p.Rows {
		for _, e := range row {
			fmt.Fprintf(&file, " %+g x%d", e.Value.Float64(), e.Index)
		}
		file.WriteString(" >= 1\n")
	}
	_, err := io.WriteString(w, file.String()+"End\n")
	return err
}

// Reading is linear if the rate in MB/s is about the same at both scales.
func BenchmarkRead(b *testing.B) {
	for _, f := range []struct {
		name  string
		write problemWriter
	}{{"vlp", vlp.Write}, {"mop", mps.WriteMOP}, {"lp", writeLP}, {"json", vlpjson.WriteProblem}} {
		for _, scale := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/%dx", f.name, scale), func(b *testing.B) {
				var file strings.Builder
				require.NoError(b, f.write(&file, largeProblem(scale)))
				b.SetBytes(int64(file.Len()))
				b.ReportAllocs()
				for b.Loop() {
					_, err := auto.Read(strings.NewReader(file.String()), format.Options{})
					require.NoError(b, err)
				}
			})
		}
	}
}
