package workspace

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/seq"
	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/render"
)

// A saver writes variables as a script. Formulas go inside symbolic(...), so that they mean the same
// whatever values their symbols' names have when the script is loaded.
type saver struct {
	*command.Call
	queue     []value.Variable
	included  map[string]bool
	functions []string // that are not given, and are declared before all else
	current   string   // the variable being written
	digits    int      // of the decimals that it came from, until they have been written
	depth     int64
	format    int // the oldest that can express what has been written
}

func (s *saver) include(variables ...value.Variable) {
	for _, v := range variables {
		switch {
		case s.included[v.Name]:
		case value.IsDeclaration(v):
			s.format, s.functions = 2, append(s.functions, v.Name)
		default:
			s.queue = append(s.queue, v)
		}
		s.included[v.Name] = true
	}
}

// alongLine finds the calls that write an integral, a continued root or a solution, which format 1 lacks.
var alongLine = regexp.MustCompile(`\b(integrate|continued_root|solution)\(`)

func (s *saver) script() string {
	var body strings.Builder
	for len(s.queue) > 0 { // a function adds the variables that it uses
		v := s.queue[0]
		s.current, s.queue = v.Name, s.queue[1:]
		body.WriteString(s.assignment(v) + "\n")
	}
	if alongLine.MatchString(body.String()) {
		s.format = max(s.format, 2)
	}
	mentioned := syntax.Mentions(body.String())
	for _, name := range s.functions {
		mentioned[scalar.GenericSymbol(name)] = true
	}
	mentioned = withRelated(s.Call, mentioned)
	unused := func(name string) bool { return s.Has("names") && !mentioned[name] }
	facts := s.facts(func(name string) bool { return !unused(name) })
	if facts != "" {
		s.format = 2
	}
	header := fmt.Sprintf(saveHeader, s.format)
	if s.functions != nil {
		header += "function(" + strings.Join(s.functions, ", ") + ")\n"
	}
	names := slices.DeleteFunc(s.Alg.ComplexSymbols(), func(name string) bool {
		if scalar.IsGenericName(name) {
			return !slices.Contains(s.functions, scalar.UsersName(name))
		}
		return unused(name)
	})
	if len(names) > 0 {
		header += "complex(" + strings.Join(seq.Map(names, scalar.UsersName), ", ") + ")\n"
	}
	return header + facts + body.String()
}

func (s *saver) assignment(v value.Variable) string {
	if f, ok := v.Value.(*value.Function); ok && f.Name == v.Name {
		if captured, global := f.Uses(); len(captured) == 0 {
			s.include(global...)
			return fmt.Sprintf("%s(%s) = %s", f.Name, strings.Join(f.Params, ", "), f.Body)
		}
	}
	return v.Name + " = " + s.expression(v)
}

// expression writes a variable's value with its provisos.
func (s *saver) expression(v value.Variable) string {
	mark := s.Mark()
	s.Assume(v.Provisos...)
	s.digits = int(v.Decimals.Digits)
	code := s.code(v.Value)
	provisos := s.Take(mark)
	if slices.ContainsFunc(provisos, func(p value.Proviso) bool { return p.Broken }) {
		work.Fail("%s was computed under a proviso that fails. Compute it again, or accept it with %[1]s = provided(%[1]s)", s.current)
	}
	onlyTruncated := s.DerivedFrom(v.Value) != nil && !slices.ContainsFunc(provisos, value.Proviso.ChoosesBranch)
	if s.IsWritten(v.Value) && value.CanKeep(v.Value) && !onlyTruncated {
		code = s.withWritten(code, v.Value, provisos)
	} else {
		code = s.provided(code, provisos)
	}
	return inSymbols(code)
}

// inSymbols makes the names in code stand for symbols, whatever values they have.
func inSymbols(code string) string {
	if len(syntax.Mentions(code)) == 0 && !strings.Contains(code, "->") {
		return code
	}
	return "symbolic(" + code + ")"
}

// withWritten adds the way that a value was written, with the provisos that even that form needs.
func (s *saver) withWritten(code string, v value.Value, provisos []value.Proviso) string {
	l := s.Literal()
	written := l.Reread(v)
	l.Assume(slices.DeleteFunc(slices.Clone(provisos), func(p value.Proviso) bool { return p.Kept })...)
	s.format = 2
	return s.provided(code, provisos, "written="+s.provided(s.code(written), l.Take(0)))
}

