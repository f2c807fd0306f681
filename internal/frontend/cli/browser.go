package cli

import (
	"os/exec"
	"runtime"

	"github.com/inconshreveable/mousetrap"
	"github.com/spf13/cobra"
)

// orPage gives a program that was double-clicked on Windows the arguments that open the page.
func orPage(args []string) []string {
	cobra.MousetrapHelpText = "" // or cobra would tell the user to open a terminal, and exit
	if len(args) == 0 && mousetrap.StartedByExplorer() {
		return []string{"serve", "--open"}
	}
	return args
}

// openInBrowser returns when the system's opener does, which may be when the browser closes.
func openInBrowser(address string) error {
	switch runtime.GOOS {
	case "windows":
		return exec.Command("rundll32", "url.dll,FileProtocolHandler", address).Run()
	case "darwin":
		return exec.Command("open", address).Run()
	}
	return exec.Command("xdg-open", address).Run()
}
