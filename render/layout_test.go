package render

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// The true widths are measured in a browser, by tests/test_display.py.

func longSum(terms int) Node {
	parts := make([]Node, terms)
	for i := range parts {
		parts[i] = Product(Int(12345), Power(x, Int(i+2)))
	}
	return Sum(parts...)
}

func TestItemsOfSeveralLinesAreParted(t *testing.T) {
	long := longSum(30)
	for _, c := range []struct {
		n         Node
		separator string
		count     int
	}{
		{List(long, long, long), `,\end{aligned}`, 2},
		{Column(long, long, long), `,\end{aligned}`, 2},
		{Matrix(square(2, long)), `\hline`, 1},
		{Matrix(square(2, x)), `\hline`, 0},
	} {
		if got := Typeset(c.n); strings.Count(got, c.separator) != c.count {
			t.Errorf("want %d of %s in %s", c.count, c.separator, got)
		}
	}
}

func TestWhatStandsBesideSeveralLinesJoinsOne(t *testing.T) {
	got := Typeset(Relation(a, "=", longSum(30)))
	if !strings.HasPrefix(got, `$\displaystyle \begin{aligned}&a = 12345`) {
		t.Errorf("the left side floats in %s", got)
	}
	wide := Matrix(square(12, Number("1.234567890123")))
	if got := Typeset(Product(Quotient(a, b), wide)); strings.Count(got, `\frac{a}{b} \left[`) != 3 {
		t.Errorf("each part of the matrix should have its factor: %s", got)
	}
}

func TestWideMatrixIsShownByColumns(t *testing.T) {
	n := Matrix(square(12, Number("1.234567890123")))
	got := regexp.MustCompile(`columns? [^:]*`).FindAllString(Typeset(n), -1)
	if want := []string{"columns 1 to 5", "columns 6 to 10", "columns 11 to 12"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if strings.Contains(LaTeX(n), "column") {
		t.Error("only a notebook should split a matrix")
	}
}

func TestLongProductsAndNumbersAreBroken(t *testing.T) {
	if got := Typeset(Product(slices.Repeat([]Node{longSum(2)}, 12)...)); strings.Count(got, `{\times}`) != 2 {
		t.Errorf("want three lines: %s", got)
	}
	long := Number(strings.Repeat("7", lineWidth-2))
	got := Typeset(List(Sum(x, Product(Quotient(long, Int(3)), pow(x, "2")))))
	if strings.Contains(got, long.text) || strings.Count(got, "7") != len(long.text) {
		t.Errorf("the number has no room beside its brackets and its factor: %s", got)
	}
}
