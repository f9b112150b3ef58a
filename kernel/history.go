package kernel

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/laurent/laurent/protocol"
)

// The history keeps this many of the latest cells, and this many bytes, so a long session stays small.
const (
	historyCells = 1000
	historyBytes = 4 << 20
	// thisSession numbers the only session: history does not outlive the process.
	thisSession = 1
)

type entry struct {
	line          int
	input, output string
}

func (e entry) size() int { return len(e.input) + len(e.output) }

type history struct {
	entries []entry
	size    int
}

func (h *history) add(e entry) {
	h.entries = append(h.entries, e)
	h.size += e.size()
	for len(h.entries) > historyCells || h.size > historyBytes {
		h.size -= h.entries[0].size()
		h.entries[0] = entry{}
		h.entries = h.entries[1:]
	}
}

type historyRequest struct {
	Access               string `json:"hist_access_type"`
	Output, Unique       bool
	Session, Start, Stop int
	N                    int
	Pattern              string
}

func (h *history) answer(r *protocol.Request) (object, error) {
	request := historyRequest{N: historyCells, Pattern: "*"}
	if err := decode(r, &request); err != nil {
		return nil, err
	}
	entries, err := h.find(request)
	if err != nil {
		return nil, err
	}
	rows := []any{}
	for _, e := range entries {
		var text any = e.input
		if request.Output && e.output != "" {
			text = []any{e.input, e.output}
		} else if request.Output {
			text = []any{e.input, nil}
		}
		rows = append(rows, []any{thisSession, e.line, text})
	}
	return object{"status": "ok", "history": rows}, nil
}

func (h *history) find(request historyRequest) ([]entry, error) {
	switch request.Access {
	case "tail":
		return h.latest(request.N, func(entry) bool { return true }), nil
	case "range":
		current := request.Session == 0 || request.Session == thisSession
		return h.latest(historyCells, func(e entry) bool {
			return current && e.line >= request.Start && (request.Stop == 0 || e.line < request.Stop)
		}), nil
	case "search":
		pattern, err := compileGlob(request.Pattern)
		if err != nil {
			return nil, err
		}
		seen := map[string]bool{}
		return h.latest(request.N, func(e entry) bool {
			repeated := request.Unique && seen[e.input]
			seen[e.input] = true
			return !repeated && pattern.MatchString(e.input)
		}), nil
	}
	return nil, fmt.Errorf("hist_access_type is %q, but it must be range, tail or search", request.Access)
}

// latest returns the last n entries that are wanted, oldest first. It asks about the newest first.
func (h *history) latest(n int, wanted func(entry) bool) []entry {
	var found []entry
	for _, e := range slices.Backward(h.entries) {
		if len(found) < n && wanted(e) {
			found = append(found, e)
		}
	}
	slices.Reverse(found)
	return found
}

// compileGlob makes a regular expression of a pattern in which * and ? are wild.
func compileGlob(pattern string) (*regexp.Regexp, error) {
	wild := strings.NewReplacer(`\\`, `\\`, `\*`, `.*`, `\?`, `.`)
	return regexp.Compile(`(?s)^` + wild.Replace(regexp.QuoteMeta(pattern)) + `$`)
}
