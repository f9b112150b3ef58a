package figure

import (
	"bytes"
	"encoding/xml"
	"io"
)

// Format tells whether a file is a figure: "PNG", "PDF" or "SVG", or else "". A PDF may be a whole paper, so only
// one that this package wrote counts.
func Format(file *io.SectionReader) string {
	const sample = 1 << 16
	head, _ := io.ReadAll(io.NewSectionReader(file, 0, sample)) // what cannot be read is no figure
	tail, _ := io.ReadAll(io.NewSectionReader(file, max(0, file.Size()-sample), sample))
	switch {
	case bytes.HasPrefix(head, []byte("\x89PNG\r\n\x1a\n")):
		return "PNG"
	case bytes.HasPrefix(head, []byte("%PDF-")) && bytes.Contains(tail, []byte("/Creator ("+creator+")")):
		return "PDF"
	case rootElement(head) == "svg":
		return "SVG"
	}
	return ""
}

// rootElement is the name of the first element of an XML document, or "".
func rootElement(head []byte) string {
	decoder := xml.NewDecoder(bytes.NewReader(head))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // names are ASCII
	for {
		token, _ := decoder.Token()
		switch token := token.(type) {
		case nil:
			return ""
		case xml.StartElement:
			return token.Name.Local
		case xml.CharData:
			if len(bytes.Trim(token, " \t\r\n\ufeff")) > 0 {
				return ""
			}
		}
	}
}
