package reread

import "testing"

func TestCompare(t *testing.T) {
	const table = "case   when     rank\n1      a != 2   2\n2      a = 2    1"
	for _, c := range []struct {
		stored, now string
		want        Verdict
	}{
		{"(n^2 + 2*n + 1)/D^3", "(n + 1)^2/D^3", Equal},
		{"(n^2 + 2*n + 1)/D^3", "(n - 1)^2/D^3", Different},
		{"3927/625", "6.2832", Equal},
		{"[[1/(a - b), 0], [0, 2/(a - b)]]  # for a - b != 0",
			"[[-1, 0], [0, -2]]/D  # for D != 0\nwhere D = b - a", Equal},
		{"x + (a + b)^2", "x + B\nwhere A = a + b\nwhere B = A^2", Equal},
		{"x + (a + b)^2", "x + B\nwhere A = a - b\nwhere B = A^2", Different},
		{"1250/3927", "0.31831  # rounded", Unknown},
		{"1250/3928", "0.31831  # rounded", Different},
		{"[1, 2]", "[1, 2, 3]", Different},
		{"1 + (a + b)*x + O(x^2)", "1 + a*x + b*x + O(x^2)", Equal},
		{"1 + x + O(x^2)", "1 + x + O(x^3)", Different},
		{"exp(1/x)*x^nu*(1 + (a + b)*x + O(x^2))", "x^nu*exp(1/x)*(1 + a*x + b*x + O(x^2))", Equal},
		{"exp(1/x)*x^nu*(1 + a*x + O(x^2))", "exp(1/x)*x^nu*(1 + b*x + O(x^2))", Different},
		{"exp(1/x)*x^nu*(1 + O(x^2))", "exp(1/x)*x^nu*(1 + O(x^3))", Different},
		{"P*conj(P)", "P^2", Different},
		{"1/a  # for a != 0, b != 0", "1/a  # for a != 0", OtherProvisos},
		{"values: [2*(a + b)]\nalso: .vectors", "values: [2*a + 2*b]\nalso: .vectors, .radii", Equal},
		{"values: [2*(a + b)]\nalso: .vectors", "values: [2*a + b]\nalso: .vectors", Different},
		{"[{value: 2*(a + b), size: 1},\n {value: 0, size: 2}]",
			"[{value: 2*a + 2*b, size: 1},\n {value: 0, size: 2}]", Equal},
		{table, "case   rank   when\n1      2      p != 0\n2      1      p = 0\nwhere p = 2*a - 4", Equal},
		{table, "case   rank   when\n1      2      p != 0\n2      1      p = 0\nwhere p = a - 4", Different},
		{table, "case   when     rank\n1      always   2", Different},
		{table, "case   rank    when\n1      1       a\n         + 1     != 2\n2      1       a = 2", Equal},
		{table, "case   rank    when\n1      1       a\n         + 2     != 2\n2      1       a = 2", Different},
		{"J1(2*(a + b)) 3 times, J2(0)", "J1(2*a + 2*b) 3 times, J2(0)", Equal},
		{"J1(a) 3 times", "J2(a) 3 times", Different},
		{"gap is a + b [1, 2]\nand 5", "gap is b + a [1, 2]\nand 5", Equal},
		{"gap is a + b [1, 2]\nand 5", "gap is a + b [1, 2]\nand 6", Different},
		{"x + <<20 terms>> + 1", "y + <<20 terms>> + 1", Unknown},
		{`\frac{1}{\mathit{Eg}}`, `\frac{1}{E_{g}}`, Unknown},
		{`save("a.lau")`, "1", Unknown},
	} {
		if got := new(Reader).Compare(t.Context(), c.stored, c.now); got != c.want {
			t.Errorf("%s\nand\n%s\ngave the verdict %d, want %d", c.stored, c.now, got, c.want)
		}
	}
}

func TestOperatorsAreNotTakenToCommute(t *testing.T) {
	var r Reader
	r.Note(`kx = noncommuting("kx"); ky = noncommuting("ky")`)
	if got := r.Compare(t.Context(), "kx*ky", "ky*kx"); got != Unknown {
		t.Errorf("got the verdict %d", got)
	}
}
