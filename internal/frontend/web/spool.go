package web

import (
	"bytes"
	"context"
	"io"
	"os"
)

// A spool is an upload in a temporary file, or in memory where no such file can be made, as in a browser.
// A zip needs random access, and a browser takes no answer while it is sending, so a list cannot be read as it comes.
type spool struct {
	ctx     context.Context
	content io.ReaderAt
	size    int64
	close   func()
}

// newSpool copies all of body. The caller closes the spool.
func newSpool(ctx context.Context, body io.Reader) (*spool, error) {
	file, err := os.CreateTemp("", "isopeak-list-")
	if err != nil {
		content, err := io.ReadAll(body)
		return &spool{ctx: ctx, content: bytes.NewReader(content), size: int64(len(content)), close: func() {}}, err
	}
	// Except on Windows, an open file needs no name, and then even a killed server leaves none behind.
	isNamed := os.Remove(file.Name()) != nil
	s := &spool{ctx: ctx, content: file, close: func() {
		_ = file.Close() // its content is no longer wanted
		if isNamed {
			_ = os.Remove(file.Name()) // nothing more can be done
		}
	}}
	if s.size, err = io.Copy(file, body); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// ReadAt ends with the request, which stops the passes over a workbook that come before its first row.
func (s *spool) ReadAt(p []byte, offset int64) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.content.ReadAt(p, offset)
}
