package figure

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"
)

// SVG writes the figure with its labels as text, which a drawing program can edit.
func (f *Figure) SVG(page Page) ([]byte, error) {
	page = page.orDefault()
	size := page.size()
	c := &svgCanvas{height: size.Y, used: map[*face]string{}}
	c.WriteString(xml.Header)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%spt" height="%spt" viewBox="0 0 %[1]s %[2]s" `+
		`font-family="'%s', 'Times New Roman', Times, serif" stroke-linejoin="round">`+"\n",
		short(size.X), short(size.Y), mainFamily)
	if err := f.draw(c, page); err != nil {
		return nil, err
	}
	c.embedFonts()
	c.WriteString("</svg>\n")
	return c.Bytes(), nil
}

type svgCanvas struct {
	bytes.Buffer
	height float64
	used   map[*face]string // the text that is set in each
}

// embedFonts adds the glyphs that were used. Each run has its own place, so in a wider font they would overlap.
func (c *svgCanvas) embedFonts() {
	c.WriteString("<style>\n")
	for _, f := range builtIn() {
		text := strings.Join(strings.FieldsFunc(c.used[f], func(r rune) bool { return !f.embeds(r) }), "")
		if text == "" {
			continue
		}
		style, weight := "normal", "normal"
		if f.italic {
			style = "italic"
		}
		if f.bold {
			weight = "bold"
		}
		fmt.Fprintf(c, "@font-face { font-family: '%s'; font-style: %s; font-weight: %s; "+
			"src: url(data:font/ttf;base64,%s) }\n", f.family, style, weight,
			base64.StdEncoding.EncodeToString(fpdf.UTF8CutFont(f.source(), text)))
	}
	c.WriteString("</style>\n")
}

// short writes a length to a hundredth of a point.
func short(v float64) string { return strconv.FormatFloat(math.Round(v*100)/100, 'f', -1, 64) }

func hex(ink color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", ink.R, ink.G, ink.B) }

// escaped makes any text fit to be content, or the value of an attribute.
func escaped(s string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(s)) // a Builder does not fail
	return out.String()
}

func (c *svgCanvas) points(points []Point) string {
	pairs := make([]string, len(points))
	for i, p := range points {
		pairs[i] = short(p.X) + "," + short(c.height-p.Y)
	}
	return strings.Join(pairs, " ")
}

func (p pen) attributes() (s string) {
	if p.width > 0 {
		s = fmt.Sprintf(` stroke="%s" stroke-width="%s"`, hex(p.ink), short(p.width))
	}
	if p.dash > 0 {
		s += fmt.Sprintf(` stroke-dasharray="%s"`, short(p.dash))
	}
	return s
}

func (c *svgCanvas) stroke(line []Point, p pen) {
	fmt.Fprintf(c, `<polyline fill="none"%s points="%s"/>`+"\n", p.attributes(), c.points(line))
}

func (c *svgCanvas) fill(polygon []Point, ink color.NRGBA) {
	fmt.Fprintf(c, `<polygon fill="%s" fill-opacity="%s" points="%s"/>`+"\n", hex(ink), short(float64(ink.A)/0xff),
		c.points(polygon))
}

func (c *svgCanvas) disc(centre Point, radius float64, ink color.NRGBA, outline pen) {
	fmt.Fprintf(c, `<circle cx="%s" cy="%s" r="%s" fill="%s"%s/>`+"\n", short(centre.X), short(c.height-centre.Y),
		short(radius), hex(ink), outline.attributes())
}

func (c *svgCanvas) text(runs []run, origin Point, turned bool, ink color.NRGBA) {
	transform := "translate(" + c.points([]Point{origin}) + ")"
	if turned {
		transform += " rotate(-90)"
	}
	var whole, spans strings.Builder
	for _, r := range runs {
		fmt.Fprintf(&spans, `<tspan x="%s" y="%s" font-size="%s"`, short(r.at.X), short(-r.at.Y), short(r.size))
		if r.face.family != mainFamily {
			family := strings.NewReplacer("'", "", `\`, "").Replace(r.face.family)
			fmt.Fprintf(&spans, ` font-family="'%s', serif"`, escaped(family))
		}
		if r.face.italic {
			spans.WriteString(` font-style="italic"`)
		}
		if r.face.bold {
			spans.WriteString(` font-weight="bold"`)
		}
		spans.WriteString(">" + escaped(r.text) + "</tspan>")
		whole.WriteString(r.text)
		c.used[r.face] += r.text
	}
	fmt.Fprintf(c, `<text transform="%s" fill="%s" xml:space="preserve" aria-label="%s">%s</text>`+"\n", transform,
		hex(ink), escaped(whole.String()), &spans)
}
