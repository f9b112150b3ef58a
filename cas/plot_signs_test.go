package cas

import (
	"bytes"
	"context"
	"testing"
)

func TestPlotDrawsWhatWasWritten(t *testing.T) {
	draw := func(f, interval string) (png []byte) {
		cell := Cell{Name: "cell", Code: "plot(" + f + ", x, " + interval + `, ylabel="f")`}
		if err := New().Eval(context.Background(), cell, func(out Output) { png = append(png, out.PNG...) }); err != nil {
			t.Fatal(err)
		}
		return png
	}
	// The second form of each takes no sign for granted, and the third is what the first simplifies to.
	for _, c := range [][4]string{
		{"-1, 1", "sqrt(x^2)", "abs(x)", "x"},
		{"-2, -1", "x*sqrt(1 + 1/x^2)", "-sqrt(x^2 + 1)", "sqrt(x^2 + 1)"},
		{"-2, -1", "asinh(1/x)", "log(sqrt(x^2 + 1) - 1) - log(-x)", "log(sqrt(x^2 + 1) + 1) - log(x)"},
	} {
		if got := draw(c[1], c[0]); !bytes.Equal(got, draw(c[2], c[0])) || bytes.Equal(got, draw(c[3], c[0])) {
			t.Errorf("%s is not drawn as %s from %s", c[1], c[2], c[0])
		}
	}
}
