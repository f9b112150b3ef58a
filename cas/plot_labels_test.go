package cas

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// A long label loses its end, so it must start with the terms that matter.
func TestAPlottedSeriesIsNamedByItsFirstTerms(t *testing.T) {
	dir := t.TempDir()
	run(New(), dir, `save_figure("a.svg", plot([series(777 + 1/(1 - 2*x) - 1, x, order=30), x], x, 0, 1/10))`)
	picture, err := os.ReadFile(filepath.Join(dir, "a.svg"))
	if err != nil {
		t.Fatal(err)
	}
	text := regexp.MustCompile(`(?s)<style.*</style>|<[^>]*>|\s`).ReplaceAllString(string(picture), "")
	if !strings.Contains(text, "1:777+2x+4x") {
		t.Errorf("the figure reads %q", text)
	}
}
