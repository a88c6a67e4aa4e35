package readable

import "github.com/exactvlp/exactvlp/rat"

// InFull spells a number that must not be rounded: as a decimal if it is one, and else as a fraction.
func InFull(x rat.Rat) string {
	if decimal, exact := round(x, len(x.String())+mostDigits); exact {
		return decimal
	}
	return x.String()
}
