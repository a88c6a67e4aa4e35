package vlp

import (
	"testing"

	"github.com/exactvlp/exactvlp/format/internal/formattest"
)

// small wraps lines, which start at line 2, in a problem with 1 row and 2 columns.
func small(lines string) string { return "p vlp min 1 2 0 1 0\n" + lines + "\ne\n" }

func TestRead(t *testing.T) {
	const free = "\nj 1 f\nj 2 f"
	formattest.Run(t, Read, formattest.Spell, []formattest.Case{
		{Name: "defaults", File: small(""), Want: "min (0, 0); (0, 0) in (-inf, inf); x in [[0, 0] [0, 0]]"},
		{Name: "bounds", File: small("i 1 u 1/3\nj 1 d -Inf 2\nj 2 l -inf"), Want: "min (0, 0); (0, 0) in (-inf, 1/3]; x in [(-inf, 2] (-inf, inf)]"},
		{Name: "empty bounds", File: small("i 1 d 2 1"), Want: "min (0, 0); (0, 0) in [2, 1]; x in [[0, 0] [0, 0]]"},
		{
			Name: "cone vectors are columns",
			File: "p vlp max 0 0 0 2 0 cone 3 3\nk 2 1 5\nk 1 3 7\nk 1 2 0\nk 2 0 1\ne",
			Want: "max () (); x in []; cone [(0, 5) (0, 0) (7, 0)]; c = (0, 1)",
		},
		{Name: "dual cone", File: "p vlp min 0 0 0 1 0 dualcone 1 1\nk 1 1 -1\ne", Want: "min (); x in []; dualcone [(-1)]"},
		{Name: "no generator", File: "p vlp min 0 0 0 1 0 cone 0 0\ne", Want: "min (); x in []; cone []"},
		{
			Name: "wrong counts, any order", File: small("a 1 2 4\no 1 1 1\na 1.0 1e0 3" + free),
			Want:     "min (1, 0); (3, 4) in (-inf, inf); x in [(-inf, inf) (-inf, inf)]",
			Warnings: []string{`f:1: the program line announces 0 "a" lines, and the file has 2`, `f:1: the program line announces 0 "o" lines, and the file has 1`},
		},
		{
			Name: "columns without a j line", File: "p vlp min 0 3 0 1 3\no 1 1 0\no 1 2 1\no 1 3 1\ne",
			Want: "min (0, 1, 1); x in [[0, 0] [0, 0] [0, 0]]", Warnings: []string{`f: column 2 and 1 more have coefficients but no "j" line`},
		},
		{
			Name: "rounded fractions warn once", File: small("i 1 d 0.33333333333333 0.66666666666667"),
			Want:     "min (0, 0); (0, 0) in [33333333333333/100000000000000, 66666666666667/100000000000000]; x in [[0, 0] [0, 0]]",
			Warnings: []string{`f:2: "0.33333333333333" looks like a rounded 1/3`},
		},
		{
			Name: "rounded fractions on request", File: small("i 1 d 0.33333333333333 0.66666666666667"), Fractions: true,
			Want: "min (0, 0); (0, 0) in [1/3, 2/3]; x in [[0, 0] [0, 0]]",
		},
		{Name: "after the end", File: "p vlp min 0 0 0 1 0\ne\nc fine\nj 1 f", Want: "min (); x in []", Warnings: []string{"f:4: everything after"}},
	})
}

func TestReadErrors(t *testing.T) {
	formattest.Run(t, Read, formattest.Spell, []formattest.Case{
		{Name: "only comments", File: "c nothing", Error: "f:1: the file has no program line"},
		{Name: "short program line", File: "p vlp min 1 1 1 1\ne", Error: "f:1: expected the program line"},
		{Name: "direction", File: "p vlp up 1 1 1 1 1\ne", Error: `f:1: the direction is "up"`},
		{Name: "cone type", File: "p vlp min 1 1 1 1 1 box 1 1\ne", Error: `f:1: the cone's type is "box"`},
		{Name: "negative count", File: "p vlp min -1 1 1 1 1\ne", Error: `f:1: the number of rows is "-1"`},
		{Name: "no objective", File: "p vlp min 1 1 0 0 0\ne", Error: "f:1: the problem has no objective"},
		{Name: "two billion rows", File: "p vlp min 2000000000 1 1 1 1\ne", Error: `f:1: the number of rows, "2000000000", is beyond the limit`},
		{Name: "huge cone", File: "p vlp min 1 1 1 2000 1 cone 10000 0\ne", Error: `f:1: the number of cone vectors, "10000", is beyond the limit`},
		{Name: "cut short", File: "p vlp min 1 2 0 1 0\nj 1 f\n", Error: "f:2: the file is cut short"},
		{Name: "second program line", File: small("p vlp min 1 2 0 1 0"), Error: "f:2: a second program line"},
		{Name: "designator", File: small("x 1 1 1"), Error: `f:2: the line starts with "x"`},
		{Name: "repeated entry", File: small("a 1 2 0\na 1 1 1\na 1 2 1"), Error: `f:4: the entry "a 1 2" is repeated: line 2 gives it first`},
		{Name: "repeated duality entry", File: small("k 1 0 1\nk 1 0 1"), Error: `f:3: the entry "k 1 0" is repeated`},
		{Name: "repeated bounds", File: small("j 1 l 0\nj 1 u 1"), Error: "f:3: the bounds of column 1 are repeated"},
		{Name: "row out of range", File: small("a 2 1 1"), Error: `f:2: row index "2" is out of range: it runs from 1 to 1`},
		{Name: "column 0", File: small("o 1 0 1"), Error: `f:2: column index "0" is out of range`},
		{Name: "index past int64", File: small("a 18446744073709551617 1 1"), Error: `f:2: row index "18446744073709551617" is out of range`},
		{Name: "fractional index", File: small("a 1 1.5 1"), Error: `f:2: column index "1.5" is not`},
		{Name: "undeclared cone", File: small("k 1 1 1"), Error: "f:2: a cone coefficient, but"},
		{Name: "extra field", File: small("a 1 1 1 000"), Error: `f:2: expected "a ROW COL VAL"`},
		{Name: "missing value", File: small("i 1 d 1"), Error: "f:2: expected a row's index"},
		{Name: "comma", File: small("a 1 1 1,5"), Error: `f:2: "1,5": a comma in a number is ambiguous`},
		{Name: "infinite coefficient", File: small("a 1 1 Inf"), Error: `f:2: "Inf": only a bound can be infinite`},
		{Name: "wrong infinity", File: small("j 1 l Inf"), Error: "f:2: a lower bound cannot be +infinity"},
		{Name: "fixed at infinity", File: small("j 1 s -Inf"), Error: "f:2: nothing can equal infinity"},
	})
}
