// Package cas is the door to Laurent's algebra: a Workspace runs cells of the language and
// remembers their variables.
package cas

import (
	"errors"
	"fmt"

	"github.com/laurent/laurent/cas/internal/syntax"
)

// A Cell is a piece of code to run.
type Cell struct {
	Name string // how errors refer to it, such as "cell 3"
	Code string
	Dir  string // where its relative paths start; empty for the working directory
}

// An Output is one thing that a cell shows.
type Output struct {
	Plain string // never ends in a newline
	LaTeX string // mathematics in dollar signs; empty for plain text and figures
	PNG   []byte // a figure, or nil
	// Printed marks a line of text from print or help, or a warning.
	Printed bool
	// Warning marks printed text that belongs on standard error.
	Warning bool
}

// An Error says why and where a cell failed. After an interrupt it wraps the context's error.
type Error struct {
	Source       string // the name of the cell or script
	Line, Column int    // from 1; columns count code points
	Message      string
	Text         string // the offending line
	cause        error
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.Source, e.Line, e.Column, e.Message)
}

func (e *Error) Unwrap() error { return e.cause }

// A Status says whether code is ready to run, in the words of Jupyter's is_complete_reply.
type Status string

// The results of IsComplete.
const (
	Complete   Status = "complete"
	Incomplete Status = "incomplete" // a bracket is open, or an operator ends the last line
	Invalid    Status = "invalid"
)

// IsComplete tells a prompt whether to run code or to ask for another line.
func IsComplete(code string) Status {
	var failure *syntax.Error
	switch _, err := syntax.Parse(nil, &syntax.Source{Text: code}); {
	case !errors.As(err, &failure):
		return Complete
	case failure.Incomplete:
		return Incomplete
	}
	return Invalid
}

// export turns a failure that has a place into an *Error.
func export(err error) error {
	var failure *syntax.Error
	if !errors.As(err, &failure) {
		return err
	}
	line, column, text := failure.Source.Locate(failure.At)
	return &Error{Source: failure.Source.Name, Line: line, Column: column, Message: failure.Error(), Text: text, cause: failure.Err}
}
