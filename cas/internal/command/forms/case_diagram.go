package forms

import (
	"fmt"
	"strings"

	"github.com/laurent/laurent/cas/internal/analysis/phases"
	"github.com/laurent/laurent/cas/internal/expr/scalar"
	"github.com/laurent/laurent/cas/internal/solver/parametric"
	"github.com/laurent/laurent/cas/internal/solver/variety"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/internal/figure"
	"github.com/laurent/laurent/render"
)

// legendUpTo is the length of text up to which a legend repeats the answer of a case beside its number.
const legendUpTo = 32

// diagram returns what draws the phase diagram, or nil unless there are one or two parameters, all real.
func (s *splitting) diagram(strata []*parametric.Stratum) func(*figure.Figure) *value.Figure {
	names := s.space.Parameters()
	if len(names) == 0 || len(names) > 2 || len(s.restriction.reals) < len(names) {
		return nil
	}
	return func(f *figure.Figure) *value.Figure {
		domain := s.domain()
		d := phases.Diagram{Meter: s.c.Meter(), Space: s.space,
			Excluded: variety.Set{s.space.Whole()}.Where(domain.Zero, nil).Cut(domain.Nonzero...)}
		count := 0
		for _, row := range tableRows(strata) {
			d.Phases, count = append(d.Phases, s.phase(row)), count+len(row.Cases)
		}
		labels := [2]figure.Label{value.LabelOf(render.Symbol(names[0])), figure.Text("case")}
		if len(names) == 2 {
			labels[1] = value.LabelOf(render.Symbol(names[1]))
		}
		for i, axis := range []*figure.Axis{&f.X, &f.Y} {
			if !axis.Label.IsGiven() {
				axis.Label = labels[i]
			}
		}
		d.Draw(f)
		subject := fmt.Sprint(count, " cases")
		if count == 1 {
			subject = "1 case"
		}
		return s.c.NewFigure(fmt.Sprintf("phase diagram of %s in %s", subject, strings.Join(names, " and ")), f)
	}
}

// phase labels a row by its answer if that is short, or else by its conditions if those are.
func (s *splitting) phase(row tableRow) phases.Phase {
	heading, answer := s.summary(row.Cases[0].Result)
	label := figure.Text("case " + row.numbers())
	if text := render.Plain(answer); len(text) <= legendUpTo && !strings.Contains(text, "[[") {
		label = figure.Join(figure.Text(row.numbers()+":  "+heading+" "), value.LabelOf(answer))
	} else if when := s.when(row.Stratum); len(render.Plain(when)) <= legendUpTo {
		label = figure.Join(figure.Text(row.numbers()+":  "), value.LabelOf(when))
	}
	if s.general != nil && formulaOf(row.Cases[0]).whole != nil {
		return phases.Phase{Label: label, Number: row.first, Family: s.members(row)}
	}
	return phases.Phase{Label: label, Number: row.first, Set: row.Closure}
}

// membersDrawn is how many whole numbers of a family are drawn on each side of those that are cases of their own.
const membersDrawn = 24

// members returns the first sets of an infinite family.
func (s *splitting) members(row tableRow) (members variety.Set) {
	w := formulaOf(row.Cases[0]).whole
	for i := 1; i <= membersDrawn; i++ {
		for _, n := range []int{w.low - i, w.high + i} {
			zeros := s.general.space.Zeros(s.general.space.Algebra().Sub(w.expr, scalar.Int(n)))
			members = variety.Union(members, row.Closure.Cut(zeros...).Off(row.Nonzero))
		}
	}
	return members
}
