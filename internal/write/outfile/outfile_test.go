package outfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestAFileIsReplacedOnlyByCommit(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "peaks.tsv"), filepath.Join(folder, "link")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if os.Symlink("peaks.tsv", link) != nil {
		t.Skip("no symbolic links here")
	}
	for _, want := range []string{"old", "new"} {
		f, err := Create(link)
		if err != nil {
			t.Fatal(err)
		}
		if _, err = f.Write([]byte("new")); want == "new" && err == nil {
			err = f.Commit()
		}
		f.Discard()
		got, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(folder)
		if err != nil || string(got) != want || len(entries) != 2 {
			t.Errorf("%q among %d files, want %q; error %v", got, len(entries), want, err)
		}
	}
}
