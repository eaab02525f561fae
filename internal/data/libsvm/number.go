package libsvm

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// pow5 holds the powers of five below 2⁶³, and pow10 the powers of ten that a
// float64 holds exactly.
var pow5, pow10 = func() (five [28]uint64, ten [23]float64) {
	five[0] = 1
	for k := 1; k < len(five); k++ {
		five[k] = 5 * five[k-1]
	}
	for k := range ten {
		ten[k] = float64(five[k]) * float64(uint64(1)<<k)
	}
	return five, ten
}()

// load returns eight bytes of text with each digit turned into its value.
func load(text []byte, at int) uint64 {
	return binary.LittleEndian.Uint64(text[at:at+8]) ^ 0x3030303030303030
}

// countDigits returns how many leading bytes of a loaded word are digits.
func countDigits(word uint64) int {
	return bits.TrailingZeros64((word+0x7676767676767676|word)&0x8080808080808080) >> 3
}

// digitsValue returns the number spelt by the first n bytes of a loaded word,
// by merging neighbours three times.
func digitsValue(word uint64, n int) uint64 {
	word <<= uint(64 - 8*n)
	word = word * (1 + 10<<8) >> 8 & 0x00FF00FF00FF00FF
	word = word * (1 + 100<<16) >> 16 & 0x0000FFFF0000FFFF
	return word * (1 + 10000<<32) >> 32
}

// scanNumber reads the decimal number at text[at:], correctly rounded, and
// returns where it ends. It gives up, with end < 0, on anything but the common
// case: at most 19 significant digits and a moderate exponent.
func scanNumber(text []byte, at int) (value float64, end int) {
	var sign uint64
	if c := text[at]; c == '-' || c == '+' {
		sign = uint64(c&4) << 61 // of the two, only '-' has this bit
		at++
	}
	var mantissa uint64
	first := at
	for ; text[at]-'0' <= 9; at++ {
		mantissa = 10*mantissa + uint64(text[at]-'0')
	}
	digits, exponent := at-first, 0
	if text[at] == '.' {
		at++
		for n := 8; n == 8; {
			word := load(text, at)
			n = countDigits(word)
			mantissa = mantissa*(pow5[n]<<uint(n)) + digitsValue(word, n)
			at, digits, exponent = at+n, digits+n, exponent-n
		}
	}
	if digits == 0 || digits > 19 && digits-leadingZeros(text[first:at]) > 19 {
		return 0, -1
	}
	if text[at]|0x20 == 'e' {
		power, end := scanExponent(text, at+1)
		if end < 0 {
			return 0, -1
		}
		at, exponent = end, exponent+power
	}
	// One rounded operation on exact operands is correctly rounded.
	switch exact := mantissa < 1<<53; {
	case exact && exponent <= 0 && exponent > -len(pow10):
		value = float64(int64(mantissa)) / pow10[-exponent]
	case exact && exponent > 0 && exponent < len(pow10):
		value = float64(int64(mantissa)) * pow10[exponent]
	case mantissa > 0 && exponent <= 0 && exponent > -len(pow5):
		value = divide(mantissa, -exponent)
	default:
		return 0, -1
	}
	return math.Float64frombits(math.Float64bits(value) | sign), at
}

func leadingZeros(number []byte) int {
	zeros := 0
	for _, c := range number {
		if c == '0' {
			zeros++
		} else if c != '.' {
			break
		}
	}
	return zeros
}

func scanExponent(text []byte, at int) (power, end int) {
	sign := 1
	if c := text[at]; c == '-' || c == '+' {
		sign = int(',') - int(c)
		at++
	}
	word := load(text, at)
	n := countDigits(word)
	if n == 0 || n > 3 {
		return 0, -1
	}
	return sign * int(digitsValue(word, n)), at + n
}

// divide returns m/10ᵏ = m/5ᵏ · 2⁻ᵏ, correctly rounded. The integer quotient
// has at least 62 bits, and its last bit is set if anything was left over, so
// converting it rounds as the exact quotient would.
func divide(m uint64, k int) float64 {
	mShift, dShift := bits.LeadingZeros64(m), bits.LeadingZeros64(pow5[k])
	m <<= uint(mShift)
	quotient, remainder := bits.Div64(m>>2, m<<62, pow5[k]<<uint(dShift))
	quotient |= min(remainder, 1)
	return float64(int64(quotient)) * math.Float64frombits(uint64(1023+dShift-mShift-62-k)<<52)
}
