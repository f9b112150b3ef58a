package figure

import (
	"image/color"
	"math"
	"slices"
)

// A canvas is a page of one format. Its unit is the point, and y goes up from the bottom.
type canvas interface {
	stroke(line []Point, p pen)
	fill(polygon []Point, ink color.NRGBA)
	// disc is filled, and outlined if the pen has a width.
	disc(centre Point, radius float64, ink color.NRGBA, outline pen)
	// text sets runs from an origin, to the right, or upwards if they are turned.
	text(runs []run, origin Point, turned bool, ink color.NRGBA)
}

type pen struct {
	ink   color.NRGBA
	width float64
	dash  float64 // the length of a dash and of a gap; 0 for a solid line
}

var (
	black    = color.NRGBA{A: 0xff}
	white    = color.NRGBA{0xff, 0xff, 0xff, 0xff}
	grey     = color.NRGBA{0x55, 0x55, 0x55, 0xff}
	gridGrey = color.NRGBA{0xe8, 0xe8, 0xe8, 0xff}
)

// palette stays distinct under the common kinds of colour blindness.
var palette = [...]color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x5d, 0x3a, 0x9b, 0xff}, {0x44, 0x44, 0x44, 0xff},
}

func tint(ink color.NRGBA) color.NRGBA {
	ink.A = 0x1c
	return ink
}

func (p Point) plus(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// towards is the point a fraction t of the way from p to q.
func (p Point) towards(q Point, t float64) Point { return Point{p.X + t*(q.X-p.X), p.Y + t*(q.Y-p.Y)} }

// from is where p falls if it is measured from an origin, in a direction that may be turned by a right angle.
func (p Point) from(origin Point, turned bool) Point {
	if turned {
		p = Point{-p.Y, p.X}
	}
	return origin.plus(p)
}

type rect struct{ min, max Point }

func (r rect) width() float64  { return r.max.X - r.min.X }
func (r rect) height() float64 { return r.max.Y - r.min.Y }
func (r rect) centre() Point   { return r.min.towards(r.max, 0.5) }

func (r rect) grown(by float64) rect {
	return rect{r.min.plus(Point{-by, -by}), r.max.plus(Point{by, by})}
}

func (r rect) corners() []Point { return []Point{r.min, {r.max.X, r.min.Y}, r.max, {r.min.X, r.max.Y}} }

func (r rect) holds(p Point) bool {
	return r.min.X <= p.X && p.X <= r.max.X && r.min.Y <= p.Y && p.Y <= r.max.Y
}

// inside gives the distance of p from each side, which is positive within r.
func (r rect) inside(p Point) [4]float64 {
	return [4]float64{p.X - r.min.X, r.max.X - p.X, p.Y - r.min.Y, r.max.Y - p.Y}
}

// clip cuts a line to the pieces that lie in r, by the method of Liang and Barsky. It also breaks at a NaN.
func (r rect) clip(line []Point) (pieces [][]Point) {
	joined := false
	for i := 1; i < len(line); i++ {
		p, q := line[i-1], line[i]
		enter, leave := 0.0, 1.0
		for side, a := range r.inside(p) {
			switch b := r.inside(q)[side]; {
			case a < 0 && b < 0 || math.IsNaN(a+b):
				leave = -1
			case a < 0:
				enter = max(enter, a/(a-b))
			case b < 0:
				leave = min(leave, a/(a-b))
			}
		}
		if enter <= leave {
			if !joined {
				pieces = append(pieces, []Point{p.towards(q, enter)})
			}
			pieces[len(pieces)-1] = append(pieces[len(pieces)-1], p.towards(q, leave))
		}
		joined = enter <= leave && leave == 1
	}
	return pieces
}

// clipPolygon cuts a polygon to r, by the method of Sutherland and Hodgman.
func (r rect) clipPolygon(polygon []Point) []Point {
	polygon = slices.DeleteFunc(slices.Clone(polygon), func(p Point) bool { return math.IsNaN(p.X + p.Y) })
	for side := range 4 {
		var kept []Point
		for i, p := range polygon {
			q := polygon[(i+1)%len(polygon)]
			a, b := r.inside(p)[side], r.inside(q)[side]
			if a >= 0 {
				kept = append(kept, p)
			}
			if (a >= 0) != (b >= 0) {
				kept = append(kept, p.towards(q, a/(a-b)))
			}
		}
		polygon = kept
	}
	return polygon
}
