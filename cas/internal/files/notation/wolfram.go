package notation

import (
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

// A call is how the brackets and commas of a function are written in the cell language. If the commas differ,
// bars separate them.
type call struct{ open, comma, shut string }

// nextComma returns the first that is left.
func (c *call) nextComma() string {
	first, rest, differ := strings.Cut(c.comma, "|")
	if differ {
		c.comma = rest
	}
	return first
}

// hasOneArgument takes what follows the opening bracket of a call.
func hasOneArgument(s string) bool {
	depth := 0
	for _, r := range s {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		}
		if depth < 0 || depth == 0 && r == ',' {
			return depth < 0
		}
	}
	return true
}

func words(pairs string) map[string]string {
	table := map[string]string{}
	for pair := range strings.FieldsSeq(pairs) {
		theirs, ours, renamed := strings.Cut(pair, ":")
		if !renamed {
			ours = strings.ToLower(theirs)
		}
		table[theirs] = ours
	}
	return table
}

var (
	wolframFunctions = words(`Sqrt Exp Log Sin Cos Tan Cot Sec Csc Sinh Cosh Tanh Coth Re Im Abs Arg Sign Floor
		Ceiling:ceil Conjugate:conj ArcSin:asin ArcCos:acos ArcTan:atan ArcSinh:asinh ArcCosh:acosh ArcTanh:atanh
		Factorial Binomial Gamma PolyGamma Zeta StieltjesGamma:stieltjes PolyLog Erf Erfc ExpIntegralEi:expint_ei
		AiryAi:airy_ai AiryBi:airy_bi AiryAiPrime:airy_ai_prime AiryBiPrime:airy_bi_prime BesselJ:bessel_j
		BesselY:bessel_y BesselI:bessel_i BesselK:bessel_k HypergeometricPFQ:hypergeometric`)
	wolframOperators = map[string]call{
		"Plus": {"((", ")+(", "))"}, "Times": {"((", ")*(", "))"}, "Power": {"((", ")^(", "))"},
		"Rational": {"((", ")/(", "))"}, "Complex": {"((", ")+I*(", "))"},
		"Hypergeometric0F1": {"hypergeometric([],[", "],|,", ")"},
		"Hypergeometric1F1": {"hypergeometric([", "],[|],|,", ")"},
		"Hypergeometric2F1": {"hypergeometric([", ",|],[|],|,", ")"},
	}
	wolframConstants = words(`E:exp(1) Pi Degree:(pi/180) GoldenRatio:((1+sqrt(5))/2) EulerGamma:(-digamma(1))`)
	wolframLetters   = words(`Pi:Pi ExponentialE:E ImaginaryI:I ImaginaryJ:I Infinity:Infinity Degree:Degree HBar
		ScriptL:ell CurlyEpsilon:eps CurlyPhi:varphi CurlyTheta:vartheta CurlyKappa:varkappa CurlyRho:varrho Micro:mu
		Times:* InvisibleTimes:* Minus:-`)

	letterPattern    = Pattern(`\\\[\w+\]|\\:[0-9a-fA-F]{4}|\\\|[0-9a-fA-F]{6}`)
	subscriptPattern = Pattern(`Subscript\[\s*[\pL\d]+(\s*,\s*[\pL\d]+)+\s*\]`)
	headPattern      = Pattern(`([A-Z][A-Za-z]+(?:\dF\d)?)\[`)
	// This follows "Derivative[", and has the orders, the context and the function.
	derivativePattern = Pattern("^([\\d,\\s]+)\\]\\[(\\w+`)?([\\pL$][\\pL\\d$]*)\\]\\[")
	// A number may carry its precision after a backquote, and a name its context before one.
	wolframToken = Pattern("^(?:(\\d+\\.?\\d*|\\.\\d+)(``?[\\d.]*)?(?:(?:\\*\\^|[eE])([-+]?\\d+))?" +
		"|([\\pL$][\\pL\\d$]*`)*([\\pL$][\\pL\\d$_]*)(\\s*\\[)?|(?s:.))")
)

// IsWolfram reports whether s has a call or a letter that only the Wolfram Language spells so.
func IsWolfram(s string) bool {
	if !strings.Contains(s, "[") {
		return false
	}
	return strings.Contains(s, `\[`) ||
		slices.ContainsFunc(headPattern().FindAllStringSubmatch(s, -1), func(m []string) bool {
			_, known := wolframCall(m[1])
			return known || m[1] == "Subscript" || m[1] == "Derivative"
		})
}