// provided wraps code in a call that restores its provisos, if it has any or there are more arguments.
func (s *saver) provided(code string, provisos []value.Proviso, more ...string) string {
	lists := map[string]value.List{}
	for _, p := range value.Shown(provisos) {
		if p.Positive {
			lists["positive"] = append(lists["positive"], p.Expr)
		}
		if p.Tacit == 0 && (!p.Positive || p.Strict) {
			lists["nonzero"] = append(lists["nonzero"], p.Expr)
		}
	}
	for _, p := range provisos {
		keyword := p.Keyword()
		if p.Tacit != 0 && keyword != "" && !s.Contains(lists[keyword], p.Expr) {
			lists[keyword], s.format = append(lists[keyword], p.Expr), 2
		}
	}
	var args []string
	for _, keyword := range []string{"nonzero", "positive", "real", "offcut", "nonnegative", "integer", "noninteger"} {
		if lists[keyword] != nil {
			args = append(args, keyword+"="+s.code(lists[keyword]))
		}
	}
	if args = append(args, more...); args == nil {
		return code
	}
	return "provided(" + code + ", " + strings.Join(args, ", ") + ")"
}

// code writes a value exactly, with no elision and no display of its own.
func (s *saver) code(v value.Value) string {
	s.NoteAbridged(v)
	s.depth++
	defer func() { s.depth-- }()
	work.Within(float64(3*s.depth), s.Meter().Limits().Nesting, "nesting", "the depth of brackets in the file")
	switch v := value.Bare(v).(type) {
	case string:
		return syntax.Quote(v)
	case value.List:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = s.code(item)
		}
		if _, _, ok := value.Shape(v); ok && s.depth == 1 {
			return "[\n  " + strings.Join(items, ",\n  ") + "]"
		}
		return "[" + strings.Join(items, ", ") + "]"
	case *value.Sparse:
		// One that is small enough is written in full, which the first format can hold.
		const mostInFull = 1 << 14
		if rows, cols, _ := value.Shape(v); int64(rows)*int64(cols) > min(mostInFull, s.Meter().Limits().Entries) {
			return s.sparse(s.Stored(v))
		}
		s.depth--
		defer func() { s.depth++ }()
		return s.code(v.Dense())
	case *value.Record:
		return s.record(v)
	case *value.Function:
		return s.closure(v)
	case *value.Figure:
		work.Fail("%s holds a figure, which cannot be saved. Name the variables to save, and leave it out", s.current)
	}
	if value.IsEntry(v) {
		formula, format := s.Entry(v).Code()
		formula, anyMode := render.Spelled(formula)
		if anyMode { // as a scalar has, if it is a proviso
			format = 2
		}
		s.format = max(s.format, format)
		s.noteCalls(render.Plain(formula))
		if series, ok := s.Precise(v); ok && value.IsSeries(series) && !value.IsSeries(v) {
			s.format = 2
			return "provided(" + render.Plain(formula) + ", series=" + s.code(series) + ")"
		}
		if s.digits > 0 && value.Digits(v) == 0 {
			return s.asDecimal(formula)
		}
		return render.Plain(formula)
	}
	return s.Plain(value.Bare(v))
}

// asDecimal writes a formula times a decimal 1. One such in a variable is enough for all of it to be typeset in
// decimals again, and every format can hold it.
func (s *saver) asDecimal(formula render.Node) string {
	one := "1." + strings.Repeat("0", s.digits-1)
	s.digits = 0
	return one + "*(" + render.Plain(formula) + ")"
}

// sparse writes the nonzero entries of a matrix.
func (s *saver) sparse(m value.Stored) string {
	s.format = 2
	entries := seq.Map(m.Table, s.code)
	text, separator := fmt.Appendf(nil, "sparse(%d, %d, [", m.Rows, m.Cols), "\n  "
	for i := range m.Rows {
		s.Meter().Check()
		for _, c := range m.Row(i) {
			text, separator = fmt.Appendf(text, "%s[%d, %d, %s]", separator, i+1, c.Col+1, entries[c.Ref]), ", "
		}
		if separator == ", " {
			separator = ",\n  "
		}
	}
	return string(text) + "])"
}

func (s *saver) record(r *value.Record) string {
	if r.ReadsBack {
		if slices.Contains(r.Names(), "forcing") { // format 1 has only homogeneous equations
			s.format = 2
		}
		s.noteCalls(s.Plain(r))
		return s.Plain(r)
	}
	var parts []string
	for _, name := range r.Names() {
		parts = append(parts, name+"="+s.code(s.Field(r, name)))
	}
	if provisos := s.code(value.Of(s.Divisors(r))); provisos != "[]" {
		parts = append(parts, value.ProvisosField+"="+provisos)
	}
	return "record(" + strings.Join(parts, ", ") + ")"
}

// closure writes a function inside a call that binds what it captured.
func (s *saver) closure(f *value.Function) string {
	if v, ok := value.AsNotGiven(f); ok {
		s.format = 2
		s.includeDeclaration(v.Name)
		return v.Code()
	}
	captured, global := f.Uses()
	s.include(global...)
	if len(captured) == 0 {
		return f.Arrow()
	}
	var names, values []string
	for _, v := range captured {
		names, values = append(names, v.Name), append(values, s.code(v.Value))
		s.Assume(v.Provisos...)
	}
	return fmt.Sprintf("((%s) -> %s)(%s)", strings.Join(names, ", "), f.Arrow(), strings.Join(values, ", "))
}
