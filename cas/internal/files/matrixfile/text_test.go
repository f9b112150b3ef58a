package matrixfile

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/work"
)

// show writes a matrix with | between entries and // between rows, and a ! for each note. It gives an error's text.
func show(m *work.Meter, data string, options Options) (text string, err error) {
	err = work.Catch(func() {
		a := Read(m, "file", []byte(data), options)
		cells := make([]string, a.Rows*a.Cols)
		for e := range a.Entries {
			cell := &cells[e.Row*a.Cols:][:a.Cols][e.Col]
			*cell = strings.TrimPrefix(*cell+"+"+showEntry(e), "+")
		}
		for i := range cells {
			if cells[i] == "" {
				cells[i] = "0"
			}
			if i%a.Cols > 0 {
				cells[i] = "|" + cells[i]
			} else if i > 0 {
				cells[i] = "//" + cells[i]
			}
		}
		text = strings.Join(cells, "") + strings.Repeat("!", len(a.Notes))
	})
	return text, err
}

func showEntry(e Entry) string {
	real := func(n notation.Number) string {
		if digits, _ := new(big.Int).SetString("0"+strings.TrimPrefix(n.Digits, "-"), 10); digits == nil {
			panic("not a number: " + n.Digits)
		}
		if n.Binary || n.Exponent > 20 {
			return n.String()
		}
		return Decimal(n)
	}
	switch {
	case e.Formula != "":
		return e.Formula
	case e.Im.IsZero():
		return real(e.Re)
	}
	return "(" + real(e.Re) + "," + real(e.Im) + ")"
}

// A sample is a file, and the matrix that it holds or else "error: " and a part of the error.
type sample struct{ data, want, name string }

func check(t *testing.T, samples []sample) {
	t.Helper()
	for _, s := range samples {
		got, err := show(nil, s.data, Options{Name: s.name})
		if part, fails := strings.CutPrefix(s.want, "error: "); fails && err != nil &&
			strings.Contains(err.Error(), part) {
			continue
		}
		if got != s.want {
			t.Errorf("%.300q, name=%q:\ngot %s, %v\nwant %s", s.data, s.name, got, err, s.want)
		}
	}
}

func smallMeter() *work.Meter {
	limits := work.DefaultLimits()
	limits.Entries, limits.File = 10_000, 1<<20
	return work.NewMeter(limits)
}

// fuzz checks that any bytes give a matrix with its entries inside it, or an error that names the file.
func fuzz(f *testing.F, samples []sample) {
	for _, s := range samples {
		f.Add([]byte(s.data), s.name, false)
	}
	f.Fuzz(func(t *testing.T, data []byte, name string, exact bool) {
		text, err := show(smallMeter(), string(data), Options{Name: name, Exact: exact})
		if err == nil && text == "" || err != nil && !strings.Contains(err.Error(), "file") {
			t.Errorf("got %q, %v", text, err)
		}
	})
}

func marketFile(banner string, lines ...string) string {
	return "%%MatrixMarket matrix " + banner + "\n% a comment\n" + strings.Join(lines, "\n") + "\n"
}

