package textfile

import (
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/work"
)

// flatten writes entries apart by | and rows by //, and a ! for each note.
func flatten(table Table) string {
	var rows []string
	for _, row := range table.Rows {
		var cells []string
		for _, e := range row {
			cells = append(cells, e.Text)
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return strings.Join(rows, "//") + strings.Repeat("!", len(table.Notes))
}

var readable = map[string]string{
	"```csv\n1,2\n```":                     "1|2",
	"left,right\n1,2":                      "1|2!",
	"1,2;\n3,4;":                           "1|2//3|4",
	"1,2\n3,4":                             "1|2//3|4",
	"\n1, -2,\n\n,,\n3, 4,\n":              "1|-2//3|4",
	"\t1\t2\n\t3\t4\n":                     "1|2//3|4",
	"1,\t2\n3,\t4":                         "1|2//3|4",
	"  1   2\n  3\u00a04 # last\n":         "1|2//3|4",
	"# made by NumPy\n1.5e+00 −2\n% end\n": "1.5e+00|-2",
	"a + b  c\n1 × 10 2*(x - 1)":           "a + b|c//1 × 10|2*(x - 1)",
	"root(x^3-2,x,1),1/2\n\"k, \",“3”":     "root(x^3-2,x,1)|1/2//k,|3",
	"1,5;2\n-0,25*k;sqrt(0,5)":             "1.5|2//-0.25*k|sqrt(0.5)",
	"1,125;2\n3;4":                         "1.125|2//3|4",
	"1.5;2.125\n3;4":                       "1.5|2.125//3|4",
	"1.234,5;2.000\n1\u202f000,5;1,5E-3":   "1234.5|2000//1000.5|1.5E-3",
	"\"1,234.5\",\"2,000\"\n3,4":           "1234.5|2000//3|4",
	"\"1,5\",2\n3,4":                       "1.5|2//3|4",
	"1,5 2,5\n3 4":                         "1.5|2.5//3|4",
	"1,5\t2\n3\t4":                         "1.5|2//3|4",
	"sep=;\n1,5\n2,5":                      "1.5//2.5",
	"1.5D+03,(1+2j),2*^3,a2i":              "1.5D+03|(1+2j)|2e3|a2i",
	"Kane matrix, run 3\n\n1 2 3\n4 5 6":   "1|2|3//4|5|6",
	"Kane matrix\n1 2\n3 4":                "1|2//3|4",
	"Kane matrix\nleft right\n1 2\n3 4":    "1|2//3|4",
	"Table 1\n1 2 3\n3 4 5":                "1|2|3//3|4|5",
	"Table 1;;\nk (1/nm);E [eV];c\n1;2;3":  "1|2|3",
	"Hamiltonian\na,1\n1,b":                "a|1//1|b!",
	"H =\n 1 2\n 3 4":                      "1|2//3|4!",
	"col1,col2\n1,2\n3,4":                  "1|2//3|4",
	"col1,col2\nk,2\n3,k":                  "k|2//3|k!",
	"a,b\n1,2\n3,4":                        "1|2//3|4!",
	",0,1\n0,5,6\n1,7,8":                   "5|6//7|8!",
	"state,left,right\nspin up,1,2\nspin dn,3,4\nthe rest,5,6": "1|2//3|4//5|6",
	"a,b\nc,d\ne,f":        "a|b//c|d//e|f",
	"Delta,gamma\ngamma,0": "Delta|gamma//gamma|0",
	"mass,0\n0,mass":       "mass|0//0|mass",
	"mass 0\n0 mass":       "mass|0//0|mass",
	"mass k\nk mass":       "mass|k//k|mass",
	"7":                    "7",
}

var unreadable = map[string]string{
	"":                             "holds no rows",
	"1,2\n\n3":                     "line 3: this row has 1 entry, but line 1 has 2",
	"left,right":                   "no row under it",
	"left,right\n1,2\n3,NaN":       "line 3: entry 2",
	"a\n1,2":                       "pass skip=1",
	"1,2\n3;4":                     "line 2",
	"1,,2\n3,4,5":                  "line 1: entry 2 is empty",
	"1,2\n3,":                      "line 2: entry 2 is empty",
	",5\n3,4":                      "line 1: entry 1 is empty",
	"1,2\n3,NaN":                   "line 2: entry 2 is \"NaN\"",
	"#DIV/0!,2\n3,4":               "line 1: entry 1",
	"1,2\n\"3,4":                   "line 2: a quote",
	"1,(2\n3,4":                    "line 1: a bracket",
	"1 - 2\n3 - 4":                 "one entry or two",
	"1\u00a0234 5\n6\u00a0789 1":   "one entry or two",
	"1,5;2.5":                      "decimal comma",
	"1.234;2":                      "thousands",
	"1.234;2,5":                    "thousands",
	"1,234\t2":                     "thousands",
	"1,000,2\n2,500,3":             "the end of the number before",
	"1.2.3;4,5":                    "line 1",
	"2-Jan,1":                      "date",
	"1/2/2024,1":                   "date",
	"(1.5),2":                      "negative",
	"1#2,3":                        "holds a #",
	"a,b\n1,2":                     "header=true",
	"x,y\n1,2\n3,4\n5,6":           "header=true",
	"k,E/eV\n1,2\n3,4":             "header=true",
	"0,1,2\n1,0,0\n0,1,0\n0,0,1":   "header=true",
	"a,b,Note\n1,2,ok\n3,4,ok":     "header=true",
	"up,1,2\ndown,3,4":             "labels=true",
	"left,right\n1,5,2,5\n3,5,4,5": "line 2",
}

func TestParseTable(t *testing.T) {
	for text, want := range readable {
		var got string
		if err := work.Catch(func() { got = flatten(ParseTable(nil, "f", text, Format{})) }); err != nil || got != want {
			t.Errorf("%q: got %s, %v, want %s", text, got, err, want)
		}
	}
	for text, part := range unreadable {
		t.Run(text, func(t *testing.T) { wantError(t, part, func() { ParseTable(nil, "f", text, Format{}) }) })
	}
}

func TestFormatSettlesDoubt(t *testing.T) {
	for _, c := range []struct {
		text   string
		format Format
		want   string
	}{
		{"a,b\n1,2", Format{Header: Yes}, "1|2"},
		{"a,b\n1,2", Format{Header: No}, "a|b//1|2"},
		{"mass,spin\n1,2\n3,4", Format{Header: No}, "mass|spin//1|2//3|4"},
		{"up,1,2\ndown,3,4", Format{Labels: Yes}, "1|2//3|4"},
		{"up,1,2\ndown,3,4", Format{Labels: No}, "up|1|2//down|3|4"},
		{"1.234;2", Format{Decimal: ','}, "1234|2"},
		{"1.234;2", Format{Decimal: '.'}, "1.234|2"},
		{"1,5\n2,5", Format{Decimal: ','}, "1.5//2.5"},
		{"1,05", Format{Separator: ','}, "1|05"},
		{"2 2\n1,2", Format{Skip: 1}, "1|2"},
	} {
		if got := flatten(ParseTable(nil, "f", c.text, c.format)); got != c.want {
			t.Errorf("%q with %+v: got %s, want %s", c.text, c.format, got, c.want)
		}
	}
}

// FuzzTable checks that any bytes give an error that names the file, or a full rectangle.
func FuzzTable(f *testing.F) {
	for _, samples := range []map[string]string{readable, unreadable} {
		for text := range samples {
			f.Add([]byte(text), uint8(0))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, options uint8) {
		format := Format{
			Header: Choice(options % 3), Labels: Choice(options / 3 % 3),
			Decimal: []rune{0, '.', ','}[options/9%3], Separator: []rune{0, ',', ';', '\t', ' '}[options/27%5],
		}
		var table Table
		if err := work.Catch(func() { table = ParseTable(nil, "file", Decode("file", data), format) }); err != nil {
			if !strings.HasPrefix(err.Error(), "file") {
				t.Errorf("the error does not name the file: %v", err)
			}
			return
		}
		for _, row := range table.Rows {
			if len(row) == 0 || len(row) != len(table.Rows[0]) || !all(row, func(s string) bool { return s != "" }) {
				t.Errorf("not a full rectangle: %s", flatten(table))
			}
		}
	})
}
