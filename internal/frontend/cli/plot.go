package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/write/figure"
	"github.com/isopeak/isopeak/internal/write/thin"
)

func plotFormat(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}

func (a *app) plotFlag(c *cobra.Command) {
	addFlag(c, "plot", "", "also draw a picture, to a `FILE` that ends in .svg, .png or .pdf", nil, func(path string) error {
		if a.plot = path; !slices.Contains(figure.Formats, plotFormat(path)) {
			return fmt.Errorf("%s does not end in .svg, .png or .pdf", inputName(path))
		}
		return nil
	})
}

func (a *app) writePlot(picture *thin.Picture) error {
	return a.write(a.plot, func(out io.Writer) error { return figure.Write(out, plotFormat(a.plot), picture) })
}
