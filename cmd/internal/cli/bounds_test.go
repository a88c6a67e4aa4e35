package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOverridesAreParsed(t *testing.T) {
	for text, want := range map[string]string{
		"x=0": "x=0", " x = -0.5 : 1e1 ": "x=-1/2:10", "x=1/3:": "x=1/3:", "x=:2": "x=:2", "x=-Inf:+infinity": "x=-inf:inf",
		"x>=1": "x=1:", "x <= inf": "x=:inf", "a=b[1,2]=3": "a=b[1,2]=3", "constraint:2=1:2": "constraint:2=1:2", `"a b>"=1`: `"a b>"=1`,
	} {
		o, err := parseOverride(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, spellOverride(o))
	}
	for text, want := range map[string]string{
		"x": "write NAME=VALUE", "=1": "write NAME=VALUE", "x=": "write NAME=VALUE", "x=:": "write NAME=VALUE", ">=1": "write NAME=VALUE",
		"x=inf": "a lower bound cannot be inf", "x=:-inf": "an upper bound cannot be -inf", "x=0,5": `"0,5" is not a number`, "x=1:2:3": `"2:3" is not a number`,
	} {
		_, err := parseOverride(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func FuzzOverride(f *testing.F) {
	f.Add(`"a b"=-inf:1/3`)
	f.Add("x>=1e3")
	f.Fuzz(func(t *testing.T, text string) {
		if o, err := parseOverride(text); err == nil {
			again, err := parseOverride(spellOverride(o))
			require.NoError(t, err)
			require.Equal(t, o.Name, again.Name)
			require.Equal(t, spellOverride(o), spellOverride(again))
		}
	})
}
