package cas

import (
	"fmt"
	"os"
	"runtime"
	"testing"
)

func liveHeap() int64 {
	runtime.GC()
	return heapBytes("/gc/heap/live:bytes")
}

// The tables are swept when they have grown, so the heap is a sawtooth. Kept whole, 10,000 values took 50 MB.
const sawtooth = 12 << 20

func TestFunctionValuesAreFreed(t *testing.T) {
	w := New()
	before := liveHeap()
	mustRun := func(code string) {
		if got := run(w, "", code); got != "" {
			t.Fatalf("%s\n%s", code, got)
		}
		if grown := liveHeap() - before; grown > sawtooth {
			t.Fatalf("%s\nleft %d bytes", code, grown)
		}
	}
	mustRun("for i in 1..10000 { v = float(sin(i/1000)) }")
	mustRun("v = len([atan(x + i) == 0 or sqrt(x + i)*log(x + i) == 0 for i in 1..1500])")
	cells := 4000
	if os.Getenv("LAURENT_COUNT") != "" { // a soak
		cells = 100_000
	}
	for i := range cells {
		run(w, "", fmt.Sprintf("v = exp(x/%d)*log(x + %[1]d) + s%[1]d", i+2))
	}
	mustRun("v = 0")
	runtime.KeepAlive(w)
}

func TestValuesOutliveTheSweeps(t *testing.T) {
	const definitions = `
		complex(z)
		kept = [sin(1/7)*tan(y), sqrt(2 + sqrt(3))*I, conj(z)*sqrt(conj(z)), exp(pi*y/3), root(t^3 - t - 1, t, 1),
			integrate(exp(t^3), t, 0, y), log(sum([y^n for n in 0..30]))]
		shown = factor(sin(y)^2/cos(y) + tan(y))
		f = (c -> (u -> u*c))(atan(5/11))
		r = eigen([[cos(3/13), k], [k, 2]], k, order=2)
		`
	const uses = "kept; print(kept, diff(kept, y), shown, f(2), r.vectors, verify(r), float(subs(kept, y=1/2, z=I)))"
	want := run(New(), "", definitions+uses)
	w := New()
	run(w, "", definitions)
	for round := range 4 {
		run(w, "", fmt.Sprintf("for i in 1..5000 { v = atan(x + %d*5000 + i) }", round))
		runtime.GC()
	}
	if got := run(w, "", uses); got != want || len(got) < 500 {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
