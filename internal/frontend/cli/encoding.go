package cli

import (
	"github.com/spf13/cobra"

	"github.com/isopeak/isopeak/internal/read/codepage"
)

// encodingFlag adds --encoding, for codepage.Recode.
func (a *app) encodingFlag(c *cobra.Command) {
	const usage = "the code page of a file that is not UTF-8, by `NAME`: cp1251, windows-1250, shift_jis, gbk, macroman and others"
	usual := []string{"cp1250", "cp1251", "cp1252", "latin1", "macroman", "shift_jis", "gbk", "big5", "euc-kr"}
	addFlag(c, "encoding", "", usage, usual, func(name string) (err error) {
		a.encoding, err = codepage.Find(name)
		return err
	})
}
