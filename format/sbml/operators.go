package sbml

// The operators of MathML that lead from rational numbers to rational numbers.

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/format/internal/text"
	"github.com/exactvlp/exactvlp/rat"
)

// A number is rational or infinite. As in SBML Level 3 Version 2, false is 0 and true is 1.
type number = text.Bound

// maxBits bounds what formulas compute with, since repeated squaring fills any memory.
const maxBits = 8192

// These complete a sentence that begins with the operator.
var (
	errUndefined = errors.New("has no value here")
	errTooLong   = fmt.Errorf("meets a number beyond the limit of %d bits", maxBits)
)

type operator struct {
	least, most int // operands; most is 0 if there is no limit
	compute     func([]number) (number, error)
}

var operators = map[string]operator{
	"plus":    {0, 0, fold(0, add)},
	"times":   {0, 0, fold(1, multiply)},
	"minus":   {1, 2, subtract},
	"divide":  {2, 2, divide},
	"power":   {2, 2, power},
	"abs":     {1, 1, func(x []number) (number, error) { return multiply(x[0], integer(sign(x[0]))) }},
	"floor":   {1, 1, func(x []number) (number, error) { return floor(x[0]), nil }},
	"ceiling": {1, 1, func(x []number) (number, error) { return negate(floor(negate(x[0]))), nil }},
	"min":     {1, 0, func(x []number) (number, error) { return slices.MinFunc(x, compare), nil }},
	"max":     {1, 0, func(x []number) (number, error) { return slices.MaxFunc(x, compare), nil }},
	"eq":      {2, 0, relation(0)},
	"neq":     {2, 2, relation(-1, 1)},
	"lt":      {2, 0, relation(-1)},
	"leq":     {2, 0, relation(-1, 0)},
	"gt":      {2, 0, relation(1)},
	"geq":     {2, 0, relation(0, 1)},
	"and":     {0, 0, fold(1, func(a, b number) (number, error) { return truth(sign(a) != 0 && sign(b) != 0), nil })},
	"or":      {0, 0, fold(0, func(a, b number) (number, error) { return truth(sign(a) != 0 || sign(b) != 0), nil })},
	"xor":     {0, 0, fold(0, func(a, b number) (number, error) { return truth((sign(a) != 0) != (sign(b) != 0)), nil })},
	"not":     {1, 1, func(x []number) (number, error) { return truth(sign(x[0]) == 0), nil }},
}

func (op operator) apply(operands []number) (number, error) {
	if len(operands) < op.least || op.most > 0 && len(operands) > op.most {
		return number{}, fmt.Errorf("cannot take %d operands", len(operands))
	}
	if slices.ContainsFunc(operands, tooLong) {
		return number{}, errTooLong
	}
	return op.compute(operands)
}

func bits(x number) int { return max(x.Value.Num().BitLen(), x.Value.Denom().BitLen()) }

func tooLong(x number) bool { return bits(x) > maxBits }

func integer(n int) number { return number{Value: rat.Int(int64(n))} }

func truth(holds bool) number {
	if holds {
		return integer(1)
	}
	return number{}
}

func sign(x number) int { return cmp.Or(x.Infinity, x.Value.Sign()) }

func negate(x number) number { return number{Value: x.Value.Neg(), Infinity: -x.Infinity} }

func compare(a, b number) int {
	return cmp.Or(cmp.Compare(a.Infinity, b.Infinity), a.Value.Cmp(b.Value))
}

func floor(x number) number {
	x.Value = rat.FromBigInt(new(big.Int).Div(x.Value.Num(), x.Value.Denom()))
	return x
}

func fold(neutral int, combine func(a, b number) (number, error)) func([]number) (number, error) {
	return func(operands []number) (x number, err error) {
		x = integer(neutral)
		for _, y := range operands {
			if x, err = combine(x, y); err != nil {
				return x, err
			}
			if tooLong(x) {
				return x, errTooLong
			}
		}
		return x, nil
	}
}

// relation holds if each operand compares with the next in one of the given ways.
func relation(orders ...int) func([]number) (number, error) {
	return func(x []number) (number, error) {
		for k := range x[1:] {
			if !slices.Contains(orders, compare(x[k], x[k+1])) {
				return truth(false), nil
			}
		}
		return truth(true), nil
	}
}

func add(a, b number) (number, error) {
	switch infinity := cmp.Or(a.Infinity, b.Infinity); {
	case a.Infinity*b.Infinity < 0:
		return number{}, errUndefined
	case infinity != 0:
		return number{Infinity: infinity}, nil
	}
	return number{Value: a.Value.Add(b.Value)}, nil
}

func subtract(x []number) (number, error) {
	if len(x) == 1 {
		return negate(x[0]), nil
	}
	return add(x[0], negate(x[1]))
}

func multiply(a, b number) (number, error) {
	switch {
	case a.Infinity == 0 && b.Infinity == 0:
		return number{Value: a.Value.Mul(b.Value)}, nil
	case sign(a)*sign(b) == 0:
		return number{}, errUndefined
	}
	return number{Infinity: sign(a) * sign(b)}, nil
}

func divide(x []number) (number, error) {
	switch {
	case x[1].Infinity != 0:
		return multiply(x[0], number{})
	case x[1].Value.IsZero():
		return number{}, errUndefined
	}
	return multiply(x[0], number{Value: x[1].Value.Inv()})
}

func power(x []number) (number, error) {
	base, exponent := x[0], x[1]
	if base.Infinity != 0 || exponent.Infinity != 0 || !exponent.Value.IsInt() {
		return number{}, errors.New("is supported only with a finite base and a whole exponent")
	}
	n := exponent.Value.Abs()
	if n.Cmp(rat.Int(int64(maxBits/bits(base)))) > 0 {
		return number{}, errTooLong
	}
	raise := func(k *big.Int) *big.Int { return new(big.Int).Exp(k, n.Num(), nil) }
	raised := number{Value: rat.FromBigFrac(raise(base.Value.Num()), raise(base.Value.Denom()))}
	if sign(exponent) < 0 {
		return divide([]number{integer(1), raised})
	}
	return raised, nil
}
