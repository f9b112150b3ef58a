package nbformat

import (
	"errors"
	"maps"
	"slices"
	"strings"
)

// A Cell is one cell of a notebook. Its copies share their contents.
type Cell struct{ json object }

// NewCodeCell returns a code cell with one tag.
func NewCodeCell(source, tag string) Cell {
	cell := Cell{object{"cell_type": "code", "source": splitLines(source), "metadata": object{"tags": []any{tag}}}}
	cell.Clear()
	return cell
}

func parseCell(v any) (Cell, error) {
	fields, _ := v.(object)
	cell := Cell{fields}
	if _, ok := fields["cell_type"].(string); !ok {
		return cell, errors.New("has no cell_type")
	}
	if _, ok := joinLines(fields["source"]); !ok && cell.IsCode() {
		return cell, errors.New("has no source text")
	}
	fields["metadata"] = child(fields, "metadata")
	return cell, nil
}

// IsCode reports whether the cell holds code.
func (c Cell) IsCode() bool { return c.json["cell_type"] == "code" }

// Source returns the text of the cell.
func (c Cell) Source() string {
	text, _ := joinLines(c.json["source"])
	return text
}

// HasTag reports whether the cell's metadata lists a tag.
func (c Cell) HasTag(tag string) bool {
	tags, _ := child(c.json, "metadata")["tags"].([]any)
	return slices.ContainsFunc(tags, func(t any) bool { return t == tag })
}

// Clear makes a code cell one that has not been run.
func (c Cell) Clear() { c.json["execution_count"], c.json["outputs"] = nil, []any{} }

// SetCount numbers a cell that is being run.
func (c Cell) SetCount(count int) { c.json["execution_count"] = count }

// AddOutput stores the content of an IOPub message. Text that continues a stream joins it.
func (c Cell) AddOutput(kind string, content map[string]any) {
	outputs, _ := c.json["outputs"].([]any)
	stored := maps.Clone(content)
	stored["output_type"] = kind
	if text, ok := content["text"].(string); ok {
		if last := lastStream(outputs, content["name"]); last != nil {
			lines, _ := last["text"].([]any)
			last["text"] = append(lines, splitLines(text)...)
			return
		}
		stored["text"] = splitLines(text)
	}
	if data, ok := content["data"].(object); ok {
		stored["data"] = splitBundle(data)
	}
	c.json["outputs"] = append(outputs, stored)
}

// lastStream returns the last output if it is the named stream.
func lastStream(outputs []any, name any) object {
	if len(outputs) > 0 {
		if last, _ := outputs[len(outputs)-1].(object); last["name"] == name {
			return last
		}
	}
	return nil
}

func splitBundle(data object) object {
	data = maps.Clone(data)
	for mime, value := range data {
		if text, ok := value.(string); ok && strings.HasPrefix(mime, "text/") {
			data[mime] = splitLines(text)
		}
	}
	return data
}
