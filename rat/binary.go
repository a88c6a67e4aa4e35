package rat

import (
	"encoding/binary"
	"errors"
	"math"
	"math/big"
)

// The binary encoding is part of the checkpoint format, and so never changes.
//
// A number is a uvarint gap<<2 | form, where gap is the count of coordinates
// skipped before it, and then by form: a varint; a varint and a uvarint
// denominator; or a long numerator and denominator. A long integer is a varint
// whose sign is the integer's and whose magnitude counts the big-endian bytes
// that follow.
const (
	formInteger  = 0
	formFraction = 1
	formLong     = 2
)

var errEncoding = errors.New("malformed binary vector")

func (x Rat) appendEntry(buf []byte, gap int) []byte {
	tag := uint64(gap) << 2
	switch {
	case x.big != nil:
		buf = binary.AppendUvarint(buf, tag|formLong)
		return appendLong(appendLong(buf, x.big.Num()), x.big.Denom())
	case x.den1 == 0:
		return binary.AppendVarint(binary.AppendUvarint(buf, tag|formInteger), x.num)
	}
	buf = binary.AppendVarint(binary.AppendUvarint(buf, tag|formFraction), x.num)
	return binary.AppendUvarint(buf, uint64(x.den1+1))
}

func appendLong(buf []byte, n *big.Int) []byte {
	bytes := n.Bytes()
	return append(binary.AppendVarint(buf, int64(n.Sign()*len(bytes))), bytes...)
}

// decoder reads from data until the first fault, and zeros after it.
type decoder struct {
	data []byte
	bad  bool
}

func (d *decoder) uvarint() uint64 {
	if len(d.data) > 0 && d.data[0] < 0x80 {
		n := d.data[0]
		d.data = d.data[1:]
		return uint64(n)
	}
	n, size := binary.Uvarint(d.data)
	if size <= 0 {
		d.data, d.bad = nil, true
		return 0
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) varint() int64 {
	n := d.uvarint()
	return int64(n>>1) ^ -int64(n&1)
}

func (d *decoder) long() *big.Int {
	size := d.varint()
	if magnitude(size) > uint64(len(d.data)) {
		d.data, d.bad, size = nil, true, 0
	}
	n := new(big.Int).SetBytes(d.data[:magnitude(size)])
	if d.data = d.data[magnitude(size):]; size < 0 {
		n.Neg(n)
	}
	return n
}

func (d *decoder) entry() (x Rat, gap int) {
	tag := d.uvarint()
	gap = int(tag >> 2 & math.MaxInt32)
	switch tag & 3 {
	case formInteger:
		return Int(d.varint()), gap
	case formFraction:
		if num, den := d.varint(), int64(d.uvarint()); den > 0 {
			return Frac(num, den), gap
		}
	case formLong:
		if num, den := d.long(), d.long(); den.Sign() > 0 {
			return FromBigFrac(num, den), gap
		}
	}
	d.data, d.bad = nil, true
	return Rat{}, 0
}

// MarshalBinary returns a compact encoding of s that later releases can read.
func (s Sparse) MarshalBinary() ([]byte, error) {
	buf, next := make([]byte, 0, 2*len(s)), 0
	for _, e := range s {
		if e.Index < next {
			return nil, errors.New("the indices of a sparse vector must increase")
		}
		buf, next = e.Value.appendEntry(buf, e.Index-next), e.Index+1
	}
	return buf, nil
}

// UnmarshalBinary reads what [Sparse.MarshalBinary] wrote, reusing the memory of s.
func (s *Sparse) UnmarshalBinary(data []byte) error {
	d, next := decoder{data: data}, 0
	entries := (*s)[:0]
	for len(d.data) > 0 {
		x, gap := d.entry()
		entries = append(entries, Entry{next + gap, x})
		next += gap + 1
	}
	if d.bad {
		return errEncoding
	}
	*s = entries
	return nil
}

// MarshalBinary returns a compact encoding of v that later releases can read.
func (v IntVec) MarshalBinary() ([]byte, error) {
	buf := make([]byte, 0, 3*v.Len())
	for i := range v.Len() {
		buf = v.At(i).appendEntry(buf, 0)
	}
	return buf, nil
}

// UnmarshalBinary reads what [IntVec.MarshalBinary] wrote.
func (v *IntVec) UnmarshalBinary(data []byte) error {
	d, entries := decoder{data: data}, make(Vec, 0, 32)
	for len(d.data) > 0 {
		x, _ := d.entry()
		entries = append(entries, x)
	}
	if d.bad {
		return errEncoding
	}
	*v = entries.Primitive()
	return nil
}
