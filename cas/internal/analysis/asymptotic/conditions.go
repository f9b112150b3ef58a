package asymptotic

import (
	"github.com/laurent/laurent/cas/internal/expr/expand"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/work"
)

// A Verdict says whether a condition holds beside a point.
type Verdict int

// The verdicts, from the best.
const (
	Holds Verdict = iota
	// Depends is for one that holds if it holds of the leading coefficient, which has parameters.
	Depends
	Unknown
	Fails
)

// Beside judges that f is positive, or else a tacit assumption about it, on the side of a point.
// With Depends it also returns the expression that is left to be judged.
func Beside(a *scalar.Algebra, kind scalar.Tacit, f scalar.Scalar, x string, at expand.Point) (Verdict, scalar.Scalar) {
	verdict, left := Unknown, scalar.Scalar{}
	err := work.Catch(func() { verdict, left = judge(a.Ordinary().Aside(), kind, f, x, at) })
	if err != nil && !work.IsRefusal(err) { // f may have no series
		work.Throw(err)
	}
	return verdict, left
}

func judge(a *scalar.Algebra, kind scalar.Tacit, f scalar.Scalar, x string, at expand.Point) (Verdict, scalar.Scalar) {
	switch {
	case kind == scalar.Whole && at.Infinite: // the limit of a sequence
		return Holds, f
	case kind == scalar.Whole:
		return Fails, f
	case kind == scalar.NotWhole || kind == scalar.Spared:
		return Unknown, f
	}
	term, nonzero := expand.Leading(a, f, x, at)
	if !nonzero {
		return Unknown, scalar.Scalar{}
	}
	lead := term.Coeff
	if kind == scalar.Real || kind == scalar.SelfConjugate {
		switch {
		case !expand.IsRealBeside(a, f, x, at):
			return Fails, lead
		case !a.IsConstant(at.Value):
			return Depends, at.Value
		}
		return Holds, lead
	}
	switch {
	case a.Depends(lead, x): // through a logarithm
		return Unknown, lead
	case !a.IsConstant(lead) && (kind == scalar.OffCut || a.MayBeReal(lead)) && !a.IsNeverPositive(lead):
		return Depends, lead
	case !a.IsConstant(lead) || a.IsOnCut(lead):
		return Fails, lead
	case kind == scalar.OffCut:
		return Holds, lead
	case !a.IsReal(lead):
		return Fails, lead
	case !expand.IsRealBeside(a, f, x, at) || len(a.TakeAssumptions()) > 0:
		return Unknown, lead
	}
	return Holds, lead
}