var marketSamples = []sample{
	{data: marketFile("array real general", "2 3", "1", "2", "3", "4.5D0", "1/3", "0.1000-100"),
		want: "1|3|1/3//2|4.5|1e-101"},
	{data: marketFile("array integer symmetric", "2 2", "1", "2", "3"), want: "1|2//2|3"},
	{data: marketFile("array real skew-symmetric", "3 3", "1", "2", "3"), want: "0|-1|-2//1|0|-3//2|3|0"},
	{data: marketFile("array complex hermitian", "2 2", "1 0", "2 3", "4 0"), want: "1|(2,-3)//(2,3)|4"},
	{data: marketFile("COORDINATE Pattern Symmetric", "2 2 1", "2 1"), want: "0|1//1|0"},
	{data: marketFile("coordinate complex skew-symmetric", "2 2 1", "1 2 1 2"), want: "0|(1,2)//(-1,-2)|0"},
	{data: marketFile("coordinate real general", "1 2 0"), want: "0|0"},
	{data: marketFile("coordinate real general", "1 1 2", "1 1 2", "1 1 3"), want: "2+3!"},
	{data: marketFile("array Maple[symbolic] general", "1 2", "1/x + Pi", "2"), want: "1/x + pi|2"},
	{data: marketFile("coordinate symbolic hermitian", "2 2 1", "2 1 a+I"), want: "0|conj(a+I)//a+I|0"},
	{data: "3 3 4\n1 1 5\n2 2 5\n3 3 5\n1 2 5", want: "3|3|4//1|1|5//2|2|5//3|3|5//1|2|5!"},
	{data: marketFile("coordinate real general", "2 2 2", "1 1 2"), want: "error: should have 2 entries, and has 1"},
	{data: marketFile("coordinate real general", "2 2 1", "1 1 2", "2 2 2"), want: "error: line 5: this comes after"},
	{data: marketFile("coordinate real general", "2 2 1", "3 1 2"), want: "error: row 3, column 1 is out of range"},
	{data: marketFile("coordinate real general", "2 2 1", "0 1 2"), want: "error: Indices start at 1"},
	{data: marketFile("coordinate real general", "2 2 1", "1 1 nan"), want: "error: not a finite number"},
	{data: marketFile("coordinate real general", "2 2 1", "1 1 1 2"), want: "error: this has 2"},
	{data: marketFile("coordinate real symmetric", "2 2 2", "1 2 1", "2 1 1"), want: "error: both triangles"},
	{data: marketFile("array complex hermitian", "1 1", "1 2"), want: "error: on its diagonal"},
	{data: marketFile("array real symmetric", "1 2", "1"), want: "error: must be square"},
	{data: marketFile("coordinate real general", "4000000000 4000000000 0"), want: "error: limits(entries="},
	{data: marketFile("array real upper", "1 1", "1"), want: "error: banner is not known"},
	{data: marketFile("array real general", "1 1", "1"), name: "A", want: "error: Leave out name="},
}

func octave(name, kind, rest string) string {
	return "# name: " + name + "\n# type: " + kind + "\n" + rest + "\n\n"
}

var (
	octavePair = octave("A", "matrix", "# rows: 1\n# columns: 2\n 1 0.10000000000000001") +
		octave("b", "complex scalar", "(1,-2)")
	octaveSamples = []sample{
		{data: octavePair, name: "A", want: "1|0.1"},
		{data: octavePair, name: "b", want: "(1,-2)"},
		{data: octavePair, want: `error: several variables: "A", "b"`},
		{data: octavePair, name: "c", want: `error: no variable "c"`},
		{data: octave("A", "global complex matrix", "# rows: 2\n# columns: 1\n (1,2)\n (3,0)"), want: "(1,2)//3"},
		{data: octave("A", "sparse complex matrix", "# nnz: 1\n# rows: 2\n# columns: 2\n2 1 (1,2)"),
			want: "0|0//(1,2)|0"},
		{data: octave("A", "diagonal matrix", "# rows: 2\n# columns: 3\n5\n6"), want: "5|0|0//0|6|0"},
		{data: octave("A", "int32 matrix", "# ndims: 2\n 2 2\n 1\n 2\n 3\n 4"), want: "1|3//2|4"},
		{data: octave("A", "float matrix", "# rows: 1\n# columns: 1\n 0.100000001"), want: "0.1"},
		{data: octave("A", "permutation matrix", "# size: 3\n# orient: c\n2\n3\n1"), want: "0|0|1//1|0|0//0|1|0"},
		{data: octave("s", "string", "# elements: 1\n# length: 2\nhi") + octave("x", "scalar", "3"), want: "3"},
		{data: octave("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 2") + octavePair +
			octave("A", "scalar", "7"), name: "s.A", want: "1|0.1"},
		{data: octave("c", "cell", "# rows: 1\n# columns: 2") + octavePair + octave("z", "scalar", "7"), want: "7"},
		{data: "# name: run 3\n# type: measured\n1,2", want: "1|2"},
		{data: octave("A", "matrix", "# rows: 2\n# columns: 1\n 1"), want: "error: truncated"},
		{data: octave("A", "matrix", "# rows: 1\n# columns: 1\n Inf"), want: "error: not a value"},
		{data: octave("A", "matrix", "# ndims: 3\n 1 1 2\n 1\n 2"), want: "error: 3 dimensions"},
		{data: octave("A", "sparse matrix", "# nnz: 1\n# rows: 2\n# columns: 2\n2 3 1"), want: "error: out of range"},
	}
)

