package kernel

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestAssemblyIsCurrent(t *testing.T) {
	if testing.Short() {
		t.Skip("builds the generator")
	}
	fresh := filepath.Join(t.TempDir(), "kernel_amd64.s")
	if out, err := exec.Command("go", "-C", "../../../tools", "run", "./kernelgen", "-pkg", "kernel", "-out", fresh).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	body := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		_, rest, _ := strings.Cut(string(text), "\n") // the first line has the command
		return rest
	}
	if body(fresh) != body("kernel_amd64.s") {
		t.Error("kernel_amd64.s is stale; run go generate ./internal/machine/kernel")
	}
}
