package scalar

import (
	"fmt"
	"maps"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/ball"
	"github.com/laurent/laurent/cas/internal/arith/number"
)

// A placeholder is a symbol that stands for a number which only a ball is known to hold. No user can
// write its name, and it sorts after the names that they can.
const realPlaceholder, complexPlaceholder = "~r", "~z"

// Unknown starts the name of a symbol that stands for the remainder of a series, and ComplexUnknown of a complex one.
const Unknown, ComplexUnknown = "unknown#", "unknown#z"

// Placeholder returns the name of the placeholder with a serial number, which is a real or a complex symbol.
func Placeholder(serial int64, isReal bool) string {
	prefix := complexPlaceholder
	if isReal {
		prefix = realPlaceholder
	}
	return fmt.Sprintf("%s%012d", prefix, serial)
}

// IsPlaceholder reports whether a symbol is a placeholder.
func IsPlaceholder(name string) bool {
	return strings.HasPrefix(name, realPlaceholder) || strings.HasPrefix(name, complexPlaceholder)
}

// Enclose returns a ball around x for all values of its symbols in the given balls. Other symbols
// take the generic values of the numbered trial, which are positive in trial 0. No indexed root in x
// may depend on a symbol that is given. The ball is not finite if x may have a pole there.
func (a *Algebra) Enclose(x Scalar, values map[string]ball.Complex, trial, bits int) ball.Complex {
	s := a.at(trial, bits)
	maps.Copy(s.values, values)
	return s.tight(x)
}

// Key is equal for two scalars exactly when their forms are.
func (s Scalar) Key() string { return s.key() }

// Content returns the rational factor of x as it is written: 1 for cos(t), whose normal form has 1/2.
func (a *Algebra) Content(x Scalar) number.Rat { return a.signedContent(x) }

// Identity returns a key for a map that only equal scalars share. Those with one form share it too.
func (s Scalar) Identity() any {
	if _, _, small := s.q.Words(); small && s.v == nil {
		return s.q
	}
	return s.key()
}
