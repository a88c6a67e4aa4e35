package integer

// Estimates of the time of one operation, in nanoseconds, for an effort.Counter.

// wordCost is that of a product of two words.
const wordCost = 6

func bothWords(x, y Int) bool {
	_, _, ok1 := x.value.Words()
	_, _, ok2 := y.value.Words()
	return ok1 && ok2
}

// length returns that of x in words of 64 bits, up to a limit that keeps costs within 32 bits.
func (x Int) length() int { return min(x.BitLen()/64+1, 1<<13) }

// MulCost is the cost of multiplying or dividing x and y.
func MulCost(x, y Int) int {
	if bothWords(x, y) {
		return wordCost
	}
	return 30 + (x.length()+1)*(y.length()+1)
}

// GCDCost is the cost of their greatest common divisor.
func GCDCost(x, y Int) int {
	if bothWords(x, y) {
		return 4 * wordCost
	}
	shorter := min(x.length(), y.length())
	return MulCost(x, y) + shorter*(250+shorter)
}