var tableSamples = []sample{
	{data: " 0.10000000-100 0.20000000+101-0.30000000-102\n", want: "1e-101|2e100|-3e-103"},
	{data: " 1.00000-2.00000\n-3.00000 4.00000", want: "1|-2//-3|4"},
	{data: " 0.1D+01-0.2D+01\n 0.3D+01 0.4D+01", want: "1|-2//3|4"},
	{data: "1.5-0.5 2\n3 4", want: "1.5-0.5|2//3|4"},
	{data: "1.5-0.5 a\n1.5-0.5 b", want: "1.5-0.5|a//1.5-0.5|b"},
	{data: " 1.50-0.50\n 2.50-0.50", want: "1.5|-0.5//2.5|-0.5"},
	{data: "[Data]\n1,v[1]", want: "1|v[1]"},
	{data: "1.00000-2.00000,1", want: "1.00000-2.00000|1"},
	{data: " (1.0D0,2.)( 3.0, -4.0E-1)\n (1,0) (0,1)", want: "(1,2)|(3,-0.4)//1|(0,1)"},
	{data: "1.0 + 2.0im\t3.0 - 1.0e-3im", want: "(1,2)|(3,-0.001)"},
	{data: "1.000000000000000056e-01 3.14159265358979323846 1152921504606846976",
		want: "0.1|3.14159265358979323846|1152921504606846976"},
	{data: "0.10000000000000001*k,0.100000000000000010000", want: "1e-1*k|0.1"},
	{data: "{{PolyGamma[x], PolyGamma[1, x]}, {BesselJ[0, x], Hypergeometric2F1[a, b, c, x]}}",
		want: "digamma(x)|polygamma(1,x)//bessel_j(0,x)|hypergeometric([a,b],[c],x)"},
	{data: "{{HypergeometricPFQ[{a, b}, {}, x], V[x] Derivative[1, 0][V][x, y]}}",
		want: "hypergeometric([a,b],[],x)|V(x)*derivative(V,1, 0)(x,y)"},
	{data: "Matrix([[hyper((a, b), (c,), (x)), besselk(0, x)]])", want: "hypergeometric([a, b], [c,], (x))|bessel_k(0, x)"},
	{data: "Sqrt[2],ArcTan[x]\n1,\\[CapitalDelta] k", want: "sqrt(2)|atan(x)//1|Delta*k"},
	{data: "[eV],[meV]\n1,2\n3,4", want: "1|2//3|4"},
	{data: "units = [meV]\n1 2\n3 4", want: "1|2//3|4"},
	{data: "1.0 *****\n2.0 3.0", want: "error: wider format"},
	{data: "1 ... 2\n3 ... 4", want: "error: left out"},
	{data: "comment\n1\n1\n1\n0 0 0 1 1 1.0 0.0", want: "error: read_wannier"},
}

