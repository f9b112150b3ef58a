package expand

// A Radius gives that of convergence, in the local variable, if it is known or quick to find. It may be infinite.
type Radius func() (radius float64, known bool)

// WithRadius returns s as the start of a series with that radius. Nothing that is computed from it keeps that.
func (s *Series) WithRadius(r Radius) *Series {
	u := *s
	u.radius = r
	return &u
}

// Radius returns what WithRadius was given, or nil.
func (s *Series) Radius() Radius { return s.radius }
