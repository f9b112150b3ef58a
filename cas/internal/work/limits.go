package work

// Limits bound what one computation may ask for. Go cannot recover from running out of stack or
// memory, so sizes are checked before the work starts.
type Limits struct {
	Nesting   int64 // depth of brackets in a cell
	Recursion int64 // depth of calls of user functions
	Bits      int64 // size of one integer
	Degree    int64 // degree of a polynomial in one variable
	Entries   int64 // entries of one list or matrix
	Order     int64 // terms of a series that may be asked for
	Terms     int64 // extra terms that a solver may expand to reach a decision
	Memory    int64 // bytes of heap
	File      int64 // bytes of a file that is read
	Cases     int64 // cases of one split
}

// LeastMemory is the lowest limit on memory. It leaves room for the call that raises it again.
const LeastMemory = 1 << 24

// DefaultLimits are above real use.
func DefaultLimits() Limits {
	return Limits{
		Nesting:   1000,
		Recursion: 5000,
		Bits:      1 << 24,
		Degree:    1_000_000,
		Entries:   10_000_000,
		Order:     100_000,
		Terms:     256,
		Cases:     1000,
		Memory:    4 << 30,
		File:      64 << 20,
	}
}

// Limits returns the limits in force.
func (m *Meter) Limits() Limits {
	if m == nil {
		return DefaultLimits()
	}
	return m.limits
}

// SetLimits replaces the limits. No computation may be running on another goroutine.
func (m *Meter) SetLimits(limits Limits) { m.limits = limits }

// Within fails unless size is at most limit. The name is the limit's field in lower case, and what
// describes the size. Sizes are floats so that an estimate cannot overflow.
func Within(size float64, limit int64, name, what string) {
	if !(size <= float64(limit)) {
		FailAs(ErrLimit, "%s would be %.6g, and the limit is %d. Raise it with limits(%s=...)", what, size, limit, name)
	}
}

// Reserve fails if an allocation of this many bytes would pass the memory limit.
func (m *Meter) Reserve(bytes float64) {
	Within(bytes, m.Limits().Memory, "memory", "the memory needed, in bytes,")
}
