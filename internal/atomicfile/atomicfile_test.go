package atomicfile

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := os.WriteFile(target, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(target, link); err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skip("no symbolic links here:", err)
	}
	if err := Write(link, []byte("new")); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(target); string(got) != "new" {
		t.Errorf("the target holds %q", got)
	}
	if info, _ := os.Stat(target); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestFailureNamesTheFileAndChangesNothing(t *testing.T) {
	dir := t.TempDir()
	readOnly := filepath.Join(dir, "read-only")
	if err := os.WriteFile(readOnly, []byte("old"), 0o400); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{readOnly, dir, filepath.Join(dir, "missing", "file")} {
		if err := Write(path, []byte("new")); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("writing %s: %v", path, err)
		}
	}
	if got, _ := os.ReadFile(readOnly); string(got) != "old" {
		t.Errorf("the file holds %q", got)
	}
}

func TestAbandonedFilesGoAndOthersStay(t *testing.T) {
	ended := exec.Command(os.Args[0], "-test.run=^$")
	if err := ended.Run(); err != nil {
		t.Fatal(err)
	}
	dir, random, long := t.TempDir(), strings.Repeat("A", 26), time.Now().Add(-2*longestWrite)
	files := []struct {
		name       string
		old, stays bool
	}{
		{fmt.Sprintf(".laurent-%s-%d-%s", machine(), ended.Process.Pid, random), false, false},
		{filepath.Base(temporaryName(dir)), false, true},
		{fmt.Sprintf(".laurent-00000000-%d-%s", ended.Process.Pid, random), false, true},
		{".laurent-00000000-1-" + random, true, false},
		{".laurent-" + random, true, false},
		{".laurent-notes", true, true},
	}
	for _, f := range files {
		err := os.WriteFile(filepath.Join(dir, f.name), nil, 0o600)
		if err == nil && f.old {
			err = os.Chtimes(filepath.Join(dir, f.name), long, long)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := Write(filepath.Join(dir, "new"), nil); err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		if _, err := os.Stat(filepath.Join(dir, f.name)); (err == nil) != f.stays {
			t.Errorf("%+v: %v", f, err)
		}
	}
}