var displaySamples = []sample{
	{data: ">> A\n\nA =\n\n   1.0e+03 *\n\n    1.5000    0.0020\n         0   -4.0000\n", want: "1500|2//0|-4000"},
	{data: "A =\n  Columns 1 through 2\n 1 2\n 4 5\n  Column 3\n 3\n 6\n", want: "1|2|3//4|5|6"},
	{data: " Columns 1 and 2:\n 1 + 2i  3 - 0i\n Columns 3 and 4:\n -5 - 1i  -6 + 0i", want: "(1,2)|3|(-5,-1)|-6"},
	{data: "   1.0e-03 *\n   1.0000 + 2.0000i", want: "(0.001,0.002)"},
	{data: ">> A\nA =\n 1 2\n 3 4\n>>", want: "1|2//3|4"},
	{data: "A =\n 1 2\nB =\n 3 4", name: "B", want: "3|4"},
	{data: "A =\n 1 2\nB =\n 3 4", want: "error: several variables"},
	{data: "2×2 Matrix{Rational{Int64}}:\n 1//2  ⋅\n  ⋅  -3", want: "1/2|0//0|-3"},
	{data: "3×2 Matrix{Float64}:\n 1.0 2.0\n 3.0 4.0", want: "error: missing"},
	{data: "9×9 Matrix{Float64}:\n 1.0 … 2.0\n ⋮ ⋱", want: "error: left out"},
	{data: "A =\n  Columns 1 through 2\n 1 2\n 4 5\n  Column 3\n 3\n", want: "error: missing"},
	{data: "A =\n  Columns 1 through 2\n 1 2\n  Column 4\n 3\n", want: "error: missing"},
}

var bracketSamples = []sample{
	{data: "{{1, 2}, {3, 4}}", want: "1|2//3|4"},
	{data: "(* a (* b *) *)\nH = {{1.5`*^-3, 2 a (b + 1)/3 E^x},\n{12\\\n34, Complex[1, -2] Subscript[k, " +
		"x]}} // MatrixForm", want: "0.0015|2*a*(b+1)/3*exp(1)^x//1234|((1)+I*(-2))*k_x"},
	{data: "Out[3]//InputForm= {{laurent`E k$x, \\[Pi] \\[CurlyEpsilon]1, a -b}}", want: "E*k_x|pi*eps1|a-b"},
	{data: "[[1, (2-1j)],\n [np.float64(0.5), Fraction(1, 3)],]", want: "1|(2,-1)//0.5|((1)/( 3))"},
	{data: "import numpy as np\nH = np.array([[1., 2.],  # top\n  [3., 4.]], dtype=np.float32)", want: "1|2//3|4"},
	{data: "[[ 1. +0.j   2.5-1.j ]\n [-0. -2.j   1.e-3+0.j]]", want: "1|(2.5,-1)//(0,-2)|0.001"},
	{data: "[[1 2\n  3]\n [4 5\n  -6]]", want: "1|2|3//4|5|-6"},
	{data: "[array([1, 2]), array([3, 4])]", want: "1|2//3|4"},
	{data: "Matrix([\n[a -b, Abs(x)**2],\n[Symbol(\"E\"), j]])", want: "a -b|abs(x)^2//(E)|j"},
	{data: "Matrix([[E]])", want: "E!"},
	{data: "Matrix([1, 2])", want: "1//2"},
	{data: "Matrix(2, 2, [1, 2, 3, 4])", want: "1|2//3|4"},
	{data: "% Pauli\ns = [0 -i; i 0];", want: "0|-I//I|0!"},
	{data: "A = [1 - 2, 3 +2j ... more\n a .* b\n 1 2 3 4]", want: "1 - 2|3|(0,2)|a * b//1|2|3|4"},
	{data: "ComplexF32[1.0f0 + 2.0f0im 1//2; 2x im]", want: "1.0e0 + (2.0e0*I)|1/2//2*x|I"},
	{data: "[1; 2;;]", want: "1//2"},
	{data: "[1, 2, 3]", want: "1|2|3"},
	{data: "[1 2]\n[3 4]", want: "1|2//3|4"},
	{data: "A = [1 2];\nB = [3; 4];", name: "B", want: "3//4"},
	{data: "A = [1 2];\nB = [3; 4];", want: "error: several variables"},
	{data: "[[1 2 ... 5]\n ...\n [1 2 ... 5]]", want: "error: left out"},
	{data: "[1 2 3 ...\n 7 8 9]", want: "error: left out"},
	{data: "[1.0 … 2.0; 3.0 … 4.0]", want: "error: left out"},
	{data: "{{1, <<3>>, 2}}", want: "error: left out"},
	{data: "mat = [\n1 2\n3 4\n", want: "error: not closed"},
	{data: "[[1, 2], [3]]", want: "error: this row has 1"},
	{data: "[[1, , 2]]", want: "error: not a value"},
	{data: "[[[1]], [[2]]]", want: "error: three deep"},
	{data: "[[1, 2] [3, 4]]", want: "error: may be columns"},
	{data: "[1 2; 3 4]'", want: "error: something else follows"},
	{data: "A = [1 2; 3 4];\nA(1, 2) = 5;", want: "error: something else follows"},
	{data: "[[1, 2]]\n[[3, 4], [5, 6]]", want: "error: second matrix"},
	{data: "[[1, nan]]", want: "error: not a value"},
	{data: "{{1, Indeterminate}}", want: "error: not a value"},
	{data: "{{Foo[x]}}", want: "error: Foo[...] is not a function"},
	{data: "[]", want: "error: empty"},
}

