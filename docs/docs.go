// Package docs builds the pages of the manual into the binary. Importing it gives them to package manual, which
// cannot embed files from outside its own folder.
package docs

import (
	"embed"

	"github.com/laurent/laurent/internal/manual"
)

//go:embed *.md
var pages embed.FS

func init() { manual.Pages = pages }
