package output

import (
	"io"
	"path/filepath"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/command/adapt"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/figure"
)

// FileCommands are listed with the others that write files, which a formula in a table may not call.
var FileCommands = []command.Command{
	{
		Usage: "save_figure(file: string, figure, width=: anyscalar, height=: anyscalar, dpi=300: natural, " +
			"overwrite=false: bool)",
		Help: "Writes a figure, a Newton polygon or a phase diagram as `.png`, `.pdf` or `.svg`. It is 6 by 4 inches, " +
			"unless `width` or `height` is given; `dpi` is for PNG. " +
			"A file of another kind is replaced only with `overwrite=true`.",
		Example: "save_figure(\"band.pdf\", plot(k^2, k, -1, 1), width=3.4); print(\"saved\")",
		Output:  "saved",
		Run:     saveFigure,
	},
}

func saveFigure(c *command.Call) value.Value {
	f, ok := value.AsFigure(c.Value("figure"))
	if !ok {
		c.Blame("figure", "figure must be a plot, a Newton polygon or a phase diagram, but is %s", value.Describe(c.Value("figure")))
	}
	name := strings.ToUpper(strings.TrimPrefix(filepath.Ext(c.Text("file")), "."))
	write := map[string]func(figure.Page) ([]byte, error){
		"PNG": f.Drawing.PNG, "PDF": f.Drawing.PDF, "SVG": f.Drawing.SVG,
	}[name]
	if write == nil {
		c.Blame("file", "the name of the file must end in .png, .pdf or .svg")
	}
	data, err := write(pageOf(c, name == "PNG"))
	if err != nil {
		work.Throw(err)
	}
	kind := map[string]string{"PNG": "a PNG image", "PDF": "a PDF that save_figure wrote", "SVG": "an SVG image"}[name]
	adapt.WriteFile(c, data, kind, func(old *io.SectionReader) bool { return figure.Format(old) == name })
	return nil
}

// pageOf keeps the usual proportions, unless both sides are given.
func pageOf(c *command.Call, raster bool) figure.Page {
	page := figure.Page{Width: figure.Width, Height: figure.Height, DPI: float64(c.Int("dpi")), Poll: c.Meter().Check}
	side := func(name string) float64 {
		inches := realArgument(c, name).Float64()
		if inches < 1 || inches > 100 {
			c.Blame(name, "%s is in inches, and must be from 1 to 100", name)
		}
		return inches
	}
	if c.Has("width") {
		page.Width = side("width")
		page.Height = page.Width * figure.Height / figure.Width
	}
	if c.Has("height") {
		page.Height = side("height")
		if !c.Has("width") {
			page.Width = page.Height * figure.Width / figure.Height
		}
	}
	if raster {
		const mostPixels, bytesPerPixel = 1e8, 4
		pixels := page.Width * page.Height * page.DPI * page.DPI
		if page.DPI < 20 || pixels > mostPixels {
			c.Blame("dpi", "dpi must be at least 20, and give at most 100 million pixels. A PDF or SVG needs none")
		}
		c.Meter().Reserve(pixels * bytesPerPixel)
	}
	return page
}
