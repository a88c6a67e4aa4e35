package model

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"strconv"

	"github.com/exactvlp/exactvlp/rat"
)

// Digest identifies the content of a valid problem, as "sha256:" and 64
// hexadecimal digits. It ignores how the problem was spelled: the file format,
// the order of entries, explicit zeros, the notation of numbers, names and the
// duality parameter. The order of rows, variables, objectives and cone vectors
// counts. docs/certificate.md specifies the hashed text, which never changes.
func (p *Problem) Digest() string {
	hash := sha256.New()
	var buf []byte
	line := func(keyword string, head []byte, entries rat.Sparse) {
		buf = append(append(buf[:0], keyword...), head...)
		for _, e := range entries {
			if !e.Value.IsZero() {
				buf = strconv.AppendInt(append(buf, ' '), int64(e.Index+1), 10)
				buf = e.Value.Append(append(buf, ':'))
			}
		}
		buf = append(buf, '\n')
		hash.Write(buf)
	}
	sense := "min"
	if p.Maximize {
		sense = "max"
	}
	line(sense, fmt.Appendf(nil, " %d %d %d", len(p.Objectives), len(p.Rows), len(p.ColumnBounds)), nil)
	for _, objective := range p.Objectives {
		line("objective", nil, objective)
	}
	line("offset", nil, p.Offset.Sparse())
	for i, row := range p.Rows {
		line("row", spellBounds(p.RowBounds[i]), row)
	}
	for _, bounds := range p.ColumnBounds {
		line("column", spellBounds(bounds), nil)
	}
	line([...]string{ConeOrthant: "orthant", ConeGenerators: "generators", ConeInequalities: "inequalities"}[p.Cone.Kind], nil, nil)
	for _, vector := range p.Cone.Vectors {
		line("vector", nil, vector.Sparse())
	}
	return "sha256:" + hex.EncodeToString(hash.Sum(nil))
}

func spellBounds(bounds rat.Interval) []byte {
	text := []byte(" -inf")
	if bounds.HasLo {
		text = bounds.Lo.Append(text[:1])
	}
	if bounds.HasHi {
		return bounds.Hi.Append(append(text, ' '))
	}
	return append(text, " inf"...)
}
