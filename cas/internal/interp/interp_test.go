package interp

import (
	"strings"
	"testing"

	"github.com/laurent/laurent/cas/internal/syntax"
	"github.com/laurent/laurent/cas/internal/work"
)

func TestPanicBecomesAnError(t *testing.T) {
	in := New(work.NewMeter(work.DefaultLimits()))
	src := &syntax.Source{Text: "a = 1\nfor i in 1..2 { a = 2; print(a) }"}
	err := in.Run(src, func(Output) { panic("a bug") })
	if err == nil || !strings.Contains(err.Error(), "internal error: a bug at interp/interp_test.go") {
		t.Errorf("got %v", err)
	}
	var shown string
	if err := in.Run(&syntax.Source{Text: "a"}, func(out Output) { shown = out.Plain }); err != nil || shown != "1" {
		t.Errorf("afterwards a is %q, %v", shown, err)
	}
}

func BenchmarkFunctionCalls(b *testing.B) {
	in := New(work.NewMeter(work.DefaultLimits()))
	src := &syntax.Source{Text: "f(i, j) = max(i^2*j^2 + 37*i*j, 101*(i + j))\nA = [[f(i, j) for j in 1..50] for i in 1..50]"}
	for b.Loop() {
		if err := in.Run(src, nil); err != nil {
			b.Fatal(err)
		}
	}
}
