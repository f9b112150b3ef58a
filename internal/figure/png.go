package figure

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image/color"
	"math"
	"slices"

	"git.sr.ht/~sbinet/gg"
)

// PNG draws the figure on white, which keeps it legible in a dark theme. The same figure always gives the same bytes.
func (f *Figure) PNG(page Page) ([]byte, error) {
	page = page.orDefault()
	c := pngCanvas{gg.NewContext(int(math.Round(page.Width*page.DPI)), int(math.Round(page.Height*page.DPI))),
		page.DPI / pointsPerInch}
	c.SetColor(white)
	c.Clear()
	c.SetLineCapButt()
	if err := f.draw(c, page); err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := c.EncodePNG(&out); err != nil {
		return nil, err
	}
	return withResolution(out.Bytes(), page.DPI), nil
}

// withResolution adds the chunk that tells a word processor or LaTeX how large the picture is.
func withResolution(png []byte, dpi float64) []byte {
	const afterHeader, metresPerInch = 33, 0.0254
	order := binary.BigEndian
	perMetre := order.AppendUint32(nil, uint32(math.Round(dpi/metresPerInch)))
	chunk := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{1})
	return slices.Concat(png[:afterHeader], order.AppendUint32(nil, uint32(len(chunk)-4)), chunk,
		order.AppendUint32(nil, crc32.ChecksumIEEE(chunk)), png[afterHeader:])
}

type pngCanvas struct {
	*gg.Context
	scale float64 // pixels to a point
}

func (c pngCanvas) pixel(p Point) (x, y float64) {
	return p.X * c.scale, float64(c.Height()) - p.Y*c.scale
}

func (c pngCanvas) moveTo(p Point) { c.MoveTo(c.pixel(p)) }

func (c pngCanvas) curveTo(a, b, end Point) {
	ax, ay := c.pixel(a)
	bx, by := c.pixel(b)
	x, y := c.pixel(end)
	c.CubicTo(ax, ay, bx, by, x, y)
}

func (c pngCanvas) polyline(points []Point) {
	c.moveTo(points[0])
	for _, p := range points[1:] {
		c.LineTo(c.pixel(p))
	}
}

func (c pngCanvas) strokePath(p pen) {
	c.SetColor(p.ink)
	c.SetLineWidth(p.width * c.scale)
	c.SetDash()
	if p.dash > 0 {
		c.SetDash(p.dash*c.scale, p.dash*c.scale)
	}
	c.Stroke()
}

func (c pngCanvas) stroke(line []Point, p pen) {
	c.polyline(line)
	c.strokePath(p)
}

func (c pngCanvas) fill(polygon []Point, ink color.NRGBA) {
	c.polyline(polygon)
	c.SetColor(ink)
	c.Fill()
}

func (c pngCanvas) disc(centre Point, radius float64, ink color.NRGBA, outline pen) {
	x, y := c.pixel(centre)
	if outline.width > 0 {
		c.disc(centre, radius+outline.width/2, outline.ink, pen{})
	}
	c.DrawCircle(x, y, (radius-outline.width/2)*c.scale)
	c.SetColor(ink)
	c.Fill()
}

func (c pngCanvas) text(runs []run, origin Point, turned bool, ink color.NRGBA) {
	for _, r := range runs {
		r.trace(c, origin, turned)
	}
	c.SetColor(ink)
	c.Fill()
}
