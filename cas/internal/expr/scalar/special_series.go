package scalar

import "github.com/laurent/laurent/cas/internal/work"

func specialSeries(a *Algebra, f *Function, s Series) Series {
	if s.HasPole() {
		work.Fail("%s has no series where its argument is infinite", f.Name)
	}
	at := s.Constant()
	return s.Plus(a.Neg(at)).Substitute(func(count int) []Scalar { return a.Taylor(f, at, count) })
}
