package render

import "testing"

func TestRepeatedRootsAreNamedOnce(t *testing.T) {
	x := Symbol("x")
	r := func(i int) Node { return Root(Sum(Power(x, Int(5)), Neg(x), Int(-1)), x, i, nil) }
	for _, c := range []struct {
		node Node
		want string
	}{
		{r(1), `\mathrm{root}_{1}\left(x^{5} - x - 1, x\right)`},
		{Sum(r(2), Power(r(2), Int(2))),
			`\begin{aligned}&\rho_{2} + \rho_{2}^{2} \\ &\text{where } \rho_{2} \text{ is root } 2 \text{ of } x^{5} - x - 1 \text{ in } x\end{aligned}`},
		{Sum(r(1), Product(Symbol("rho"), r(2))),
			`\begin{aligned}&\sigma_{1} + \rho \sigma_{2} \\ &\text{where } \sigma_{j} \text{ is root } j \text{ of } x^{5} - x - 1 \text{ in } x\end{aligned}`},
	} {
		if got := LaTeX(c.node); got != c.want {
			t.Errorf("%s is typeset as\n%s, want\n%s", Plain(c.node), got, c.want)
		}
	}
}
