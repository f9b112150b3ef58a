package kernel

import (
	"math"
	"unicode/utf8"

	"github.com/laurent/laurent/cas"
	"github.com/laurent/laurent/protocol"
)

// decodeCursor reads a request about a place in a cell. The cursor counts code points, and one that
// is missing or outside the cell is taken to be at its nearer end.
func decodeCursor(r *protocol.Request) (code string, cursor int, err error) {
	request := struct {
		Code   string
		Cursor int `json:"cursor_pos"`
	}{Cursor: math.MaxInt}
	err = decode(r, &request)
	return request.Code, min(max(request.Cursor, 0), utf8.RuneCountInString(request.Code)), err
}

func (k *kernel) complete(r *protocol.Request) (object, error) {
	code, cursor, err := decodeCursor(r)
	if err != nil {
		return nil, err
	}
	matches, start, end := k.workspace.Complete(code, cursor)
	return object{
		"status":       "ok",
		"matches":      append([]string{}, matches...), // never null
		"cursor_start": start,
		"cursor_end":   end,
		"metadata":     object{},
	}, nil
}

func (k *kernel) inspect(r *protocol.Request) (object, error) {
	code, cursor, err := decodeCursor(r)
	if err != nil {
		return nil, err
	}
	data := object{}
	text, found := k.workspace.Inspect(code, cursor)
	if found {
		data["text/plain"] = text
	}
	return object{"status": "ok", "found": found, "data": data, "metadata": object{}}, nil
}

func isComplete(r *protocol.Request) (object, error) {
	var request struct{ Code string }
	if err := decode(r, &request); err != nil {
		return nil, err
	}
	status := cas.IsComplete(request.Code)
	if status == cas.Incomplete {
		return object{"status": status, "indent": "  "}, nil
	}
	return object{"status": status}, nil
}
