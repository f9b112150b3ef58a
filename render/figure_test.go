package render

import (
	"bytes"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func graph(f func(float64) float64) []Point {
	points := make([]Point, 201)
	for i := range points {
		t := float64(i-100) / 50
		points[i] = Point{t, f(t)}
	}
	return points
}

// draws checks that f gives one picture, with a white corner and the first ink in it.
// Set LAURENT_FIGURES to a folder to look at the pictures.
func draws(t *testing.T, name string, f Figure) {
	t.Helper()
	data, err := f.PNG()
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if again, _ := f.PNG(); !bytes.Equal(data, again) {
		t.Errorf("%s: two drawings differ", name)
	}
	if dir := os.Getenv("LAURENT_FIGURES"); dir != "" {
		if err := os.WriteFile(filepath.Join(dir, name+".png"), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	if r, g, b, alpha := picture.At(0, 0).RGBA(); r&g&b&alpha != 0xffff {
		t.Errorf("%s: the background is not white", name)
	}
	for i := range picture.Bounds().Dx() * picture.Bounds().Dy() {
		if picture.At(i%picture.Bounds().Dx(), i/picture.Bounds().Dx()) == (color.RGBA{0x00, 0x72, 0xb2, 0xff}) {
			return
		}
	}
	t.Errorf("%s: nothing is drawn", name)
}

func TestFigures(t *testing.T) {
	eps := Symbol("eps")
	across := Axis{Label: eps, Min: -2, Max: 2}
	draws(t, "lines", LinePlot(across, Axis{Label: Text("value"), Min: -3, Max: 3}, []Curve{
		{Label: Quotient(Int(1), eps), Real: graph(func(t float64) float64 { return 1 / t })},
		{
			Label:     Sum(Call("sqrt", eps), Neg(pow(eps, "2")), pow(eps, "-1"), pow(eps, "5"), pow(eps, "6")),
			Real:      graph(func(t float64) float64 { return math.Sqrt(max(t, 0)) }),
			Imaginary: graph(func(t float64) float64 { return math.Sqrt(-t) }),
		},
	}))
	draws(t, "huge", LinePlot(across, Axis{Label: x, Min: -1e300, Max: 1e300}, []Curve{
		{Real: graph(func(t float64) float64 { return 1e300 * t })},
	}))
	draws(t, "polygon", NewtonPolygon(Text("power of λ"), Phrase(Text("valuation in "), k),
		[]Point{{0, 0}, {1, 0}, {2, 0}, {3, 2}, {4, 1}, {5, 4}, {6, 3}, {8, 7}},
		[]Point{{0, 0}, {2, 0}, {4, 1}, {6, 3}, {8, 7}}, []Node{Int(0), Number("1/2"), Int(1), Int(2)}))
	draws(t, "vertex", NewtonPolygon(x, k, nil, []Point{{0, 0}}, nil))
}

func TestBadRanges(t *testing.T) {
	for _, bad := range []Axis{{}, {Min: 1e20, Max: 1e20 + 1e5}, {Min: -1e308, Max: 1e308}, {Max: math.NaN()}} {
		if _, err := LinePlot(Axis{Max: 1}, bad, nil).PNG(); err == nil {
			t.Errorf("drew the range %v to %v", bad.Min, bad.Max)
		}
	}
}
