package operator

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/laurent/laurent/cas/internal/arith/number"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
)

// A Kind says which relations the operators of a mode obey.
type Kind byte

// The kinds of mode. Fermions anticommute with each other. Any other two modes commute, unless both are Free.
const (
	Boson   Kind = 'b'
	Fermion Kind = 'f'
	Spin    Kind = 's' // its lowering operator is S⁻, and its number is Sz
	Rotor   Kind = 'r' // its number is any integer
	Free    Kind = 'x' // one Hermitian operator with no relations, and no number
)

// A Mode is one degree of freedom. Two are the same if all their fields are.
type Mode struct {
	Kind  Kind
	Name  string
	Index int // its place in a list of modes, from 1, or 0
	Twice int // twice the size of a spin
	// Symbol stands for its number operator inside a scalar. No user can write it, and it spells out the mode.
	Symbol string
}

const numberPrefix = "~n"

// NewMode returns a mode. The name is one that a variable could have.
func NewMode(kind Kind, name string, index, twice int) *Mode {
	return &Mode{kind, name, index, twice, fmt.Sprintf("%s%s#%012d#%c%d", numberPrefix, name, index, kind, twice)}
}

// IsNumber reports whether a symbol stands for a number operator.
func IsNumber(symbol string) bool { return strings.HasPrefix(symbol, numberPrefix) }

// ModeOf returns the mode whose number a symbol stands for.
func ModeOf(symbol string) *Mode {
	parts := strings.Split(symbol[len(numberPrefix):], "#")
	index, _ := strconv.Atoi(parts[1])
	twice, _ := strconv.Atoi(parts[2][1:])
	return &Mode{Kind(parts[2][0]), parts[0], index, twice, symbol}
}

// Numbers returns the sorted symbols of the number operators that a scalar depends on.
func Numbers(a *scalar.Algebra, f scalar.Scalar) []string {
	return slices.DeleteFunc(a.Symbols(f), func(name string) bool { return !IsNumber(name) })
}

func compareModes(m, n *Mode) int {
	if m == n {
		return 0
	}
	return strings.Compare(m.Symbol, n.Symbol)
}

// Is reports whether m and n are one mode.
func (m *Mode) Is(n *Mode) bool { return m.Symbol == n.Symbol }

func sortedModes(modes []*Mode) []*Mode {
	slices.SortFunc(modes, compareModes)
	return slices.CompactFunc(modes, (*Mode).Is)
}

// States returns how many the mode has, or 0 if there is no end to them.
func (m *Mode) States() int {
	switch m.Kind {
	case Fermion:
		return 2
	case Spin:
		return m.Twice + 1
	}
	return 0
}

func (m *Mode) isFinite() bool { return m.Kind == Fermion || m.Kind == Spin }

// Occupation returns the value of the number operator, so many levels above the lowest state. A rotor counts from 0.
func (m *Mode) Occupation(level int) number.Rat { return number.Frac(2*level-m.Twice, 2) }

// Has reports whether a level is a state of the mode.
func (m *Mode) Has(level int) bool {
	return m.Kind == Rotor || level >= 0 && (!m.isFinite() || level < m.States())
}

// rung is the value of a a† at a level: the square of the matrix element that leads up from there. It is a
// polynomial, and vanishes where a step would leave the states or enter them.
func (m *Mode) rung(level int) number.Rat {
	switch m.Kind {
	case Rotor:
		return number.Int(1)
	case Boson:
		return number.Int(level + 1)
	}
	return number.Int(level + 1).Mul(number.Int(m.States() - 1 - level))
}

// rungs is the product of so many of those, from a level upwards.
func (m *Mode) rungs(level, count int) number.Rat {
	if count < 8 {
		product := number.Int(1)
		for i := range count {
			product = product.Mul(m.rung(level + i))
		}
		return product
	}
	return m.rungs(level, count/2).Mul(m.rungs(level+count/2, count-count/2))
}

// rungsFrom is rungs from an occupation that may be a symbol.
func (r Ring) rungsFrom(m *Mode, occupation scalar.Scalar, count int) scalar.Scalar {
	if m.Kind == Rotor {
		return scalar.Int(1)
	}
	r.allowPower(count)
	level := r.A.Sub(occupation, scalar.FromRat(m.Occupation(0)))
	var factors []scalar.Scalar
	for i := range count {
		factors = append(factors, r.A.Add(level, scalar.Int(i+1)))
		if m.isFinite() {
			factors = append(factors, r.A.Sub(scalar.Int(m.States()-1-i), level))
		}
	}
	return r.A.Product(factors...)
}
