package notation

import (
	"strings"

	"github.com/laurent/laurent/cas/internal/work"
)

var (
	codeFunctions = words(`Abs conjugate:conj arcsin:asin arccos:acos arctan:atan arcsinh:asinh arccosh:acosh
		arctanh:atanh ceiling:ceil real:re imag:im ln:log Ei:expint_ei airyai:airy_ai airybi:airy_bi
		airyaiprime:airy_ai_prime airybiprime:airy_bi_prime besselj:bessel_j bessely:bessel_y besseli:bessel_i
		besselk:bessel_k hyper:hypergeometric`)
	codeOperators = map[string]call{
		"Rational": {"((", ")/(", "))"}, "Fraction": {"((", ")/(", "))"}, "complex": {"((", ")+I*(", "))"},
		"mpc": {"((", ")+I*(", "))"},
	}
	// These calls only give a number its type.
	wrapperPattern = Pattern(`^((?i:u?int|float|complex)\d+|float|double|single|longdouble|Integer|sym|big)$`)
	quotedPattern  = Pattern(`\b(?:Symbol|Float|Decimal|mpf|sym)\(\s*['"]([-+.\pL\d_]+)['"](?:\s*,\s*\w+=\w+)*\s*\)`)
	codeToken      = Pattern(`^(?:(\d+\.?\d*|\.\d+)(?:[eEdDf]([-+]?\d+))?((?:im|[ijJ])\b)?` +
		`|(?:(?:np|numpy|sp|sympy|sym|math|cmath)\.)?([\pL_][\pL\d_]*)(\()?|\.[*/^]|//|\*\*|(?s:.))`)
)

// FromCode rewrites a formula of Python, SymPy, MATLAB or Julia. Their spellings do not clash, but for the
// names i and j, which the caller may declare to be the imaginary unit.
func FromCode(s string, imaginary func(name string) bool) string {
	if _, _, ok := Complex(s, true); ok {
		return s
	}
	s = quotedPattern().ReplaceAllString(s, "($1)")
	var out strings.Builder
	type opened struct {
		call
		lists int // the brackets that have opened directly within it
	}
	var open []opened
	previous := ""
	for s = strings.TrimSpace(s); s != ""; {
		m := codeToken().FindStringSubmatch(s)
		token, mantissa, exponent, unit, name, isCall := m[0], m[1], m[2], m[3], m[4], m[5] != ""
		s = s[len(token):]
		switch {
		case mantissa != "":
			token = codeNumber(mantissa, exponent, unit)
			// Julia's 2x is a product. After / or ^ it binds tighter than ours would, and is left to fail.
			if s != "" && unit == "" && startsOperand(s) && previous != "/" && previous != "^" {
				token += "*"
			}
		case isCall || token == "(":
			c := codeCall(name)
			if last := len(open) - 1; !isCall && last >= 0 && open[last].open == "hypergeometric(" {
				if open[last].lists++; open[last].lists <= 2 && (previous == "," || previous == open[last].open) {
					c = call{"[", ",", "]"} // SymPy has tuples of parameters
				}
			}
			token, open = c.open, append(open, opened{call: c})
		case name == "EulerGamma":
			token = "(-digamma(1))"
		case name == "im" || (name == "i" || name == "j") && imaginary(name):
			token = "I"
		case name != "" && (IsMissing(name) || strings.Contains(" oo zoo nothing missing NaN32 Inf32 ", " "+name+" ")):
			work.Fail("%s is not a value. Put a number or an expression there", name)
		case name != "":
			token = name
		case token == "[" && len(open) > 0:
			open[len(open)-1].lists++
		case token == "," && len(open) > 0:
			token = open[len(open)-1].comma
		case token == ")" && len(open) > 0:
			token, open = open[len(open)-1].shut, open[:len(open)-1]
		case token == "**":
			token = "^"
		case token == "//" || len(token) == 2 && token[0] == '.':
			token = token[1:]
		case token == "\n":
			token = " "
		case token == "'":
			work.Fail("a quote or a transpose cannot stand in an entry. Write the entry without it")
		}
		if token != " " && token != "-" {
			previous = token
		}
		out.WriteString(token)
	}
	return out.String()
}

func startsOperand(s string) bool { return s[0] == '(' || codeToken().FindStringSubmatch(s)[4] != "" }

func codeNumber(mantissa, exponent, unit string) string {
	if exponent != "" {
		mantissa += "e" + exponent
	}
	if unit != "" {
		return "(" + mantissa + "*I)"
	}
	return mantissa
}

func codeCall(name string) call {
	if c, ok := codeOperators[name]; ok {
		return c
	}
	if ours, ok := codeFunctions[name]; ok {
		name = ours
	} else if wrapperPattern().MatchString(name) {
		name = ""
	}
	return call{name + "(", ",", ")"}
}
