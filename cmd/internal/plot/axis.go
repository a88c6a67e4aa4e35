package plot

import (
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/cmd/internal/plot/sheet"
	"github.com/exactvlp/exactvlp/rat"
)

const (
	maxTicks      = 7
	tickDigits    = 5  // ticks that would need more get an offset
	plainExponent = 4  // ticks that would have more zeros get a scale
	offsetWidth   = 80 // a wider offset is called by a letter
)

// An axis shows (y − offset) / 10^exponent, so that its ticks are short and
// exact whatever the size and the position of the window.
type axis struct {
	name     sheet.Text // of the objective
	title    sheet.Text // of what is shown
	note     sheet.Text // what a letter in the title stands for, or nil
	offset   rat.Rat
	exponent int
	ticks    []tick
}

type tick struct {
	at    float64
	label sheet.Text
}

// shown returns the value that the axis shows for y.
func (a axis) shown(y rat.Rat) rat.Rat { return y.Sub(a.offset).Mul(tenTo(-a.exponent)) }

func (s *scene) newAxis(i int) axis {
	lo, hi := s.window.Lo[i], s.window.Hi[i]
	step, exponent := roundStep(hi.Sub(lo).Quo(rat.Int(maxTicks)))
	a := axis{name: s.objectiveName(i)}
	a.title = a.name
	if lo.Abs().Cmp(tenTo(exponent+tickDigits)) > 0 {
		a.offset = slices.MinFunc(s.Image.Vertices, func(u, v rat.Vec) int { return u[i].Cmp(v[i]) })[i]
		meaning, inView := ", least among the vertices", rat.Between(lo, hi).Contains(a.offset)
		if round := roundUp(lo, step); !inView || !fits(exact(a.offset), offsetWidth) && fits(exact(round), offsetWidth) {
			a.offset, meaning = round, ""
		}
		offset := exact(a.offset.Abs())
		switch {
		case !fits(offset, offsetWidth):
			a.title = slices.Concat(a.name, formula(" - "), indexed("m", i))
			a.note = slices.Concat(numberStatement(indexed("m", i), a.offset), words(meaning))
		case strings.Contains(offset.String(), " "):
			a.title = slices.Concat(a.name, plusOrMinus(a.offset.Neg()), formula("("), offset, formula(")"))
		default:
			a.title = slices.Concat(a.name, plusOrMinus(a.offset.Neg()), offset)
		}
	}
	if exponent < -plainExponent || exponent > plainExponent {
		for a.exponent = exponent; a.shown(hi).Sub(a.shown(lo)).Cmp(rat.Int(10)) >= 0; {
			a.exponent++
		}
		if !a.offset.IsZero() {
			a.title = slices.Concat(formula("("), a.title, formula(")"))
		}
		a.title = slices.Concat(a.title, formula(" / "), powerOfTen(a.exponent))
	}
	if s.hasMixedSenses() && s.Labels == nil {
		a.title = slices.Concat(a.title, words(" ("+string(s.Senses[i])+")"))
	}
	for y := roundUp(lo.Sub(a.offset), step).Add(a.offset); y.Cmp(hi) <= 0; y = y.Add(step) {
		a.ticks = append(a.ticks, tick{s.window.Position(i, y), formula(a.shown(y).Decimal(2 * (tickDigits + plainExponent)))})
	}
	return a
}

func (s *scene) objectiveName(i int) sheet.Text {
	if s.Labels != nil {
		return words(s.Labels[i])
	}
	objective := i
	if s.Kept != nil {
		objective = s.Kept[i]
	}
	if s.Names == nil || strings.TrimSpace(s.Names[i]) == "" {
		return indexed("y", objective)
	}
	if name := []rune(s.Names[i]); len(name) > nameLength {
		return words(string(name[:nameLength-3]) + "...")
	}
	return words(s.Names[i])
}

// roundStep returns the least number 1, 2 or 5 times 10^exponent from the positive x on.
func roundStep(x rat.Rat) (step rat.Rat, exponent int) {
	z := x.Big()
	exponent = int(math.Floor(float64(z.Num().BitLen()-z.Denom().BitLen()-1)*math.Log10(2))) - 1
	for ; ; exponent++ {
		for _, factor := range []int64{1, 2, 5} {
			if step = tenTo(exponent).Mul(rat.Int(factor)); step.Cmp(x) >= 0 {
				return step, exponent
			}
		}
	}
}

func tenTo(exponent int) rat.Rat {
	if exponent < 0 {
		return tenTo(-exponent).Inv()
	}
	return rat.FromBigInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil))
}

// roundUp returns the least multiple of the positive step from x on.
func roundUp(x, step rat.Rat) rat.Rat {
	z := x.Quo(step).Neg().Big()
	return rat.FromBigInt(new(big.Int).Div(z.Num(), z.Denom())).Neg().Mul(step)
}
