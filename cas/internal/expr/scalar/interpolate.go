package scalar

// DividedDifferences returns those of f at the first node, the first two, and so on: the coefficients of Newton's form
// of the polynomial that agrees with f there. Equal nodes must be neighbours, and bring in derivatives.
func (a *Algebra) DividedDifferences(f func(Scalar) Scalar, nodes []Scalar) []Scalar {
	const variable = "the node"
	table, taylor := mapScalars(nodes, f), []Scalar(nil)
	for order := 1; order < len(nodes); order++ {
		for i := len(nodes) - 1; i >= order; i-- {
			if gap := a.Sub(nodes[i], nodes[i-order]); !a.IsZero(gap) {
				table[i] = a.Div(a.Sub(table[i], table[i-1]), gap)
				continue
			}
			if taylor == nil {
				taylor = []Scalar{f(a.Symbol(variable))}
			}
			for k := len(taylor); k <= order; k++ {
				taylor = append(taylor, a.Div(a.Diff(taylor[k-1], variable), Int(k)))
			}
			table[i] = a.Subs(taylor[order], map[string]Scalar{variable: nodes[i]})
		}
	}
	return table
}
