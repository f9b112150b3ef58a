package kernel

import "github.com/laurent/laurent/protocol"

// Version is the version of Laurent. The Python package reads it from this line.
const Version = "0.1.0"

// languageInfo borrows Julia's highlighting, which knows our comments, operators and Greek names.
func languageInfo() object {
	return object{
		"name":            "laurent",
		"version":         Version,
		displayKey:        displayRevision,
		"mimetype":        "text/x-julia",
		"file_extension":  ".lau",
		"codemirror_mode": "julia",
		"pygments_lexer":  "julia",
	}
}

func kernelInfo() object {
	return object{
		"status":                 "ok",
		"protocol_version":       protocol.Version,
		"implementation":         "laurent",
		"implementation_version": Version,
		"language_info":          languageInfo(),
		"banner":                 "Laurent " + Version + ": exact symbolic computation. help() lists the commands.",
		"help_links":             []any{},
		"debugger":               false,
		"supported_features":     []string{},
	}
}
