package spectra

import (
	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/value"
)

// A Frame is the Data of a result of effective.
type Frame interface {
	// Transform returns the argument X of a call in the frame and block of the result, as a series.
	Transform(c *command.Call) value.Value
}

// TransformCommands take a result of effective back.
var TransformCommands = []command.Command{{
	Usage: "transform(r: record, X: table|entry)",
	Help: "An observable in the frame of `r = effective(...)`: the same block of `U^-1*X*U`, as a series of the " +
		"same order.",
	Example: "a = boson(\"a\")\ntransform(effective(number(a) + g*(a + dagger(a)), g), a)",
	Output:  "a - g + O(g^3)",
	Run: func(c *command.Call) value.Value {
		frame, ok := c.Record("r").Data.(Frame)
		if !ok {
			c.Blame("r", "this record is no result of effective. One that was loaded from a file has only its parts: "+
				"compute it again")
		}
		return frame.Transform(c)
	},
}}
