package notation

import "strings"

var (
	// An exponent of three digits takes the place of the letter E.
	bareExponentPattern = Pattern(`^([-+]?\d?\.\d\d+)([-+][1-9]\d\d)$`)
	fieldPattern        = Pattern(`^[-+]?\d*\.(\d+)(?:[eEdD][-+]\d\d\d?)?`)
	exponentPattern     = Pattern(`^[-+][1-9]\d\d([-+]|$)`)
)

// Fortran puts back the E of a number like 0.10000000-100. Any other text is unchanged.
func Fortran(s string) string {
	if len(s) < 7 || countSign(s[len(s)-4:]) == 0 {
		return s
	}
	return bareExponentPattern().ReplaceAllString(s, "${1}e$2")
}

// Fields takes apart numbers of a fixed width that touch, as in 1.00000-2.00000. It gives nil unless s is two or more
// of them. Nobody types a difference with as many decimals as make it sure; 1.5-0.5 may well be one.
func Fields(s string) (fields []string, sure bool) {
	if IsDecimal(s) || strings.Count(s, ".") < 2 {
		return nil, false
	}
	fewest, most := len(s), 0
	for s != "" {
		match := fieldPattern().FindStringSubmatch(s)
		if match == nil || fields != nil && countSign(s) == 0 {
			return nil, false
		}
		size := len(match[0])
		if exponentPattern().MatchString(s[size:]) {
			size += len("-100")
		}
		fewest, most = min(fewest, len(match[1])), max(most, len(match[1]))
		fields, s = append(fields, s[:size]), s[size:]
	}
	if sure = fewest >= 3; !sure && fewest != most {
		return nil, false
	}
	return fields, sure
}

// Pair takes apart a complex number as Fortran, Octave and C++ write it: (1.5, -2).
func Pair(s string) (re, im string, ok bool) {
	if len(s) < 5 || s[0] != '(' || s[len(s)-1] != ')' {
		return "", "", false
	}
	re, im, _ = strings.Cut(s[1:len(s)-1], ",")
	re, im = Fortran(strings.TrimSpace(re)), Fortran(strings.TrimSpace(im))
	return re, im, IsDecimal(re) && IsDecimal(im)
}

// Join writes two decimals as one complex number of the cell language.
func Join(re, im string) string {
	if countSign(im) == 0 {
		im = "+" + im
	}
	return strings.ReplaceAll(strings.ToLower(re+im), "d", "e") + "*I"
}
