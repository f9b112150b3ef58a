package figure

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"codeberg.org/go-fonts/dejavu/dejavusans"
)

// A recorder is a canvas that keeps what is drawn.
type recorder struct {
	lines, regions [][]Point
	discs          []Point
	texts          []string
	ink            []rect // of the texts
}

func (r *recorder) stroke(line []Point, p pen) {
	if slices.Contains(palette[:], p.ink) {
		r.lines = append(r.lines, line)
	}
}

func (r *recorder) fill(polygon []Point, ink color.NRGBA) {
	if ink != white {
		r.regions = append(r.regions, polygon)
	}
}

func (r *recorder) disc(centre Point, _ float64, _ color.NRGBA, _ pen) {
	r.discs = append(r.discs, centre)
}

func (r *recorder) text(runs []run, origin Point, turned bool, _ color.NRGBA) {
	r.ink = append(r.ink, rect{Point{1e9, 1e9}, Point{-1e9, -1e9}})
	text := ""
	for _, run := range runs {
		text += run.text
		run.trace(r, origin, turned)
	}
	r.texts = append(r.texts, text)
}

func (r *recorder) curveTo(_, _, end Point) { r.moveTo(end) }

func (r *recorder) moveTo(p Point) {
	ink := &r.ink[len(r.ink)-1]
	*ink = rect{Point{min(ink.min.X, p.X), min(ink.min.Y, p.Y)}, Point{max(ink.max.X, p.X), max(ink.max.Y, p.Y)}}
}

func record(t *testing.T, f *Figure, page Page) *recorder {
	t.Helper()
	r := &recorder{}
	if err := f.draw(r, page.orDefault()); err != nil {
		t.Fatal(err)
	}
	return r
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-3 }

func TestCircleIsRoundInThePlane(t *testing.T) {
	layer := Layer{Points: []Point{{1, 2}, {4, 2}, {1, 5}}, Circles: []Circle{{Point{1, 2}, 3}}}
	for _, x := range []Axis{{}, {Min: At(-3)}, {Min: At(-3), Max: At(5)}, {Min: At(-30), Max: At(50)}} {
		r := record(t, &Figure{X: x, Plane: true, Layers: []Layer{layer}}, Page{})
		centre, radius := r.discs[0], r.discs[1].X-r.discs[0].X
		for _, p := range append(r.lines[0], r.discs[2]) {
			if distance := math.Hypot(p.X-centre.X, p.Y-centre.Y); !near(distance, radius) {
				t.Fatalf("%+v: a radius of %v, and one of %v", x, radius, distance)
			}
		}
	}
}

