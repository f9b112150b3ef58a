package workspace

import (
	"fmt"
	"strings"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/value"
	"github.com/laurent/laurent/cas/internal/work"
)

var ReadMatrixCommands = []command.Command{
	{
		Usage: "read_matrix(file: string, header=: bool, labels=: bool, skip=0: natural, separator=: string, decimal=: string)",
		Help: "Reads a matrix from CSV, TSV or space-separated text. Entries are exact decimals, fractions or expressions. " +
			"The layout is detected, and where it is in doubt an error asks for an option: `header` and `labels` say whether " +
			"the first row and column are names, `skip` passes over lines at the top, and `separator` and `decimal` give those marks.",
		Example: "read_matrix(\"h.csv\")   # the file has the lines 0.5,k and k,-1/3",
		Output:  "[[1/2, k], [k, -1/3]]",
		Files:   map[string]string{"h.csv": "0.5,k\nk,-1/3\n"},
		Run:     readMatrix,
	},
}

func readMatrix(c *command.Call) value.Value {
	format := textfile.Format{
		Header: choiceOf(c, "header"), Labels: choiceOf(c, "labels"), Skip: c.Int("skip"),
		Separator: markOf(c, "separator", ",;\t |", `",", ";", "\t", " " or "|"`), Decimal: markOf(c, "decimal", ".,", `"." or ","`),
	}
	name := c.Text("file")
	table := textfile.ParseTable(c.Meter(), name, textfile.Read(c.Meter(), c.Path("file")), format)
	c.Allow(float64(len(table.Rows) * len(table.Rows[0])))
	rows := value.ListOf(table.Rows, func(row []textfile.Entry) value.List {
		return value.ListOf(row, func(e textfile.Entry) value.Value { return readEntry(c, name, e) })
	})
	for _, note := range table.Notes {
		c.Warn(note)
	}
	return rows
}

func choiceOf(c *command.Call, name string) textfile.Choice {
	switch {
	case !c.Has(name):
		return textfile.Detect
	case c.Bool(name):
		return textfile.Yes
	}
	return textfile.No
}

// markOf returns an argument that is one of the allowed characters, or 0 if there is none.
func markOf(c *command.Call, name, allowed, listed string) rune {
	if !c.Has(name) {
		return 0
	}
	mark := c.Text(name)
	if len(mark) != 1 || !strings.Contains(allowed, mark) {
		c.Blame(name, "%s must be %s", name, listed)
	}
	return rune(mark[0])
}

func readEntry(c *command.Call, file string, e textfile.Entry) (v value.Value) {
	err := work.Catch(func() {
		v = c.Session.Evaluate(e.Text)
		if _, ok := value.AsScalar(v); !ok {
			work.Fail("this is %s, not a scalar", value.Describe(v))
		}
	})
	c.Meter().Check() // an interrupt is no fault of the entry
	if err != nil {
		work.Throw(fmt.Errorf("%s, line %d: entry %d, %s: %w", file, e.Line, e.Column, e.Quoted(), err))
	}
	return v
}
