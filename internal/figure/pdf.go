package figure

import (
	"bytes"
	"fmt"
	"image/color"
	"slices"
	"strings"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
)

const creator = "Laurent"

// PDF writes the figure on a page of its own size. The labels are text, in embedded subsets of TrueType fonts.
func (f *Figure) PDF(page Page) ([]byte, error) {
	page = page.orDefault()
	size := page.size()
	c := &pdfCanvas{height: size.Y}
	c.Fpdf = fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: size.X, Ht: size.Y}})
	// With these, the same figure always gives the same bytes.
	c.SetCatalogSort(true)
	c.SetCreationDate(time.Unix(0, 0).UTC())
	c.SetModificationDate(time.Unix(0, 0).UTC())
	c.SetCreator(creator, false)
	c.AddPage()
	c.SetLineJoinStyle("round")
	if err := f.draw(c, page); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err := c.Output(&out)
	return out.Bytes(), err
}

type pdfCanvas struct {
	*fpdf.Fpdf
	height   float64
	embedded []*face
}

func (c *pdfCanvas) moveTo(p Point) { c.MoveTo(p.X, c.height-p.Y) }

func (c *pdfCanvas) curveTo(a, b, end Point) {
	c.CurveBezierCubicTo(a.X, c.height-a.Y, b.X, c.height-b.Y, end.X, c.height-end.Y)
}

func (c *pdfCanvas) polyline(points []Point) {
	c.moveTo(points[0])
	for _, p := range points[1:] {
		c.LineTo(p.X, c.height-p.Y)
	}
}

func (c *pdfCanvas) setPen(p pen) {
	c.SetDrawColor(int(p.ink.R), int(p.ink.G), int(p.ink.B))
	c.SetLineWidth(p.width)
	var dashes []float64
	if p.dash > 0 {
		dashes = []float64{p.dash, p.dash}
	}
	c.SetDashPattern(dashes, 0)
}

func (c *pdfCanvas) setFill(ink color.NRGBA) { c.SetFillColor(int(ink.R), int(ink.G), int(ink.B)) }

func (c *pdfCanvas) stroke(line []Point, p pen) {
	c.setPen(p)
	c.polyline(line)
	c.DrawPath("D")
}

func (c *pdfCanvas) fill(polygon []Point, ink color.NRGBA) {
	if ink.A < 0xff {
		c.SetAlpha(float64(ink.A)/0xff, "Normal")
		defer c.SetAlpha(1, "Normal")
	}
	c.setFill(ink)
	c.polyline(polygon)
	c.DrawPath("F")
}

func (c *pdfCanvas) disc(centre Point, radius float64, ink color.NRGBA, outline pen) {
	mode := "F"
	if outline.width > 0 {
		c.setPen(outline)
		mode = "FD"
	}
	c.setFill(ink)
	c.Circle(centre.X, c.height-centre.Y, radius, mode)
}

func (c *pdfCanvas) text(runs []run, origin Point, turned bool, ink color.NRGBA) {
	c.setFill(ink)
	c.SetTextColor(int(ink.R), int(ink.G), int(ink.B))
	for _, r := range runs {
		if !strings.ContainsFunc(r.text, func(char rune) bool { return !r.face.embeds(char) }) {
			c.write(r, origin, turned)
			continue
		}
		// Outlines show the rest, and a blank says what they stand for.
		r.trace(c, origin, turned)
		c.DrawPath("F")
		var actual strings.Builder
		for _, unit := range utf16.Encode([]rune(r.text)) {
			fmt.Fprintf(&actual, "%04X", unit)
		}
		c.RawWriteStr("/Span <</ActualText <FEFF" + actual.String() + ">>> BDC")
		c.write(run{at: r.at, text: " ", face: builtIn()[upright], size: r.size}, origin, turned)
		c.RawWriteStr("EMC")
	}
}

func (c *pdfCanvas) write(r run, origin Point, turned bool) {
	family, style := strings.ReplaceAll(r.face.family, " ", ""), ""
	if r.face.bold {
		style += "B"
	}
	if r.face.italic {
		style += "I"
	}
	if !slices.Contains(c.embedded, r.face) {
		c.AddUTF8FontFromBytes(family, style, r.face.source())
		c.embedded = append(c.embedded, r.face)
	}
	c.SetFont(family, style, r.size)
	at := r.at.from(origin, turned)
	if turned {
		c.TransformBegin()
		defer c.TransformEnd()
		c.TransformRotate(90, at.X, c.height-at.Y)
	}
	c.Text(at.X, c.height-at.Y, r.text)
}
