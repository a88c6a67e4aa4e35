package rat

// An Interval is a closed interval whose ends may be infinite: the bounds on a
// variable or a row. The zero value is the whole line. With Lo > Hi it is empty.
type Interval struct {
	Lo, Hi       Rat
	HasLo, HasHi bool // false: that end is infinite, and its value is ignored
}

// AtLeast returns [lo, ∞).
func AtLeast(lo Rat) Interval { return Interval{Lo: lo, HasLo: true} }

// AtMost returns (-∞, hi].
func AtMost(hi Rat) Interval { return Interval{Hi: hi, HasHi: true} }

// Between returns [lo, hi].
func Between(lo, hi Rat) Interval { return Interval{Lo: lo, Hi: hi, HasLo: true, HasHi: true} }

// Exactly returns [x, x].
func Exactly(x Rat) Interval { return Between(x, x) }

// Contains reports whether x lies in the interval.
func (in Interval) Contains(x Rat) bool {
	return (!in.HasLo || in.Lo.Cmp(x) <= 0) && (!in.HasHi || x.Cmp(in.Hi) <= 0)
}

// IsEmpty reports whether Lo > Hi.
func (in Interval) IsEmpty() bool { return in.HasLo && in.HasHi && in.Lo.Cmp(in.Hi) > 0 }

// Recession returns the interval with its finite ends moved to 0: the bounds of
// the homogeneous problem.
func (in Interval) Recession() Interval { return Interval{HasLo: in.HasLo, HasHi: in.HasHi} }

// String returns the interval as "[0, 1]" or "(-inf, 2]".
func (in Interval) String() string {
	lo, hi := "(-inf", "inf)"
	if in.HasLo {
		lo = "[" + in.Lo.String()
	}
	if in.HasHi {
		hi = in.Hi.String() + "]"
	}
	return lo + ", " + hi
}
