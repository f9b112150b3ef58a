package adapt

import (
	"io"
	"os"

	"github.com/laurent/laurent/cas/internal/command"
	"github.com/laurent/laurent/cas/internal/work"
	"github.com/laurent/laurent/internal/atomicfile"
)

// WriteFile writes the file of a command that has the parameters file and overwrite, whole or not at all. Unless
// the user says so, it replaces only a file that is empty, or whose content is of the kind described.
func WriteFile(c *command.Call, data []byte, kind string, isOfKind func(old *io.SectionReader) bool) {
	path := c.Path("file")
	old, err := os.Stat(path)
	if err == nil && old.Mode().IsRegular() && old.Size() > 0 && !c.Bool("overwrite") {
		file, err := os.Open(path)
		if err != nil {
			c.Blame("file", "%s exists, and cannot be read to see what it holds. "+wayOut, c.Text("file"))
		}
		same := func() bool {
			defer file.Close()
			return isOfKind(io.NewSectionReader(file, 0, old.Size()))
		}()
		if !same {
			c.Blame("file", "%s exists, and is not %s. "+wayOut, c.Text("file"), kind)
		}
	}
	c.Meter().Check()
	if err := atomicfile.Write(path, data); err != nil {
		work.Throw(err)
	}
}

const wayOut = "Choose another name, or add overwrite=true to replace it"
