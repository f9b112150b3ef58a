package results_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// These are answers that a bug in a solver could give, and that hold together: a check that compared the parts
// only with each other, or with the equation to the order shown, would accept them.
func TestVerifyRejectsPlausibleFaults(t *testing.T) {
	const levels = "r = eigen([[k, 0], [0, k]], k)"
	const waves = "r = outer_solutions(ode(eps^2*y'' == x*y, y, x), eps, order=1); s = r.solutions[1]"
	const bessel = "r = formal_solutions(ode(x^2*y'' + x*y' + (x^2 - 4)*y, y, x), order=1)"
	for _, fault := range []struct {
		code  string
		parts []string // in pairs: the code of a record and its part, and the value to put there
		want  string
	}{
		{"r = cases(rank([[1, a], [a, 4]]))[1]", []string{"r.nonzero", "[]"}, "the rank is lower within a case"},
		{"r = cases(rank([[1, a], [a, 4]]))[1]", []string{"r.nonzero", "[a - 2]"}, "where a + 2 == 0"},
		{"r = cases(rank([[a, b, c]]))[1]", []string{"r.nonzero", "[]"}, "the rank is lower within a case"},
		{"r = cases(kernel([[1, a], [a, 4]]))[1]", []string{"r.nonzero", "[]"}, "the kernel is larger within a case"},
		{"r = cases(linsolve([[1], [a]], [1, 2]))[1]", []string{"r.nonzero", "[]"}, "the system has a solution within"},
		{"r = cases(inverse([[1, a], [a, 4]]))[1]", []string{"r.nonzero", "[]"},
			"a denominator of the result vanishes"},
		{"r = cases(jordan([[1, a], [0, 1]]))[1]", []string{"r.nonzero", "[]"}, "are different within a case"},
		{"r = cases(jordan([[1, 1], [0, a]]))[1]", []string{"r.nonzero", "[]"}, "are different within a case"},
		{"r = cases(jordan([[0, 1], [a, 0]]))[1]", []string{"r.nonzero", "[]"}, "are different within a case"},
		{"r = cases(frobenius([[a, b], [c, d]]))[1]", []string{"r.nonzero", "[]"}, "are different within a case"},
		{"r = cases(smith([[x, a], [0, x]], x))[1]", []string{"r.nonzero", "[]"}, "the form is different within"},
		{"r = cases(smith([[x, a, b], [0, x, 0]], x))[1]", []string{"r.nonzero", "[]"}, "the form is different within"},
		{"r = cases(hermite([[x], [x - a]], x))[1]", []string{"r.nonzero", "[]"}, "the form is different within"},
		{"r = cases(rank([[1, a], [a, 4]]))", []string{"r[1].nonzero", "[]"}, "overlap"},
		{"r = cases(rank([[1, a], [a, 4]]))", []string{"r[2].zero", "[a - 2]"}, "in no case"},

		{"r = eigen([[1, k], [k, 1]], k)", []string{"r.vectors", "[r.vectors[1] + [0, 7*k^2], r.vectors[2]]"},
			"wrong term"},
		{levels, []string{"r.vectors", "[r.vectors[1], r.vectors[1]]"}, "repeats another"},
		{levels, []string{"r.vectors", "[r.vectors[1], []]", "r.missing", "[2]"}, "said to be missing"},
		{"r = eigen([[0, 1], [2, 0]])", []string{
			"r.values", "[r.values[1], r.values[1]]", "r.vectors", "[r.vectors[1], r.vectors[1]]",
		}, "eigenvalue 2 is"},
		{"r = eigen([[1, k], [k, 1]], k, digits=10)",
			[]string{"r.vectors", "[r.vectors[1] + [0, 7*k^2], r.vectors[2]]"},
			"wrong term"},
		{"r = eigen([[0, k], [k, 1]], k, levels=1, digits=10); s = eigen([[0, k], [k, 1]], k, levels=2, digits=10)",
			[]string{"r.values", "s.values", "r.vectors", "s.vectors"}, "level 1 should start"},
		{"r = puiseux(y^2 - 1 - x, y, x)", []string{"r", "[r[1], r[1]]"}, "fewer than 2 roots"},
		{"r = puiseux((y - 1)^2 - x^2 - x^3, y, x, order=2)", []string{"r", "[r[1], r[2] + x^2]"},
			"fewer than 1 roots"},
		{"r = turning_points(ode(eps^2*y'' == (x^2 - 2)*y, y, x), eps)", []string{"r", "[r[1]]"}, ""},
		{waves, []string{"s.formula", "2*s.formula"}, ""},
		{waves, []string{"s.logderivative", "s.logderivative + eps"}, ""},
		{bessel + "; s = r.solutions[2]", []string{"s.logs", "0"}, "degree 1 in the logarithm"},
		{bessel + "; s = r.solutions[1]", []string{"s.formula", "2*s.formula"}, ".formula"},
	} {
		// The call of len lends its workspace, and has the wholes and the new values as its argument.
		var items, names []string
		for pair := range slices.Chunk(fault.parts, 2) {
			whole, name, _ := strings.Cut(pair[0], ".")
			items, names = append(items, whole, pair[1]), append(names, name)
		}
		spoiled := false
		watch = func(form *command.Command, c *command.Call, _ value.Value) {
			if form.Name != "len" {
				return
			}
			spoiled = true
			arguments, _ := c.Arguments()
			given := arguments[0].(value.List)
			for i, name := range names {
				if r, ok := value.Bare(given[2*i]).(*value.Record); ok {
					r.Set(name, given[2*i+1])
				} else {
					given[2*i].(*value.Dressed).Value = given[2*i+1]
				}
			}
		}
		_, err := runCode("", fault.code+"\nverify(r)\nlen(["+strings.Join(items, ", ")+"])\nverify(r)")
		if err == nil || !spoiled || !strings.Contains(err.Error(), fault.want) {
			t.Errorf("%s, with %v\ngives %v, but should be rejected for: %s", fault.code, fault.parts, err, fault.want)
		}
	}
}
