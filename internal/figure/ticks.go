package figure

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A tick is at a place in [0, 1]. A minor one has no label.
type tick struct {
	at  float64
	tex string
}

// slack keeps a tick at the very end of the range.
const slack = 1e-9

// ticks divides the axis into about the given number of parts, or fewer.
func (r ruler) ticks(parts float64) []tick {
	if r.log && r.max-r.min >= 1-slack {
		return r.decades(parts)
	}
	from, to := r.min, r.max
	if r.log {
		from, to = math.Pow(10, from), math.Pow(10, to)
	}
	least := (to - from) / parts
	if r.whole {
		least = max(least, 1)
	}
	step, exponent := roundStep(least)
	var ticks []tick
	for i := math.Ceil(from/step - slack); i <= to/step+slack && len(ticks) < 100; i++ {
		label := tickLabel(i*step, exponent, max(math.Abs(from), math.Abs(to)))
		ticks = append(ticks, tick{max(0, min(1, r.unit(i*step))), label})
	}
	return ticks
}

// roundStep returns the first of 1, 2 and 5 times a power of ten that is not below least, and that power.
func roundStep(least float64) (step float64, exponent int) {
	exponent = int(math.Floor(math.Log10(least)))
	step = math.Pow10(exponent)
	switch {
	case least > 5*step:
		return 10 * step, exponent + 1
	case least > 2*step:
		return 5 * step, exponent
	case least > step:
		return 2 * step, exponent
	}
	return step, exponent
}

// decades labels powers of ten, and on a short axis their multiples by 2 and 5 too.
func (r ruler) decades(parts float64) []tick {
	span := r.max - r.min
	stride, _ := roundStep(max(1, span/parts))
	dense, plain := 3*span <= parts, r.min > -3.5 && r.max < 4.5
	var ticks []tick
	for power := int(math.Floor(r.min)); float64(power) <= r.max+slack; power++ {
		for digit := 1; digit <= 9; digit++ {
			t := tick{at: (float64(power) + math.Log10(float64(digit)) - r.min) / span}
			labelled := digit == 1 && power%int(stride) == 0 || dense && (digit == 2 || digit == 5)
			switch {
			case t.at < -slack || t.at > 1+slack:
				continue
			case labelled && dense && plain:
				t.tex = tickLabel(float64(digit)*math.Pow10(power), power, 1)
			case labelled:
				t.tex = scientific(strconv.Itoa(digit), power)
			case digit > 1 && stride > 1 || stride > 10:
				continue
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// tickLabel writes v down to the digit 10^last, on an axis that reaches size.
func tickLabel(v float64, last int, size float64) string {
	if v == 0 {
		return "0"
	}
	if size < 1e6 && size >= 1e-3 {
		return strconv.FormatFloat(v, 'f', max(0, -last), 64)
	}
	first := int(math.Floor(math.Log10(math.Abs(v)) + 1e-15))
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(0, first-last), 64), "e")
	power, _ := strconv.Atoi(exponent)
	return scientific(mantissa, power)
}

func scientific(mantissa string, power int) string {
	if mantissa == "1" || mantissa == "-1" {
		return fmt.Sprintf("%s0^{%d}", mantissa, power)
	}
	return fmt.Sprintf(`%s{\times}10^{%d}`, mantissa, power)
}
