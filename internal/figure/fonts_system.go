package figure

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/sfnt"
)

// systemFace returns an installed font that has an outline for a character, or nil.
func systemFace(r rune) *face {
	for _, f := range systemFaces() {
		if f.has(r) {
			if outline, err := f.font().LoadGlyph(nil, f.index(r), em, nil); err == nil && len(outline) > 0 {
				return f
			}
		}
	}
	return nil
}

// systemFaces are looked for only when a label has a character that the built-in fonts lack, such as a Chinese one.
var systemFaces = sync.OnceValue(func() []*face { return facesIn(fontFolders()) })

func fontFolders() []string {
	folders := []string{"/usr/share/fonts", "/usr/local/share/fonts", "/System/Library/Fonts", "/Library/Fonts"}
	for _, below := range [][2]string{
		{"HOME", ".fonts"}, {"HOME", ".local/share/fonts"}, {"HOME", "Library/Fonts"}, {"XDG_DATA_HOME", "fonts"},
		{"CONDA_PREFIX", "fonts"}, {"WINDIR", "Fonts"}, {"LOCALAPPDATA", "Microsoft/Windows/Fonts"},
	} {
		if root := os.Getenv(below[0]); root != "" {
			folders = append(folders, filepath.Join(root, below[1]))
		}
	}
	return folders
}

// facesIn lists the fonts in folders, the regular ones first.
func facesIn(folders []string) []*face {
	var regular, others []*face
	for _, folder := range folders {
		_ = filepath.WalkDir(folder, func(path string, _ fs.DirEntry, _ error) error { // what cannot be read is no use
			switch f, kind := readFace(path); {
			case f == nil || strings.Contains(f.family, "LastResort"): // that has a box for every character
			case kind == "Regular":
				regular = append(regular, f)
			default:
				others = append(others, f)
			}
			return nil
		})
	}
	return append(regular, others...)
}

// readFace returns the first font of a file with the name of its variant, or nil.
func readFace(path string) (_ *face, kind string) {
	if !slices.Contains([]string{".ttf", ".otf", ".ttc", ".otc"}, strings.ToLower(filepath.Ext(path))) {
		return nil, ""
	}
	collection, err := sfnt.ParseCollectionReaderAt(fontFile(path))
	if err != nil {
		return nil, ""
	}
	font, err := collection.Font(0)
	if err != nil {
		return nil, ""
	}
	family, _ := font.Name(nil, sfnt.NameIDFamily)
	kind, _ = font.Name(nil, sfnt.NameIDSubfamily)
	return &face{family: family, scale: 0.9, font: func() *sfnt.Font { return font }}, kind
}

// A fontFile is opened for each read, since a system has too many to keep open, or in memory.
type fontFile string

func (path fontFile) ReadAt(data []byte, offset int64) (int, error) {
	file, err := os.Open(string(path))
	if err != nil {
		return 0, err
	}
	defer file.Close()
	return file.ReadAt(data, offset)
}
