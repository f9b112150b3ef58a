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