func wolframCall(head string) (call, bool) {
	if ours, ok := wolframFunctions[head]; ok {
		return call{ours + "(", ",", ")"}, true
	}
	c, ok := wolframOperators[head]
	return c, ok
}

// isUsersHead reports whether a name is too short for a built-in function, or is not spelled like one.
func isUsersHead(name string) bool {
	stem := strings.TrimRight(strings.Split(name, "$")[0], "0123456789")
	return stem != "" && (len(stem) == 1 && !strings.Contains("DNO", name) || stem[0] < 'A' || stem[0] > 'Z')
}

// FromWolfram rewrites a formula of the Wolfram Language. It fails on what has no counterpart.
func FromWolfram(s string) string {
	if IsDecimal(s) {
		return s
	}
	s = letterPattern().ReplaceAllStringFunc(s, wolframLetter)
	s = subscriptPattern().ReplaceAllStringFunc(s, func(call string) string {
		parts := strings.Split(call[len("Subscript["):len(call)-1], ",")
		return strings.Join(strings.Fields(strings.Join(parts, " ")), "_")
	})
	var out strings.Builder
	var open []call
	afterOperand := false
	for s = strings.TrimSpace(s); s != ""; s = strings.TrimSpace(s) {
		m := wolframToken().FindStringSubmatch(s)
		token, mantissa, exponent, context, name, isCall := m[0], m[1], m[3], m[4], m[5], m[6] != ""
		s = s[len(token):]
		// Operands side by side are a product.
		if afterOperand && (mantissa != "" || name != "" || token == "(") {
			out.WriteByte('*')
		}
		afterOperand = mantissa != "" || name != "" && !isCall || token == ")" || token == "]"
		switch {
		case exponent != "":
			token = mantissa + "e" + exponent
		case mantissa != "":
			token = mantissa
		case isCall && name == "Derivative" && derivativePattern().MatchString(s):
			m := derivativePattern().FindStringSubmatch(s)
			if token = "derivative(" + wolframName(m[2], m[3]) + "," + m[1] + ")("; m[2]+m[3] == "Zeta" {
				token = "zeta_derivative(" + m[1] + ","
			}
			s, open = s[len(m[0]):], append(open, call{token, ",", ")"})
		case isCall:
			c, known := wolframCall(name)
			if context != "" || !known && isUsersHead(name) {
				c = call{wolframName("`", name) + "(", ",", ")"}
			} else if !known {
				work.Fail("%s[...] is not a function that can be read. Write the entry without it", name)
			}
			if name == "PolyGamma" && hasOneArgument(s) {
				c.open = "digamma("
			}
			token, open = c.open, append(open, c)
		case token == "{" && len(open) > 0: // a list of parameters
			token, open = "[", append(open, call{"[", ",", "]"})
		case name != "":
			token = wolframName(context, name)
		case token == "," && len(open) > 0:
			token = open[len(open)-1].nextComma()
		case (token == "]" || token == "}") && len(open) > 0:
			token, open = open[len(open)-1].shut, open[:len(open)-1]
		}
		out.WriteString(token)
	}
	return out.String()
}

func wolframName(context, name string) string {
	if context == "" {
		if ours, ok := wolframConstants[name]; ok {
			return ours
		}
		if IsMissing(name) || name == "ComplexInfinity" || name == "Null" {
			work.Fail("%s is not a value. Put a number or an expression there", name)
		}
		if name == "Catalan" {
			work.Fail("there is no constant %s here. Put its decimals or another name there", name)
		}
	}
	return strings.ReplaceAll(strings.ReplaceAll(name, "$prime", "'"), "$", "_")
}

// wolframLetter spells out \[Alpha], \[CapitalDelta] or a character that is given by its code.
func wolframLetter(escape string) string {
	if escape[1] != '[' {
		code, _ := strconv.ParseInt(escape[2:], 16, 32)
		return string(rune(code))
	}
	theirs := escape[2 : len(escape)-1]
	if ours, ok := wolframLetters[theirs]; ok {
		return ours
	}
	ours, capital := strings.CutPrefix(theirs, "Capital")
	if !capital {
		ours = strings.ToLower(ours)
	}
	if ours == "Pi" || !slices.ContainsFunc(syntax.Letters, func(l syntax.Letter) bool { return l.Name == ours }) {
		return theirs // a name of its own, which no other letter has
	}
	return ours
}
