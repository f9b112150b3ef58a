// Package nbformat reads and writes Jupyter notebooks of version 4.
//
// A notebook is held as the JSON that it was read from, so whatever this package does not know is
// written back. The layout is Jupyter's own: sorted keys, an indent of one, text split into lines.
package nbformat

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type object = map[string]any

// A Notebook is a list of cells, and its metadata.
type Notebook struct {
	Cells []Cell
	json  object
}

// Parse reads a notebook, with or without a byte-order mark.
func Parse(data []byte) (*Notebook, error) {
	root, err := decodeJSON(data)
	if err != nil {
		return nil, err
	}
	n := &Notebook{}
	n.json, _ = root.(object)
	version, isNotebook := n.json["nbformat"].(json.Number)
	if !isNotebook {
		return nil, errors.New("this JSON is not a notebook: it has no nbformat")
	}
	if version != "4" {
		return nil, fmt.Errorf("the notebook has format %s, and only 4 is read. Convert it with jupyter nbconvert --to notebook", version)
	}
	cells, hasCells := n.json["cells"].([]any)
	if !hasCells {
		return nil, errors.New("the notebook has no list of cells")
	}
	for i, each := range cells {
		cell, err := parseCell(each)
		if err != nil {
			return nil, fmt.Errorf("entry %d of the list of cells %w", i+1, err)
		}
		n.Cells = append(n.Cells, cell)
	}
	return n, nil
}

// Metadata returns one section of the notebook's metadata, such as "kernelspec", or nil.
func (n *Notebook) Metadata(section string) map[string]any {
	fields, _ := child(n.json, "metadata")[section].(object)
	return fields
}

// SetMetadata sets some fields of one section of the metadata, and keeps the others.
func (n *Notebook) SetMetadata(section string, fields map[string]any) {
	maps.Copy(child(child(n.json, "metadata"), section), fields)
}

// child returns the object under a key, and makes it if there is none.
func child(parent object, key string) object {
	o, ok := parent[key].(object)
	if !ok {
		o = object{}
		parent[key] = o
	}
	return o
}

// Bytes returns the text of the notebook's file.
func (n *Notebook) Bytes() ([]byte, error) {
	minor, _ := n.json["nbformat_minor"].(json.Number)
	if minor == "" {
		minor = "5"
	}
	if version, _ := minor.Int64(); version >= 5 {
		n.identifyCells()
	}
	cells := []any{}
	for _, cell := range n.Cells {
		cells = append(cells, cell.json)
	}
	n.json["nbformat_minor"], n.json["cells"], n.json["metadata"] = minor, cells, child(n.json, "metadata")

	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(n.json)
	return text.Bytes(), err
}

// identifyCells gives an id to each cell that lacks one of its own, as format 4.5 demands.
func (n *Notebook) identifyCells() {
	taken := map[string]bool{"": true}
	nameless := slices.DeleteFunc(slices.Clone(n.Cells), func(cell Cell) bool {
		id, _ := cell.json["id"].(string)
		unique := !taken[id]
		taken[id] = true
		return unique
	})
	next := 0
	for _, cell := range nameless {
		id := ""
		for taken[id] {
			next++
			id = fmt.Sprintf("cell-%d", next)
		}
		cell.json["id"] = id
	}
}

// joinLines reads text that is stored as one string or as a list of lines.
func joinLines(v any) (string, bool) {
	lines, isList := v.([]any)
	if !isList {
		lines = []any{v}
	}
	var text strings.Builder
	for _, line := range lines {
		s, ok := line.(string)
		if !ok {
			return "", false
		}
		text.WriteString(s)
	}
	return text.String(), true
}

func splitLines(text string) []any {
	lines := []any{}
	for line := range strings.Lines(text) {
		lines = append(lines, line)
	}
	return lines
}