func TestLogarithmicAxesWithMarksAndBands(t *testing.T) {
	f := &Figure{X: Axis{Scale: Log}, Y: Axis{Scale: Log}, Layers: []Layer{
		{Points: []Point{{1, 1e-9}, {10, 1e-6}, {100, 1e-3}, {0, 1}, {5, -1}}},
		{Marks: []float64{10, -10, 1e9}, Bands: []Interval{{math.Inf(-1), -10}, {10, math.Inf(1)}}},
	}}
	r := record(t, f, Page{})
	if middle := r.discs[0].towards(r.discs[2], 0.5); len(r.discs) != 3 || !near(middle.X, r.discs[1].X) ||
		!near(middle.Y, r.discs[1].Y) {
		t.Errorf("the points are at %v", r.discs)
	}
	if len(r.lines) != 1 || !near(r.lines[0][0].X, r.discs[1].X) || len(r.regions) != 1 ||
		!near(r.regions[0][0].X, r.discs[1].X) {
		t.Errorf("the marks are %v and the bands %v", r.lines, r.regions)
	}
	if notes, _ := f.Check(); len(notes) != 1 || !strings.HasPrefix(notes[0], "2 points are left out") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestTextsStayOnThePageAndApart(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	label := func() Label {
		words := []string{"energy ", "Å⁻¹ ", `$\frac{\sqrt{k_x^2}}{\Delta_{so}}$ `, "Wg", `$\hat{H} + \tau$`}
		var text string
		for range random.IntN(9) {
			text += words[random.IntN(len(words))]
		}
		return Markup(text).Given()
	}
	for trial := range 60 {
		f := &Figure{Title: label(), X: Axis{Label: label()}, Y: Axis{Label: label(), Scale: Scale(random.IntN(3))}}
		size, from := math.Pow10(random.IntN(30)-15), float64(random.IntN(3)*500)
		for range 1 + random.IntN(12) {
			line := []Point{{from * size, size * random.Float64()}, {(from + 1) * size, size * random.Float64()}}
			f.Layers = append(f.Layers, Layer{Label: Text("a curve"), Line: line})
		}
		page := []Page{{Width: 6, Height: 4}, {Width: 3.4, Height: 3}}[trial%2]
		r := record(t, f, page)
		for i, ink := range r.ink {
			if whole := (rect{max: page.size()}); !whole.holds(ink.min) || !whole.holds(ink.max) {
				t.Errorf("trial %d: %q is off the page, at %v", trial, r.texts[i], ink)
			}
			for j, other := range r.ink[:i] {
				if ink.min.X < other.max.X && other.min.X < ink.max.X &&
					ink.min.Y < other.max.Y && other.min.Y < ink.max.Y {
					t.Errorf("trial %d: %q meets %q", trial, r.texts[i], r.texts[j])
				}
			}
		}
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		ruler ruler
		want  string
	}{
		{ruler{min: -0.3, max: 0.3}, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"},
		{ruler{min: 0, max: 2e-7}, `0 5{\times}10^{-8} 1.0{\times}10^{-7} 1.5{\times}10^{-7} 2.0{\times}10^{-7}`},
		{ruler{min: -0.2, max: 1.2, whole: true}, "0 1"},
		{ruler{min: -1, max: 1, log: true}, "0.1 0.2 0.5 1 2 5 10"},
		{ruler{min: -16, max: 0.2, log: true},
			"10^{-16} 10^{-14} 10^{-12} 10^{-10} 10^{-8} 10^{-6} 10^{-4} 10^{-2} 10^{0}"},
		{ruler{min: 0, max: math.Log10(5), log: true}, "1.0 1.5 2.0 2.5 3.0 3.5 4.0 4.5 5.0"},
	} {
		var got string
		for _, tick := range c.ruler.ticks(9) {
			got += " " + tick.tex
		}
		if got = strings.Join(strings.Fields(got), " "); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

// spelled writes the runs of a label, with ^ or _ before one that is off the baseline.
func spelled(l Label) (text string) {
	for _, r := range l.set(10, 1000, false).runs {
		text += map[bool]string{true: "^"}[r.at.Y > 0] + map[bool]string{true: "_"}[r.at.Y < 0] + r.text
	}
	return text
}

func TestMarkup(t *testing.T) {
	for source, want := range map[string]string{
		`$k_x^2$ (Å⁻¹) ⟨ψ⟩`:                     "k_x^2 (Å⁻¹) ⟨ψ⟩",
		"$\nu - \tau_{\rm c}$":                  "ν−τ_c", // as the language reads \n, \t and \r
		`$\frac{1}{2}\sin\left(x\right)$`:       "^1_2sin(x)",
		`$5 and $6, a $ b, \$x\$, k_x^2 {a} \b`: `$5 and $6, a $ b, $x$, k_x^2 {a} \b`,
		"A\u030a":                               "Å",
	} {
		if l := Markup(source); spelled(l) != want || l.faults() != nil {
			t.Errorf("%s is set as %s, with the notes %q", source, spelled(l), l.faults())
		}
	}
	for _, source := range []string{`$\input{f}$`, `$x^$`, `${x$`, `$x}$`, `$\left(x$`, `$\sqrt[3$`,
		"$" + strings.Repeat("{", 50) + strings.Repeat("}", 50) + "$"} {
		if l := Markup(source); spelled(l) != source || len(l.faults()) != 1 {
			t.Errorf("%s is set as %s, with the notes %q", source, spelled(l), l.faults())
		}
	}
}

func FuzzLabel(f *testing.F) {
	f.Add(`a $\sqrt[3]{\frac{\hat x'}{\left\langle y_1^2\right.}}\text{ b}$ é`)
	f.Fuzz(func(t *testing.T, source string) {
		if b := Markup(source).Given().set(10, 100, true); !(b.width <= 100.001 && b.height() < 1e6) {
			t.Errorf("a box of %v by %v", b.width, b.height())
		}
	})
}

func TestEverySignIsInABuiltInFont(t *testing.T) {
	signs := []rune(raisedAndLowered + "\u0302\u0303\u0307\u0308\u030a\u030c\u20d7")
	for _, r := range texSigns() {
		signs = append(signs, r)
	}
	for r := 'A'; r <= 'Z'; r++ {
		signs = append(signs, calligraphic.letter(r), blackboard.letter(r))
	}
	for _, r := range signs {
		if !slices.ContainsFunc(builtIn(), func(f *face) bool { return f.has(r) }) {
			t.Errorf("none has %#U", r)
		}
	}
}

func TestCharacterInNoFontIsNamed(t *testing.T) {
	notes := Text("a\U0010fffd").faults()
	if len(notes) != 1 || !strings.HasPrefix(notes[0], "no font here has U+10FFFD") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestInstalledFontsAreFound(t *testing.T) {
	dir := t.TempDir()
	for name, data := range map[string][]byte{"a.ttf": []byte("damaged"), "b.TTF": dejavusans.TTF, "c.txt": nil} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if faces := facesIn([]string{filepath.Join(dir, "missing"), dir}); len(faces) != 1 || !faces[0].has('ש') {
		t.Errorf("found %v", faces)
	}
}

func TestFormats(t *testing.T) {
	const title = `</text><script>&amp; ]]> "a" (b) \ Å⁻¹ 𝒜`
	f := &Figure{Title: Text(title).Given(), Layers: []Layer{{Line: []Point{{0, 0}, {1, 1}}}}}
	page := Page{Width: 5, Height: 2, DPI: 100}
	files := map[string][]byte{}
	for name, write := range map[string]func(Page) ([]byte, error){"PNG": f.PNG, "PDF": f.PDF, "SVG": f.SVG} {
		data, err := write(page)
		if err != nil {
			t.Fatal(err)
		}
		if again, _ := write(page); !bytes.Equal(data, again) {
			t.Errorf("%s: two drawings differ", name)
		}
		if got := Format(io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))); got != name {
			t.Errorf("%s is taken for %q", name, got)
		}
		files[name] = data
	}
	picture, err := png.Decode(bytes.NewReader(files["PNG"]))
	if err != nil || picture.Bounds().Dx() != 500 || picture.At(499, 199) != color.RGBA(white) {
		t.Errorf("the PNG is not 500 pixels of white: %v", err)
	}
	var svg struct {
		Texts []struct {
			Spans []string `xml:"tspan"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(files["SVG"], &svg); err != nil {
		t.Fatal(err)
	}
	if got := strings.Join(svg.Texts[len(svg.Texts)-1].Spans, ""); got != title {
		t.Errorf("the title of the SVG is %s", got)
	}
}
