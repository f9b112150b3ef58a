// Package notation reads numbers and formulas as other programs spell them. A plain number is taken
// apart here, so that a large matrix needs no interpreter. A formula is rewritten in the cell language.
package notation

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Pattern compiles a regular expression on first use, to keep start-up short.
func Pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// A Number is Digits times a power of ten, or of two if it is Binary. The zero value is 0.
type Number struct {
	Digits   string // a whole number, with its sign; empty for 0
	Exponent int
	Binary   bool
}

// IsZero reports whether n is 0.
func (n Number) IsZero() bool { return n.Digits == "" }

// Neg returns -n.
func (n Number) Neg() Number {
	if digits, negative := strings.CutPrefix(n.Digits, "-"); negative || n.IsZero() {
		n.Digits = digits
	} else {
		n.Digits = "-" + digits
	}
	return n
}

// Longer numbers and larger exponents are left to the interpreter, which holds them to the limits.
const (
	maxLength   = 2000
	maxExponent = 5000
)

// doubleDigits is the number of digits that tells any two doubles apart.
const doubleDigits = 17

func countDigits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

func countSign(s string) int {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return 1
	}
	return 0
}

// scanDecimal measures the signed decimal that s starts with, up to its exponent and in all. Both are 0 if there is
// none.
func scanDecimal(s string) (mantissa, size int) {
	mantissa = countSign(s)
	digits := countDigits(s[mantissa:])
	mantissa += digits
	if strings.HasPrefix(s[mantissa:], ".") {
		fraction := countDigits(s[mantissa+1:])
		digits += fraction
		mantissa += 1 + fraction
	}
	if digits == 0 {
		return 0, 0
	}
	if mantissa < len(s) && strings.IndexByte("eEdD", s[mantissa]) >= 0 {
		start := mantissa + 1 + countSign(s[mantissa+1:])
		if n := countDigits(s[start:]); n > 0 {
			return mantissa, start + n
		}
	}
	return mantissa, mantissa
}

// IsDecimal reports whether s is one decimal, such as -1.5e3 or 1.5D+03.
func IsDecimal(s string) bool {
	_, size := scanDecimal(s)
	return size > 0 && size == len(s)
}

// Real reads a decimal. Unless exact is set, a double that was printed to 17 digits or more reads as the
// shortest decimal that gives that double: 0.10000000000000001 is 0.1. Other long decimals keep every digit.
func Real(s string, exact bool) (n Number, ok bool) {
	mantissa, size := scanDecimal(s)
	if size == 0 || size != len(s) || size > maxLength {
		return n, false
	}
	if mantissa < size {
		exponent, err := strconv.Atoi(s[mantissa+1:])
		if err != nil || exponent > maxExponent || exponent < -maxExponent {
			return n, false
		}
		n.Exponent = exponent
	}
	whole, fraction, pointed := strings.Cut(s[countSign(s):mantissa], ".")
	digits := strings.TrimLeft(whole+fraction, "0")
	n.Digits = strings.TrimRight(digits, "0")
	if n.IsZero() {
		return Number{}, true
	}
	n.Exponent += len(digits) - len(n.Digits) - len(fraction)
	// Without a point it is a whole number, or was written so as to be taken at its word.
	if !exact && pointed && len(digits) >= doubleDigits {
		n = shortened(n)
	}
	if s[0] == '-' {
		n = n.Neg()
	}
	return n, true
}

// shortened returns the shortest decimal of the double that prints as the positive n, or n if no double does.
func shortened(n Number) Number {
	x, err := strconv.ParseFloat(n.String(), 64)
	if err != nil {
		return n
	}
	// Some compilers print 17 digits and then zeros, so trailing zeros beyond those are not compared.
	printed, _ := Real(strconv.FormatFloat(x, 'e', max(len(n.Digits), doubleDigits)-1, 64), true)
	if printed != n {
		return n
	}
	return Shortest(x, 64)
}

// Shortest returns the shortest decimal that gives a finite float of 32 or 64 bits.
func Shortest(x float64, bits int) Number {
	if x == 0 {
		return Number{}
	}
	// An array has many, so the text is cut up in place. It has one digit before its point, and no zero at its end.
	var room [32]byte
	digits, power, _ := bytes.Cut(strconv.AppendFloat(room[:0], x, 'e', -1, bits), []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	if point := bytes.IndexByte(digits, '.'); point >= 0 {
		digits = append(digits[:point], digits[point+1:]...)
		exponent -= len(digits) - point
	}
	return Number{Digits: string(digits), Exponent: exponent}
}

// String writes n in the cell language.
func (n Number) String() string {
	switch {
	case n.IsZero():
		return "0"
	case n.Exponent == 0:
		return n.Digits
	case n.Binary:
		return n.Digits + "*2^" + strconv.Itoa(n.Exponent)
	}
	return n.Digits + "e" + strconv.Itoa(n.Exponent)
}

// Complex reads a real decimal, or one of the forms 2j, 1 - 2.5i, (1+2j), 1.0 + 2.0im and 1 + 2*I.
func Complex(s string, exact bool) (re, im Number, ok bool) {
	if len(s) > 2 && s[0] == '(' && s[len(s)-1] == ')' {
		s = s[1 : len(s)-1]
	}
	_, size := scanDecimal(s)
	first, ok := Real(s[:size], exact)
	rest := s[size:]
	switch {
	case !ok || rest == "":
		return first, im, ok
	case isImaginaryUnit(rest):
		return re, first, true
	}
	rest = strings.TrimLeft(rest, " ")
	if countSign(rest) == 0 {
		return re, im, false
	}
	negative := rest[0] == '-'
	rest = strings.TrimLeft(rest[1:], " ")
	_, size = scanDecimal(rest)
	im, ok = Real(rest[:size], exact)
	if negative {
		im = im.Neg()
	}
	return first, im, ok && isImaginaryUnit(rest[size:])
}

func isImaginaryUnit(s string) bool { return s == "*I" || s == "j" || s == "i" || s == "im" }

var longDecimalPattern = Pattern(`[\pL_][\pL\d_]*|\d*\.\d+([eE][-+]?\d+)?`)

// ShortenDoubles applies the rule of Real to each decimal in a formula of the cell language.
func ShortenDoubles(formula string) string {
	if len(formula) <= doubleDigits || !strings.Contains(formula, ".") {
		return formula
	}
	return longDecimalPattern().ReplaceAllStringFunc(formula, func(s string) string {
		written, _ := Real(s, true)
		if short, _ := Real(s, false); short != written {
			return short.String()
		}
		return s
	})
}

// IsMissing recognises what programs write in place of a number.
func IsMissing(s string) bool {
	switch strings.TrimLeft(s, "+-") {
	case "NaN", "nan", "NAN", "NA", "N/A", "n/a", "NULL", "null", "None", "inf", "Inf", "INF", "Infinity", "∞",
		"TRUE", "FALSE", "True", "False", "true", "false", "Indeterminate", "—", "":
		return true
	}
	return false
}

// Single returns the shortest decimal of the 32-bit float that was printed as n.
func Single(n Number) Number {
	if x, err := strconv.ParseFloat(n.String(), 32); err == nil {
		return Shortest(x, 32)
	}
	return n
}
