package cas

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestReadMatrix(t *testing.T) {
	for _, c := range []struct{ file, options, want string }{
		{"\ufeffTwo-band model\r\n\r\n0,1;−2×k²\r\n1/3;1,5E-3\r\n", "", "[[1/10, -2*k^2], [1/3, 3/2000]]"},
		{"2\xd7k\xb2\t\x961\n\xb5\xa0+\xa01\t3\xb7k\n", "", "[[2*k^2, -1], [mu + 1, 3*k]]"},
		{"(1+2j) .5\n1.5×10⁻³ +2.\n", "", "[[1 + 2*I, 1/2], [3/2000, 2]]"},
		{"a,b\n1,2\n3,4\n", "", "line 1 was taken for a header"},
		{"a,b\n1,2\n3,4\n", ", header=false", "[[a, b], [1, 2], [3, 4]]"},
		{"x\nup|1,5\ndown|2\n", `, skip=1, labels=true, separator="|", decimal=","`, "[[3/2], [2]]"},
		{"1,2\n", `, decimal=";"`, `decimal must be "." or ","`},
		{"1,2\n\n3,2x\n", "", `m.csv, line 3: entry 2, "2x": `},
		{"1,1/0\n", "", "division by zero"},
		{"1,1 < 2\n", "", "a truth value, not a scalar"},
		{"1,reset()\n", "", "reset is not allowed"},
	} {
		dir := t.TempDir()
		writeFile(t, filepath.Join(dir, "m.csv"), c.file)
		if got := run(New(), dir, `read_matrix("m.csv"`+c.options+")"); !strings.Contains(got, c.want) {
			t.Errorf("%q%s: got %s, want %s", c.file, c.options, got, c.want)
		}
	}
}

func TestWriteMatrixRoundTrips(t *testing.T) {
	const decimals = "[[1.5, -1e-30, 0], [7, 0.1 - 2*I, 3*I]]"
	for matrix, endings := range map[string]string{
		decimals:                         "csv mtx npy m",
		"[[1], [-2^62 - 1]]":             "csv mtx npy m",
		"[[0.10000000000000001, 10^30]]": "csv mtx m",
		"[[1/3, sqrt(2)], [pi, exp(1)]]": "csv wl",
		"[[mass, spin], [1, 2], [3, 4]]": "csv mtx m",
		"[[energy], [1 - x]]":            "csv mtx m",
		"[[root(x^5 - x - 1, x, 1), a]]": "csv mtx",
		"[[E*k_x, Delta/eps1], [atan(lambda), exp(I*t)/(1 - Gamma)]]": "csv mtx m",
		"diag(1..20)/4": "csv mtx npy m",
	} {
		for ending := range strings.FieldsSeq(endings) {
			code := "A = " + matrix + `; f = "m.` + ending + `"; write_matrix(f, A); read_matrix(f) == A`
			if got := strings.TrimSpace(run(New(), t.TempDir(), code)); !strings.HasPrefix(got, "true") ||
				strings.Contains(got, "\n") {
				t.Errorf("%s: got %s", code, got)
			}
		}
	}
}

func TestWriteMatrixSaysWhatIsLost(t *testing.T) {
	for code, want := range map[string]string{
		`write_matrix("m.npy", [[1/2, 1/3, sqrt(2)]])`: "2 of the entries rounded to doubles, " +
			"such as that in row 1, column 2",
		`write_matrix("m.mtx", [[1/2], [I/3]])`: "1 of the entries rounded",
		`write_matrix("m.csv", inverse([[a]]))`: "does not hold the provisos",
		`write_matrix("m.npy", [[1, k]])`:       "has the symbol k",
		`write_matrix("m.npy", [[1e400]])`:      "too large for a double",
		`write_matrix("m.csv", [[series(exp(x), x)]])`: "is a series, " +
			"and only scalars can be written",
		`write_matrix("m.csv", [1, 2])`:                                    "must be a matrix",
		`write_matrix("m.ipynb", [[1]])`:                                   "must end in .csv",
		`read_wannier("m_hr.dat", [t])`:                                    "three components",
		`write_matrix("m.npy", [[0.1]]); read_matrix("m.npy", exact=true)`: "[[3602879701896397/36028797018963968]]",
	} {
		if got := run(New(), t.TempDir(), code); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
	}
}

func TestPathsMayStartAtHome(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	writeFile(t, filepath.Join(home, "m.csv"), "1,2\n")
	code := `A = read_matrix("~/m.csv"); save("~/a.lau", A); clear(A); load("~/a.lau"); A`
	if got := run(New(), t.TempDir(), code); !strings.Contains(got, "[[1, 2]]") {
		t.Errorf("got %s", got)
	}
}

// The phases of a numeric k are roots of unity, whose powers must reduce rightly beside I.
func TestRootsOfUnityBesideI(t *testing.T) {
	for _, n := range []string{"16", "20", "28", "35", "72", "120"} {
		code := "n = " + n + "; z = exp(2*pi*I/n); " +
			"abs(float((z + I)^n, 60) - (float(z, 60) + I)^n)^2 < 1e-9 and (I*z)^(4*n) == 1"
		if got := run(New(), "", code); !strings.Contains(got, "true") {
			t.Errorf("%s: got %s", code, got)
		}
	}
}
