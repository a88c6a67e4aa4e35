package precise

import "math/bits"

// Nearly all repairs end in the lowest precision. There a product and a sum are written
// out word by word, which keeps them in registers and takes less than half the time.

// accumulate adds x·y to a sum of three words.
func accumulate(x, y, lo, hi, top uint64) (_, _, _ uint64) {
	h, l := bits.Mul64(x, y)
	lo, carry := bits.Add64(lo, l, 0)
	hi, carry = bits.Add64(hi, h, carry)
	top, _ = bits.Add64(top, 0, carry)
	return lo, hi, top
}

// mulFour is mul for factors of four words that are not 0, without the sign.
func (z *number[M]) mulFour(x, y *number[M]) {
	a, b := &x.digits, &y.digits
	d0, guard := bits.Mul64((*a)[0], (*b)[3])
	guard, d0, d1 := accumulate((*a)[1], (*b)[2], guard, d0, 0)
	guard, d0, d1 = accumulate((*a)[2], (*b)[1], guard, d0, d1)
	guard, d0, d1 = accumulate((*a)[3], (*b)[0], guard, d0, d1)
	d0, d1, d2 := accumulate((*a)[1], (*b)[3], d0, d1, 0)
	d0, d1, d2 = accumulate((*a)[2], (*b)[2], d0, d1, d2)
	d0, d1, d2 = accumulate((*a)[3], (*b)[1], d0, d1, d2)
	d1, d2, d3 := accumulate((*a)[2], (*b)[3], d1, d2, 0)
	d1, d2, d3 = accumulate((*a)[3], (*b)[2], d1, d2, d3)
	d2, d3, _ = accumulate((*a)[3], (*b)[3], d2, d3, 0)
	short := ^d3 >> 63 // 1 if the top bit is not set
	z.exponent, z.significant = x.exponent+y.exponent-int32(short), min(x.significant, y.significant)
	z.digits[0], z.digits[1] = d0<<short|guard>>63&short, d1<<short|d0>>63&short
	z.digits[2], z.digits[3] = d2<<short|d1>>63&short, d3<<short|d2>>63&short
}

// addFour is addMagnitudes for four words.
func (z *number[M]) addFour(larger, smaller *M, by uint, alike bool) {
	s0, s1, s2, s3 := (*smaller)[0], (*smaller)[1], (*smaller)[2], (*smaller)[3]
	for by = min(by, 256); by >= 64; by -= 64 {
		s0, s1, s2, s3 = s1, s2, s3, 0
	}
	by &= 63
	rest := ^by & 63
	s0, s1, s2, s3 = s0>>by|s1<<1<<rest, s1>>by|s2<<1<<rest, s2>>by|s3<<1<<rest, s3>>by
	var carry uint64
	if alike {
		s0, carry = bits.Add64((*larger)[0], s0, 0)
		s1, carry = bits.Add64((*larger)[1], s1, carry)
		s2, carry = bits.Add64((*larger)[2], s2, carry)
		s3, carry = bits.Add64((*larger)[3], s3, carry)
		top := carry << 63
		z.digits[0], z.digits[1] = s0>>(carry&1)|s1<<63&top, s1>>(carry&1)|s2<<63&top
		z.digits[2], z.digits[3] = s2>>(carry&1)|s3<<63&top, s3>>(carry&1)|top
		z.exponent += int32(carry)
		return
	}
	s0, carry = bits.Sub64((*larger)[0], s0, 0)
	s1, carry = bits.Sub64((*larger)[1], s1, carry)
	s2, carry = bits.Sub64((*larger)[2], s2, carry)
	s3, carry = bits.Sub64((*larger)[3], s3, carry)
	if carry != 0 || s3 == 0 {
		z.digits[0], z.digits[1], z.digits[2], z.digits[3] = s0, s1, s2, s3
		z.normalize(carry)
		return
	}
	by = uint(bits.LeadingZeros64(s3)) & 63
	rest = ^by & 63
	z.digits[0], z.digits[1], z.digits[2], z.digits[3] = s0<<by, s1<<by|s0>>1>>rest, s2<<by|s1>>1>>rest, s3<<by|s2>>1>>rest
	z.exponent -= int32(by)
}
