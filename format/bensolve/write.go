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
	speller := speller{digits: digits, known: map[[2]int64]string{}}
	for i, row := range rows {
		line = line[:0]
		for k, x := range row {
			if k > 0 {
				line = append(line, ' ')
			}
			line = speller.append(line, x)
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

// A speller remembers short fractions, which tend to repeat, and
// cost far more to round than to look up.
type speller struct {
	digits int
	known  map[[2]int64]string
}

const maxKnown = 1 << 14

func (s speller) append(line []byte, x rat.Rat) []byte {
	num, den, short := x.Words()
	switch {
	case s.digits <= 0 && x.IsInt():
		return x.Append(line)
	case !short:
		return append(line, s.spell(x)...)
	}
	spelling, ok := s.known[[2]int64{num, den}]
	if !ok {
		if spelling = s.spell(x); len(s.known) == maxKnown {
			clear(s.known)
		}
		s.known[[2]int64{num, den}] = spelling
	}
	return append(line, spelling...)
}

func (s speller) spell(x rat.Rat) string {
	if s.digits > 0 {
		return x.Decimal(s.digits)
	}
	if _, ends := x.Big().FloatPrec(); ends {
		return decimal.String(x)
	}
	return x.Decimal(floatDigits)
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
