package web

import (
	"context"
	"fmt"
	"io"
	"os"
)

// A spool is an upload in a temporary file. A zip needs random access, and a browser takes
// no answer while it is sending, so a list cannot be read as it comes.
type spool struct {
	ctx     context.Context
	file    *os.File
	size    int64
	isNamed bool // it is still in its folder
}

// newSpool copies all of body. The caller closes the spool.
func newSpool(ctx context.Context, body io.Reader) (*spool, error) {
	file, err := os.CreateTemp("", "isopeak-list-")
	if err != nil {
		return nil, fmt.Errorf("the server cannot make a temporary file: %w", err)
	}
	// Except on Windows, an open file needs no name, and then even a killed server leaves none behind.
	s := &spool{ctx: ctx, file: file, isNamed: os.Remove(file.Name()) != nil}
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
	return s.file.ReadAt(p, offset)
}

func (s *spool) close() {
	_ = s.file.Close() // its content is no longer wanted
	if s.isNamed {
		_ = os.Remove(s.file.Name()) // nothing more can be done
	}
}
