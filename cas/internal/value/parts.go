package value

import (
	"slices"

	"github.com/laurent/laurent/render"
)

// A result has the provisos of all its parts. Each proviso remembers which parts need it, and taking a part
// leaves the others behind. Whatever else is done with the whole gives a new value, to which that memory
// does not apply.

// A need says that of the parts of one record or list, only some need a proviso.
type need struct {
	whole any   // a *Record, or the *itemised of a list
	parts []any // names, or places from 0
}

// itemised is the Data of a Dressed list whose items have provisos of their own. Only its address matters.
type itemised struct{ _ byte }

func identityOf(v Value) any {
	for {
		d, ok := v.(*Dressed)
		if !ok {
			r, _ := v.(*Record)
			return r
		}
		if token, ok := d.Data.(*itemised); ok {
			return token
		}
		v = d.Value
	}
}

// A Share is the provisos of one part.
type Share struct {
	part     any
	provisos []Proviso
}

// ShareOf runs a function, and takes the provisos that it writes as those of a part.
func (e *Env) ShareOf(part any, write func()) Share {
	mark := e.Mark()
	write()
	return Share{part, e.Take(mark)}
}

// For returns the same provisos, as those of another part.
func (s Share) For(part any) Share { return Share{part, s.provisos} }

// Apportion assumes the provisos of the shares, as needed by those parts of a record and no others.
func (e *Env) Apportion(r *Record, shares ...Share) { e.apportion(r, shares) }

func (e *Env) apportion(whole any, shares []Share) {
	var all []Proviso
	places := map[identity]int{}
	for _, share := range shares {
		for _, p := range share.provisos {
			i, seen := places[p.identity()]
			if !seen {
				i, places[p.identity()] = len(all), len(all)
				all = append(all, p)
				all[i].needs = []*need{{whole: whole}}
			}
			needs := append(all[i].needs, p.needs...)
			needs[0].parts = append(needs[0].parts, share.part)
			all[i] = all[i].and(p)
			all[i].needs = needs
		}
	}
	slices.SortStableFunc(all, func(p, q Proviso) int { return e.Alg.CompareForms(p.Expr, q.Expr) })
	e.Assume(all...)
}

// Itemise returns a list whose i-th item needs only the provisos that write(i) writes, and assumes them all.
// It is shown by show or, if that is nil, as any list.
func (e *Env) Itemise(items List, show func() render.Node, write func(i int)) Value {
	shares := make([]Share, len(items))
	for i := range items {
		shares[i] = e.ShareOf(i, func() { write(i) })
	}
	if show == nil {
		if !slices.ContainsFunc(shares, func(s Share) bool { return s.provisos != nil }) {
			return items
		}
		show = func() render.Node { return e.Display(items) }
	}
	token := new(itemised)
	e.apportion(token, shares)
	return &Dressed{Value: items, Show: show, Data: token}
}

// Needed returns those of the provisos of a value that some of its parts need. With no part, they are the ones
// that its shape needs.
func Needed(ps []Proviso, whole Value, parts ...any) []Proviso {
	if !slices.ContainsFunc(ps, func(p Proviso) bool { return p.needs != nil }) {
		return ps
	}
	id := identityOf(whole)
	return slices.DeleteFunc(slices.Clone(ps), func(p Proviso) bool {
		return slices.ContainsFunc(p.needs, func(n *need) bool {
			return n.whole == id && !slices.ContainsFunc(parts, func(part any) bool {
				return slices.Contains(n.parts, part)
			})
		})
	})
}

// Itemwise gives a list the provisos by item of another, from whose items its own were computed one by one.
func (e *Env) Itemwise(result, from Value) Value {
	token, ok := identityOf(from).(*itemised)
	if !ok {
		return result
	}
	return &Dressed{Value: result, Show: func() render.Node { return e.Display(result) }, Data: token}
}

// Select keeps, of the provisos written since a mark, those that some parts of a value need.
func (e *Env) Select(mark Mark, whole Value, parts ...any) {
	if e.Mark() > mark {
		e.Assume(Needed(e.Take(mark), whole, parts...)...)
	}
}

// Binding returns provisos that every part needs, because a choice was made under them.
func Binding(ps []Proviso) []Proviso {
	ps = slices.DeleteFunc(slices.Clone(ps), Proviso.IsTruncation)
	for i := range ps {
		ps[i].needs = nil
	}
	return ps
}
