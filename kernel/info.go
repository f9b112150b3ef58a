package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"github.com/laurent/laurent/internal/manual"
	"github.com/laurent/laurent/protocol"
)

// Version is the version of Laurent. The Python package reads it from this line.
const Version = "0.1.0"

// languageInfo names the highlighting of our extension to JupyterLab. Without that it falls back on Julia's, which
// is the nearest. Among the lexers of Pygments, only GAP's reads our comments, strings and primes.
func languageInfo() object {
	return object{
		"name":            "laurent",
		"version":         Version,
		displayKey:        displayRevision,
		"mimetype":        "text/x-julia",
		"file_extension":  ".lau",
		"codemirror_mode": object{"name": "laurent", "mime": "text/x-julia"},
		"pygments_lexer":  "gap",
	}
}

// baseURL is where the paths of the Jupyter server that started the kernel begin. The server does not tell its
// kernels, but leaves a record beside their connection files.
func baseURL(connectionFile string) string {
	record := struct {
		BaseURL string `json:"base_url"`
	}{os.Getenv("JUPYTERHUB_SERVICE_PREFIX")}
	name := "jpserver-" + os.Getenv("JPY_PARENT_PID") + ".json"
	if data, err := os.ReadFile(filepath.Join(filepath.Dir(connectionFile), name)); err == nil {
		_ = json.Unmarshal(data, &record) // most servers are at the root
	}
	return strings.TrimSuffix(record.BaseURL, "/")
}

func kernelInfo(baseURL string) object {
	// The server gives out the files in the kernel's folder. It asks for the cookie of the login, which a sandboxed
	// frame, such as JupyterLab's for help, cannot be relied on to send.
	link := func(text, anchor string) object {
		url := baseURL + "/kernelspecs/laurent/" + manual.File + anchor
		return object{"text": text, "url": url, "newBrowserTab": true}
	}
	return object{
		"status":                 "ok",
		"protocol_version":       protocol.Version,
		"implementation":         "laurent",
		"implementation_version": Version,
		"language_info":          languageInfo(),
		"banner":                 "Laurent " + Version + ": exact symbolic computation. help() lists the commands.",
		"help_links":             []any{link("Laurent Manual", ""), link("Laurent Commands", "#commands")},
		"debugger":               false,
		"supported_features":     []string{},
	}
}
