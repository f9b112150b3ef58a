package textfile

import (
	"strings"
)

var (
	// A numeral is a run of digits and marks that is not the end of a name.
	numeralPattern   = pattern(`(^|[^\pL\d_.,])(\d+(?:[.,]\d+)*)`)
	spacedPattern    = pattern(`^[-+]?[1-9]\d{0,2}([ \x{a0}'’]\d{3})+([.,]\d+)?$`)
	pointedPattern   = pattern(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	commaedPattern   = pattern(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	exponentPattern  = pattern(`^([-+]?[\d.]+)(?:[dD]|\*\^)([-+]?\d+)$`)
	imaginaryPattern = pattern(`((?:^|[^\pL\d_.])[\d.]+(?:[eE][-+]?\d+)?)(?:im|[ij])\b`)
	datePattern      = pattern(`^(\d{4}-\d\d?-\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d{4}/\d\d/\d\d|\d\d/\d\d/\d\d|` +
		`\d\d?[-./] ?` + months + `(-\d+)?|` + months + `-\d+)$`)
	debitPattern  = pattern(`^\([\d.]+\)$`)
	paddedPattern = pattern(`^0\d+$`)
)

const months = `(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)`

func (r *tableReader) each(f func(e *Entry)) {
	for _, row := range r.Rows {
		for j := range row {
			r.meter.Check()
			f(&row[j])
		}
	}
}

// spellEntries rewrites every entry in the spelling of the cell language.
func (r *tableReader) spellEntries(separatorGiven bool) {
	r.each(func(e *Entry) {
		r.checkEntry(*e, separatorGiven)
		if strings.ContainsAny(e.Text, " \u00a0'’") && spacedPattern().MatchString(e.Text) {
			e.Text = strings.NewReplacer(" ", "", "\u00a0", "", "'", "", "’", "").Replace(e.Text)
		}
	})
	if r.Decimal == 0 {
		r.Decimal = r.detectDecimal()
	}
	r.each(func(e *Entry) {
		if isDigits(e.Text) || (r.Decimal == '.' || r.stored) && isPlain(e.Text) {
			return
		}
		if r.Decimal == ',' && strings.ContainsAny(e.Text, ".,") || hasOpenComma(e.Text) {
			e.Text = r.respell(*e)
		}
		if strings.ContainsAny(e.Text, "dD*") {
			e.Text = exponentPattern().ReplaceAllString(e.Text, "${1}e$2") // Fortran, Mathematica
		}
		if strings.ContainsAny(e.Text, "ij") {
			e.Text = imaginaryPattern().ReplaceAllString(e.Text, "$1*I") // MATLAB, NumPy, Julia
		}
	})
}

// isPlain recognises a real or complex number that needs no second look, as nearly every entry of a large table is.
func isPlain(s string) bool { return isComplex(s) && (s[0] != '(' || strings.HasSuffix(s, "j)")) }

func isDigits(s string) bool { return strings.Trim(s, "0123456789") == "" }

// checkEntry refuses what would read as an expression that its author did not mean.
func (r *tableReader) checkEntry(e Entry, separatorGiven bool) {
	switch {
	case e.Text == "":
		r.fail(e.Line, "entry %d is empty. Write 0 if it is zero.", e.Column)
	case !separatorGiven && e.Column > 1 && e.Text[0] == '0' && paddedPattern().MatchString(e.Text):
		r.fail(e.Line, "%s may be the end of the number before it. Put numbers that hold the separator in quotes, or pass separator=%q.",
			e.Quoted(), string(r.Separator))
	case isDigits(e.Text), isPlain(e.Text):
	case strings.Trim(e.Text, "*") == "":
		r.fail(e.Line, "entry %d is stars, which Fortran prints for a number too long for its field. Use a wider format.", e.Column)
	case isMissing(e.Text):
		r.fail(e.Line, "entry %d is %s, which is not a value. Put a number or an expression there.", e.Column, e.Quoted())
	case strings.Contains(e.Text, "#"):
		r.fail(e.Line, "entry %d, %s, holds a #. A comment needs a space on each side of it.", e.Column, e.Quoted())
	case datePattern().MatchString(e.Text):
		r.fail(e.Line, "%s looks like a date. A spreadsheet turns fractions into dates unless the cells are formatted as text.", e.Quoted())
	case e.Text[0] == '(' && debitPattern().MatchString(e.Text):
		r.fail(e.Line, "%s may be a negative number, as accountants write it. Drop the brackets, and give it a sign.", e.Quoted())
	}
}

// hasOpenComma reports whether s has a comma that does not separate the arguments of a call.
func hasOpenComma(s string) bool {
	if !strings.Contains(s, ",") {
		return false
	}
	cells, _ := cut(s, ',')
	return len(cells) > 1
}

// evidence is the first entry of each kind that bears on the decimal mark.
type evidence struct {
	point, comma     *Entry // prove the mark
	pointed, commaed *Entry // like 1.234 and 1,234: a decimal, or thousands
	grouped          bool   // some number has its thousands marked
}

func (v *evidence) add(e *Entry, numeral string) {
	points, commas := strings.Count(numeral, "."), strings.Count(numeral, ",")
	var kind **Entry
	switch {
	case points+commas == 0:
		return
	case points+commas > 1 && pointedPattern().MatchString(numeral):
		kind, v.grouped = &v.comma, true
	case points+commas > 1:
		kind, v.grouped = &v.point, true
	case points == 1 && pointedPattern().MatchString(numeral):
		kind = &v.pointed
	case points == 1:
		kind = &v.point
	case commaedPattern().MatchString(numeral):
		kind = &v.commaed
	default:
		kind = &v.comma
	}
	if *kind == nil {
		*kind = e
	}
}

// detectDecimal finds the one decimal mark that fits every number.
func (r *tableReader) detectDecimal() rune {
	var v evidence
	r.each(func(e *Entry) {
		if strings.Contains(e.Text, ",") && !hasOpenComma(e.Text) || !strings.ContainsAny(e.Text, ".,") {
			return
		}
		if (v.point != nil || r.stored) && isPlain(e.Text) {
			return
		}
		for _, match := range numeralPattern().FindAllStringSubmatch(e.Text, -1) {
			v.add(e, match[2])
		}
	})
	semicolons := r.Separator == ';'
	var doubt *Entry
	switch {
	case v.point != nil && v.comma != nil:
		r.fail(v.comma.Line, "%s has a decimal comma, but %s on line %d has a decimal point. Use one of them throughout.",
			v.comma.Quoted(), v.point.Quoted(), v.point.Line)
	case v.comma != nil && (v.pointed == nil || v.grouped), semicolons && v.commaed != nil && v.point == nil && v.pointed == nil:
		return ','
	case v.commaed != nil && !v.grouped:
		doubt = v.commaed
	case v.point == nil && (semicolons || v.comma != nil):
		doubt = v.pointed
	}
	if doubt != nil {
		r.fail(doubt.Line, `the mark in %s may be for decimals or for thousands. Pass decimal="." or decimal=",".`, doubt.Quoted())
	}
	return '.'
}

// respell gives the numbers of an entry decimal points, and takes out their thousands marks.
func (r *tableReader) respell(e Entry) string {
	grouped, thousands := commaedPattern(), ","
	if r.Decimal == ',' {
		grouped, thousands = pointedPattern(), "."
	}
	return numeralPattern().ReplaceAllStringFunc(e.Text, func(match string) string {
		parts := numeralPattern().FindStringSubmatch(match)
		numeral := parts[2]
		if grouped.MatchString(numeral) {
			numeral = strings.ReplaceAll(numeral, thousands, "")
		}
		if strings.Contains(numeral, thousands) || strings.Count(numeral, string(r.Decimal)) > 1 {
			r.fail(e.Line, "%s is not a number with the decimal mark %q. Check it, or pass separator= or decimal=.", e.Quoted(), string(r.Decimal))
		}
		return parts[1] + strings.Replace(numeral, ",", ".", 1)
	})
}
