package figure

import (
	"math"
	"slices"
)

// Gap breaks a line.
var Gap = Point{math.NaN(), math.NaN()}

// A Window is a rectangle in the coordinates of the axes.
type Window struct{ X, Y Interval }

// At maps the unit square to the window.
func (w Window) At(u, v float64) Point {
	return Point{w.X.From + u*(w.X.To-w.X.From), w.Y.From + v*(w.Y.To-w.Y.From)}
}

// Value returns where an end is fixed, if it is.
func (e End) Value() (v float64, fixed bool) { return e.value, e.fixed }

// ContourSteps is the number of squares along each side of a window, in which a contour is sought.
const ContourSteps = 300

// A gridEdge starts at a corner of the grid, and goes up or to the right.
type gridEdge struct {
	i, j int
	up   bool
}

// Contour returns the lines along which f changes its sign, with a Gap after each. It marches through the squares
// of a grid, and joins the crossings of their sides. The function is asked for one column at a time.
func Contour(f func(x float64) func(y float64) float64, w Window) (lines []Point) {
	const n = ContourSteps
	// The grid is a little askew of the round numbers, on which many curves lie.
	corner := func(i, j int) Point { return w.At((float64(i)-0.618)/(n-1), (float64(j)-0.414)/(n-1)) }
	values := make([][n + 1]float64, n+1)
	for i := range values {
		column := f(corner(i, 0).X)
		for j := range values[i] {
			values[i][j] = column(corner(i, j).Y)
		}
	}
	far := func(e gridEdge) (i, j int) {
		if e.up {
			return e.i, e.j + 1
		}
		return e.i + 1, e.j
	}
	crosses := func(e gridEdge) bool {
		i, j := far(e)
		return (values[e.i][e.j] < 0) != (values[i][j] < 0)
	}
	var crossed []gridEdge
	neighbours := map[gridEdge][]gridEdge{}
	for i := range n {
		for j := range n {
			sides := [4]gridEdge{{i, j, false}, {i, j, true}, {i, j + 1, false}, {i + 1, j, true}}
			ends := slices.DeleteFunc(sides[:], func(e gridEdge) bool { return !crosses(e) })
			// Where all four sides are crossed, two branches cross too: opposite sides are joined.
			for k, e := range ends {
				neighbours[e] = append(neighbours[e], ends[(k+len(ends)/2)%len(ends)])
			}
			crossed = append(crossed, ends...)
		}
	}
	for _, path := range walks(crossed, neighbours) {
		for _, e := range path {
			i, j := far(e)
			here, there := values[e.i][e.j], values[i][j]
			lines = append(lines, corner(e.i, e.j).towards(corner(i, j), here/(here-there)))
		}
		lines = append(lines, Gap)
	}
	return lines
}

// walks takes a graph of paths and loops apart. A loop ends where it starts.
func walks(nodes []gridEdge, neighbours map[gridEdge][]gridEdge) (paths [][]gridEdge) {
	seen := map[gridEdge]bool{}
	for _, degree := range []int{1, 2} {
		for _, start := range nodes {
			if seen[start] || len(neighbours[start]) != degree {
				continue
			}
			var path []gridEdge
			for next := []gridEdge{start}; len(next) > 0; {
				e := next[0]
				seen[e], path = true, append(path, e)
				next = slices.DeleteFunc(slices.Clone(neighbours[e]), func(e gridEdge) bool { return seen[e] })
			}
			if degree == 2 {
				path = append(path, start)
			}
			paths = append(paths, path)
		}
	}
	return paths
}

// Hatch returns slanted lines over the part of a window in which a condition holds.
func Hatch(holds func(Point) bool, w Window) (lines []Point) {
	const count = 24
	for k := -count; k < count; k++ {
		for step := range ContourSteps + 1 {
			u := float64(step) / ContourSteps
			v := u + float64(k)/count
			if p := w.At(u, v); 0 <= v && v <= 1 && holds(p) {
				lines = append(lines, p)
			} else if len(lines) > 0 && !math.IsNaN(lines[len(lines)-1].X) {
				lines = append(lines, Gap)
			}
		}
		lines = append(lines, Gap)
	}
	return lines
}
