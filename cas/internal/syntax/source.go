// Package syntax turns the text of a cell or script into a tree. It knows no algebra.
package syntax

import (
	"strings"
	"unicode/utf8"
)

// A Source is a cell or a script. Relative paths in it start at Dir.
type Source struct{ Name, Text, Dir string }

// A Pos is a byte offset into a Source's text.
type Pos int

// An Error is a failure at a place in a Source.
type Error struct {
	Source *Source
	At     Pos
	Err    error
	// Incomplete is set when more lines could mend the text.
	Incomplete bool
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Locate returns the line and column of a position, in code points from 1, and that line's text.
func (s *Source) Locate(at Pos) (line, column int, text string) {
	before := s.Text[:at]
	start := strings.LastIndexAny(before, "\r\n") + 1
	text = s.Text[start:]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	line = 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	return line, utf8.RuneCountInString(before[start:]) + 1, text
}

// Of returns the text of a node.
func (s *Source) Of(n Node) string { return s.Text[n.Start():n.End()] }

// Brief returns the text of a node on one short line, for a message.
func (s *Source) Brief(n Node) string { return shorten(s.Of(n)) }

func shorten(text string) string {
	const width = 40
	runes := []rune(strings.Join(strings.Fields(text), " "))
	if len(runes) > width {
		return string(runes[:width]) + "..."
	}
	return string(runes)
}
