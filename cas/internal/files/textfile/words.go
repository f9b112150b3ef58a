package textfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/syntax"
)

var pattern = notation.Pattern

var (
	numberPattern = pattern(`^[-+]?[.,]?\d[\d.,]*([eEdD][-+]?\d+)?(/\d+)?$`)
	// Two operands with nothing but space between them, or a mark that no expression has.
	prosePattern = pattern(`[\pL\d),.][\s\x{a0}]+[\pL\d(]|[:=?!%\[\]]`)
	unitPattern  = pattern(`^([\pL_][\pL\d_]*)[\s\x{a0}]*(\(.+\)|\[.+\])$`)
)

func isNumber(s string) bool { return notation.IsDecimal(s) || numberPattern().MatchString(s) }

func isComplex(s string) bool {
	_, _, ok := notation.Complex(s, true)
	return ok
}

// isConstant reports whether an entry is filled and has no symbol in it.
func isConstant(s string) bool {
	return isNumber(s) || s != "" && !slices.ContainsFunc(letterRuns(s), func(w string) bool {
		return !isFunction(w) && w != "I" && syntax.Canonical(w) != "pi"
	})
}

func isName(s string) bool {
	return s != "" && !unicode.IsDigit(rune(s[0])) && !isConstant(s) &&
		!strings.ContainsFunc(s, isNotNameRune)
}

func isNotNameRune(r rune) bool { return !syntax.IsNameRune(r) }

func letterRuns(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsLetter(r) })
}

func isFunction(word string) bool {
	return slices.Contains(strings.Fields("sqrt exp log ln sin cos tan sinh cosh tanh asin acos atan conj re im abs floor root rational"),
		strings.ToLower(word))
}

// hasWord reports whether s has a run of three letters or more that is neither a function nor a Greek letter.
func hasWord(s string) bool {
	return !notation.IsWolfram(s) && slices.ContainsFunc(letterRuns(s), func(w string) bool {
		return len([]rune(w)) > 2 && !isFunction(w) && !isMissing(w) &&
			!slices.ContainsFunc(syntax.Letters, func(l syntax.Letter) bool { return l.Name == w })
	})
}

// isMissing recognises what programs write in place of a number.
func isMissing(s string) bool { return notation.IsMissing(s) || isSheetError(s) }

// isProse reports whether a cell is text that cannot be an expression: words, or a quantity with its unit.
func isProse(s string) bool {
	if notation.IsWolfram(s) {
		return false
	}
	if unit := unitPattern().FindStringSubmatch(s); unit != nil && !isFunction(unit[1]) && !strings.ContainsAny(s, "+*") {
		return true
	}
	return hasWord(s) && !isSheetError(s) && !strings.ContainsAny(s, "*^") && prosePattern().MatchString(s)
}

// isCaption recognises a line like "H =".
func isCaption(line string) bool {
	line = strings.Trim(line, ",;\" \t")
	name := strings.TrimRight(line, ":= ")
	return name != line && isName(name)
}

// isTitle reports whether a line starts with words, or is a caption.
func isTitle(line string) bool {
	line = strings.Trim(line, ",;\" \t")
	if isCaption(line) {
		return true
	}
	first := line
	if i := strings.IndexAny(line, ",;\t\""); i >= 0 {
		first = line[:i]
	}
	if fields := strings.Fields(first); len(fields) > 1 && !slices.ContainsFunc(fields[1:], func(s string) bool { return !isConstant(s) }) {
		return len(fields) == 2 && hasWord(fields[0]) && isName(fields[0]) // like "Table 1"; more numbers make it a row
	}
	return hasWord(first) && (isProse(first) || isName(line))
}