func TestMarket(t *testing.T)   { check(t, marketSamples) }
func TestOctave(t *testing.T)   { check(t, octaveSamples) }
func TestTables(t *testing.T)   { check(t, tableSamples) }
func TestDisplays(t *testing.T) { check(t, displaySamples) }
func TestBrackets(t *testing.T) { check(t, bracketSamples) }

func FuzzMarket(f *testing.F)   { fuzz(f, marketSamples) }
func FuzzOctave(f *testing.F)   { fuzz(f, octaveSamples) }
func FuzzFortran(f *testing.F)  { fuzz(f, tableSamples) }
func FuzzDisplay(f *testing.F)  { fuzz(f, displaySamples) }
func FuzzBrackets(f *testing.F) { fuzz(f, bracketSamples) }

func TestExactKeepsEveryDigit(t *testing.T) {
	if got, err := show(nil, "1.000000000000000056e-01", Options{Exact: true}); got != "1000000000000000056e-19" {
		t.Errorf("got %s, %v", got, err)
	}
}

const chain = "written today\n1\n2\n 1 2\n-1 0 0 1 1 -1.000000 0.500000\n1 0 0 1 1 -1.000000-0.500000\n"

var wannierSamples = map[string]string{
	chain:                                        "[-1 0 0]/1:(-1,0.5) [1 0 0]/2:(-1,-0.5) ",
	chain[len("written today"):]:                 "[-1 0 0]/1:",
	"7" + chain[len("written today"):]:           "[-1 0 0]/1:",
	chain[:52]:                                   "should have 2 lines of hoppings, and has 1",
	chain + "2 0 0 1 1 0 0\n":                    "line 7: this comes after",
	"1,2\n3,4\n":                                 "not the _hr.dat",
	"x\n100000\n1\n1\n":                          "limits(entries=",
	"x\n1\n1\n0\n0 0 0 1 1 1 0":                  "positive whole numbers",
	"x\n1\n1\n1\n0 0 0 1 2 1 0":                  "out of range",
	"x\n1\n1\n1\n0 0 0 1 1 NaN 0":                "not a finite number",
	"x\n1\n1\n1\n0 0 0 1 1 0.100000 0.12":        "truncated within its last number",
	"x\n1\n2\n1 1\n0 0 0 1 1 1 0\n0 0 0 1 1 1 0": "given twice",
}

func showWannier(data []byte) (text string) {
	if err := work.Catch(func() {
		for _, cell := range ReadWannier(smallMeter(), "file", data).Cells {
			text += fmt.Sprint(cell.R) + "/" + strconv.Itoa(cell.Weight) + ":"
			for _, e := range cell.Entries {
				text += showEntry(e) + " "
			}
		}
	}); err != nil {
		return err.Error()
	}
	return text
}

func TestWannier(t *testing.T) {
	for data, want := range wannierSamples {
		if got := showWannier([]byte(data)); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", data, got, want)
		}
	}
}

func FuzzWannier(f *testing.F) {
	for data := range wannierSamples {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if got := showWannier(data); !strings.HasPrefix(got, "[") && !strings.Contains(got, "file") {
			t.Errorf("neither cells nor an error that names the file: %q", got)
		}
	})
}
