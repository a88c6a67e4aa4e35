package cert_test

import (
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

var header3 = strings.Replace(header, "certificate 1", "certificate 3", 1)

// nested has every record of version 3, and a list of every kind. It proves nothing.
const nested = `image 1
vertex 0
replay generators
group 2
map 1 -1
vertex_orbit 2 0
ray_orbit 1 1
inequality_orbit 2 0 1
walk
relabelling 2 1
combination 1:1/2
skipped 1 0 1
facet 1 1 1
facet 2 2 1
skipped 2 3 1
remainder 2
facet 3 4 1
facet 4 5 1
remainder 1
facet 2 6 1
facet 3 7 1
remainder 3
skipped 4 8 1
end
`

func TestTheListsOfAWalkNest(t *testing.T) {
	c, err := read(header3 + nested)
	require.NoError(t, err)
	assert.True(t, c.Walk.Facets[1].Facets[1].Skipped)
	assert.Equal(t, "(5, 1)", c.Walk.Facets[1].Remainder[0].Facets[0].Normal.String())
	assert.Equal(t, "(8, 1)", c.Walk.Remainder[0].Remainder[0].Normal.String())
	assert.Equal(t, header3+nested, write(t, c))
}

func TestBadRecordsOfVersion3AreRefused(t *testing.T) {
	for text, reason := range map[string]string{
		"walk":                                      "needs an image",
		"image 1\ngroup 0":                          "not a positive whole number",
		"image 1\ngroup 4/2":                        "not a positive whole number",
		"image 1\ngroup 1\nmap 1":                   "has 1 numbers, and needs 2",
		"image 50000\ngroup 1\nmap 1":               "has 1 numbers, and needs 2500050000",
		"image 1\ngroup 1\nray_orbit 1":             "has 0 numbers, and needs 1",
		"image 1\nwalk\nfacet 2 0 1":                "no record can be of level 2",
		"image 1\nwalk\nskipped 1 0 1\nfacet 2 0 1": "no record can be of level 2",
		"image 1\nwalk\nremainder 1":                "a remainder needs a facet",
		"image 1\nwalk\nremainder 1\nfacet 2 0 1\nremainder 2\nfacet 3 0 1":                           "out of place",
		"image 1\nwalk\nfacet 1 0 1\nfacet 2 0 1\nfacet 3 0 1\nfacet 4 0 1\nfacet 5 0 1\nfacet 6 0 1": "no record can be of level 6",
	} {
		_, err := read(header3 + text + "\nend\n")
		require.ErrorContains(t, err, reason, text)
	}
	_, err := read(header + nested)
	require.ErrorContains(t, err, "needs format version 3")
}

func TestWriteRefusesBrokenRecordsOfVersion3(t *testing.T) {
	for _, c := range []struct {
		want   string
		change func(*model.Certificate)
	}{
		{"and no image", func(c *model.Certificate) { c.Image = nil }},
		{"not positive", func(c *model.Certificate) { c.Orbits.Order = nil }},
		{"not positive", func(c *model.Certificate) { c.Orbits.Rays[0].Size = new(big.Int) }},
		{"1 numbers in a record that needs 2", func(c *model.Certificate) { c.Orbits.Maps[0] = rat.Matrix{rat.Ints(1)} }},
		{"both skipped and split", func(c *model.Certificate) { c.Walk.Facets[1].Skipped = true }},
		{"too many levels", func(c *model.Certificate) { c.Walk.Facets[1].Facets = c.Walk.Facets[1:] }},
	} {
		certificate, err := read(header3 + nested)
		require.NoError(t, err)
		c.change(certificate)
		assert.ErrorContains(t, cert.Write(io.Discard, certificate), c.want)
	}
}

func FuzzReadWalk(f *testing.F) {
	f.Add(nested)
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := read(header3 + text); err == nil {
			again, err := read(write(t, c))
			require.NoError(t, err)
			require.Equal(t, write(t, c), write(t, again))
		}
	})
}
