package kernel

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/laurent/laurent/kernel/internal/nbformat"
	"github.com/laurent/laurent/kernel/internal/reread"
)

// displayKey names, in the language_info of a notebook, the revision of the way that results are shown. It must grow
// whenever the text, the LaTeX or the pixels of some result change.
const displayKey, displayRevision = "laurent_display", "2"

// A checker compares the outputs of a notebook's cells with the stored ones.
type checker struct {
	reread.Reader
	// earlier is set if the outputs were stored by a release that showed things otherwise.
	earlier bool
}

func newChecker(notebook *nbformat.Notebook) *checker {
	info := notebook.Metadata("language_info")
	return &checker{earlier: info["version"] != Version || info[displayKey] != displayRevision}
}

// compare returns how the outputs of a cell differ, or else what could not be compared in them. Where the text differs
// it compares values. What has none, such as a figure, may differ only if an earlier release stored it.
func (c *checker) compare(ctx context.Context, stored, now nbformat.Shown) (difference string, open []string) {
	difference = stored.Difference(now)
	if difference == "" {
		return "", nil
	}
	was, oldNotes := stored.Outputs()
	is, newNotes := now.Outputs()
	if len(was) != len(is) {
		return difference, nil
	}
	if oldNotes != newNotes {
		open = append(open, "the notes are worded otherwise")
	}
	for i := range was {
		own := was[i].Difference(is[i])
		if own == "" {
			continue
		}
		verdict, what := c.output(ctx, was[i], is[i])
		if verdict == reread.Different || verdict != reread.Equal && !c.earlier {
			return own, nil
		}
		if what != "" && !slices.Contains(open, what) {
			open = append(open, what)
		}
	}
	if open != nil && !c.earlier {
		return difference, nil
	}
	return "", open
}

// output compares one output with another that is not the same, and says what is left open.
func (c *checker) output(ctx context.Context, was, is nbformat.Shown) (reread.Verdict, string) {
	oldText, newText := strings.TrimSuffix(was.Text(), "\n"), strings.TrimSuffix(is.Text(), "\n")
	switch kind := is.Kind(); {
	case was.Kind() != kind:
		return reread.Different, ""
	case kind == nbformat.Figure:
		return reread.Unknown, "a figure is drawn otherwise"
	case kind == nbformat.Error:
		return reread.Unknown, "an error is worded otherwise"
	case oldText == newText && !c.earlier:
		return reread.Different, "" // in its LaTeX
	}
	verdict := c.Compare(ctx, oldText, newText)
	switch verdict {
	case reread.OtherProvisos:
		return verdict, "the values are equal, but their provisos are stated otherwise"
	case reread.Unknown:
		return verdict, fmt.Sprintf("the text differs, and does not read back as a value\n%s", was.Difference(is))
	}
	return verdict, ""
}
