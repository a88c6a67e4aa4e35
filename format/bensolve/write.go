package bensolve

import (
	"errors"
	"io"
	"iter"

	"github.com/exactvlp/exactvlp/format/internal/decimal"
	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// floatDigits is enough to tell any two float64 apart.
const floatDigits = 17

// WriteRows writes an image, a pre-image or a duality parameter. rows yields each
// row with its number from 0, in any order; slices.All serves for a matrix.
//
// The format has no fractions. A positive digits rounds every number correctly to
// so many significant digits. With 0, a number whose decimal ends is written in
// full, and any other to 17 digits.
func WriteRows(w io.Writer, rows iter.Seq2[int, rat.Vec], digits int) error {
	out, next, early := text.NewWriter(w), 0, map[int]string{}
	var line []byte
	for i, row := range rows {
		line = line[:0]
		for k, x := range row {
			if k > 0 {
				line = append(line, ' ')
			}
			line = appendNumber(line, x, digits)
		}
		for early[i] = string(line) + "\n"; early[next] != ""; next++ {
			out.String(early[next])
			delete(early, next)
		}
	}
	if len(early) > 0 {
		return errors.New("the rows are not numbered from 0 without gaps and repeats")
	}
	return out.Flush()
}

func appendNumber(line []byte, x rat.Rat, digits int) []byte {
	switch {
	case digits > 0:
		return append(line, x.Decimal(digits)...)
	case x.IsInt():
		return x.Append(line)
	}
	if _, ends := x.Big().FloatPrec(); ends {
		return append(line, decimal.String(x)...)
	}
	return append(line, x.Decimal(floatDigits)...)
}

// WriteLists writes an adjacency or incidence list: a line of row numbers, which
// count from 0, for each row.
func WriteLists(w io.Writer, lists [][]int) error {
	out := text.NewWriter(w)
	for _, list := range lists {
		for k, i := range list {
			if k > 0 {
				out.String(" ")
			}
			out.Int(i)
		}
		out.String("\n")
	}
	return out.Flush()
}
