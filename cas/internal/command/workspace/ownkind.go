package workspace

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"

	"github.com/laurent/laurent/cas/internal/files/notation"
	"github.com/laurent/laurent/cas/internal/files/textfile"
	"github.com/laurent/laurent/cas/internal/syntax"
)

// The functions of this file tell whether a file is of the kind that a command writes, and so may be replaced.

// start returns the first bytes of a file, after any byte-order mark that an editor added.
func start(file *io.SectionReader) string {
	data, _ := io.ReadAll(io.NewSectionReader(file, 0, 1024)) // what cannot be read is of no kind
	return strings.TrimPrefix(string(data), "\ufeff")
}

func startsWith(prefix string) func(*io.SectionReader) bool {
	return func(file *io.SectionReader) bool { return strings.HasPrefix(start(file), prefix) }
}

// isSaved is false for a script of the user's own.
func isSaved(file *io.SectionReader) bool {
	return strings.HasPrefix(start(file), strings.TrimSuffix(saveHeader, "%d\n"))
}

// isWolframMatrix is false for a package, and for a script of MATLAB's, which has the same ending.
func isWolframMatrix(file *io.SectionReader) bool {
	return strings.HasPrefix(strings.Join(strings.Fields(start(file)), ""), "{{")
}

// isPlainTable is false for a table with headings in words, or remarks, which a matrix would not bring back.
func isPlainTable(file *io.SectionReader) bool {
	const mostEntries = 10_000
	if strings.HasPrefix(start(file), textfile.EntriesOnly) {
		return true
	}
	rows := csv.NewReader(io.LimitReader(file, 1<<26))
	for entries := 0; entries < mostEntries; entries += rows.FieldsPerRecord {
		row, err := rows.Read()
		if err != nil {
			return errors.Is(err, io.EOF)
		}
		for _, text := range row {
			if !isEntry(strings.TrimSpace(text)) {
				return false
			}
		}
	}
	return true
}

// isEntry reports whether a text is a number, or a formula as write_matrix spells it.
func isEntry(text string) bool {
	if _, _, isNumber := notation.Complex(text, false); isNumber {
		return true
	}
	program, err := syntax.Parse(nil, &syntax.Source{Text: text})
	if err != nil || len(program) != 1 || strings.ContainsAny(text, " #\"") {
		return false
	}
	_, assigns := program[0].Node.(*syntax.Assign)
	return !assigns
}
