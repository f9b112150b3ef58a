package command

import (
	"slices"

	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/multi"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/value"
)

// A kind is a set of values that a parameter accepts.
type kind struct {
	phrase  string // completes "x must be ..."
	accepts func(v value.Value) bool
	passing Passing
}

// kinds has the kinds that a Usage may name. Beside each is the method of Call that unpacks it.
var kinds = map[string]kind{
	"scalar":     {phrase: "a scalar", accepts: Is[scalar.Scalar]},                                  // Scalar
	"relation":   {"a scalar or an equation lhs == rhs", Is[scalar.Scalar], ByDifference},           // Scalar
	"relations":  {"a list of equations lhs == rhs", unpacks(value.AsVector), ByDifference},         // Vector
	"rational":   {phrase: "a rational number", accepts: unpacks(value.AsRat)},                      // Rat
	"order":      {phrase: "a rational number", accepts: unpacks(value.AsRat)},                      // Order, IntOrder
	"integer":    {phrase: "an integer", accepts: isInteger},                                        // Int
	"natural":    {phrase: "an integer that is not negative", accepts: isNatural},                   // Int
	"symbol":     {phrase: "a symbol", accepts: isSymbol},                                           // Symbol
	"parameter":  {phrase: "a symbol", accepts: isSymbol},                                           // Symbol; errors call it the small parameter
	"symbols":    {phrase: "a symbol or a list of symbols", accepts: isSymbols},                     // Symbols
	"point":      {phrase: "an exact number, a symbol, inf or -inf", accepts: isPoint},              // Point
	"monomial":   {phrase: "a product of powers", accepts: isMonomial},                              // Scalar
	"several":    {phrase: "a series in several variables", accepts: Is[*multi.Series]},             // Env.AsMulti
	"series":     {phrase: "a series", accepts: Is[*expand.Series]},                                 // Series
	"prefactor":  {phrase: "a series with a prefactor", accepts: Is[*expand.Sum]},                   // Value
	"entry":      {phrase: "a scalar or a series", accepts: value.IsEntry},                          // Env.Entry; of any kind
	"infinity":   {phrase: "inf", accepts: Is[value.Inf]},                                           // Value
	"anyscalar":  {phrase: "a scalar", accepts: value.IsScalar},                                     // AnyScalar; may be approximate
	"anypoint":   {phrase: "a number, a symbol, inf or -inf", accepts: isAnyPoint},                  // Value; may be approximate
	"list":       {phrase: "a list", accepts: value.IsList},                                         // List
	"vector":     {phrase: "a list of scalars", accepts: unpacks(value.AsVector)},                   // Vector
	"matrix":     {phrase: "a matrix of scalars", accepts: IsMatrix},                                // Matrix
	"square":     {phrase: "a square matrix of scalars", accepts: IsSquare},                         // Matrix
	"table":      {phrase: "a matrix", accepts: IsTable},                                            // List; its entries may be series
	"row":        {phrase: "a list of scalars", accepts: isRow},                                     // List; they may be approximate
	"operators":  {phrase: "an operator or a matrix of them", accepts: isOperators},                 // Value
	"conditions": {phrase: "a list of scalars", accepts: unpacks(value.AsConditions)},               // Expressions
	"entries":    {phrase: "a list of operators or series", accepts: isEntries},                     // List
	"string":     {phrase: "a string in quotes", accepts: Is[string]},                               // Text
	"bool":       {phrase: "true or false", accepts: Is[bool]},                                      // Bool
	"function":   {phrase: "a function, such as (i, j) -> i + j", accepts: isFunction},              // Function
	"record":     {phrase: "a record", accepts: Is[*value.Record]},                                  // Record
	"equation":   {phrase: "an equation from ode(...)", accepts: isRecordOf("equation")},            // Record
	"symbolic":   {"an expression", func(value.Value) bool { return true }, BySymbols},              // Value
	"facts":      {"comparisons, written in place, such as a > 0", Is[[]scalar.Fact], ByComparison}, // Rest
	"initial":    {"written in place, as in [y(0) == 1]", isConditions, ByConditions},               // InitialConditions
	"timed":      {"an expression, written in place", Is[Timing], ByTiming},                         // Rest
	"name":       {"a name", Is[string], ByName},                                                    // Text
	"sides":      {"a relation old == new between scalars or series", isEntries, BySides},           // Rest
	"call":       {"a call of a command, written in place, such as rank(A)", Is[*Call], ByCall},     // Inner

	"matched": {phrase: "a result of asymptotic_solution", accepts: isRecordOf("asymptotic_solution")}, // Record
}

// Is reports whether v, without its display, has the type T.
func Is[T any](v value.Value) bool {
	_, ok := value.Bare(v).(T)
	return ok
}

func unpacks[T any](as func(value.Value) (T, bool)) func(value.Value) bool {
	return func(v value.Value) bool {
		_, ok := as(v)
		return ok
	}
}

func isRecordOf(name string) func(value.Value) bool {
	return func(v value.Value) bool {
		r, ok := value.Bare(v).(*value.Record)
		return ok && r.Kind == name
	}
}

func isInteger(v value.Value) bool {
	q, ok := value.AsRat(v)
	return ok && q.IsInt()
}

func isNatural(v value.Value) bool {
	q, ok := value.AsRat(v)
	return ok && q.IsInt() && q.Sign() >= 0
}

func isSymbol(v value.Value) bool {
	_, ok := value.AsSymbol(v)
	return ok
}

func isSymbols(v value.Value) bool {
	list, _ := value.Contents(v)
	for _, item := range list {
		if !isSymbol(item) {
			return false
		}
	}
	return len(list) > 0 || isSymbol(v)
}

// isMonomial only tells a product from a number. The command reads it.
func isMonomial(v value.Value) bool {
	x, ok := value.AsScalar(v)
	return ok && len(x.Variables()) > 0
}

func isPoint(v value.Value) bool {
	return Is[value.Inf](v) || Is[scalar.Scalar](v)
}

func isAnyPoint(v value.Value) bool { return isPoint(v) || value.IsScalar(v) }

// IsSquare reports whether v is a square matrix of scalars.
func IsSquare(v value.Value) bool {
	rows, cols, _ := value.Shape(v)
	return rows == cols && IsMatrix(v)
}

// IsMatrix reports whether v is a matrix of scalars.
func IsMatrix(v value.Value) (ok bool) {
	if _, ok = value.AsSparse(v); ok {
		entries, _ := value.Contents(v)
		_, ok = value.AsVector(entries)
	} else if IsTable(v) {
		rows, _ := value.AsList(v)
		ok = !slices.ContainsFunc(rows, func(row value.Value) bool {
			entries, _ := value.AsList(row)
			return slices.ContainsFunc(entries, func(entry value.Value) bool { return !Is[scalar.Scalar](entry) })
		})
	}
	return ok
}

// IsTable reports whether v is a matrix, whose entries may be of any kind.
func IsTable(v value.Value) bool {
	_, _, ok := value.Shape(v)
	return ok
}

func isOperators(v value.Value) bool { return value.HasOperator(v) && (value.IsEntry(v) || IsTable(v)) }

func isEntries(v value.Value) bool { return Is[value.List](v) && IsTable(value.List{v}) }

func isRow(v value.Value) bool {
	list, ok := As[value.List](v)
	return ok && !slices.ContainsFunc(list, func(item value.Value) bool { return !value.IsScalar(item) })
}

func isFunction(v value.Value) bool {
	name, _ := value.AsSymbol(v)
	return Is[*value.Function](v) || Lookup(name) != nil
}
