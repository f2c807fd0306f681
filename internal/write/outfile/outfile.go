// Package outfile writes files that appear whole or not at all.
package outfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync"
)

// A File collects its content beside its path, until Commit renames it there. A
// device or a pipe is written directly.
type File struct {
	file         *os.File
	name, target string // as given, and after following links; no target if direct
}

// unfinished holds the files that an interrupt must remove.
var unfinished struct {
	sync.Mutex
	files map[*File]bool
}

// Create starts a file.
func Create(path string) (*File, error) {
	f := &File{name: path}
	info, err := os.Stat(path)
	if err == nil {
		// Opening an existing file shows whether the user may replace it.
		// /dev/stdout may stand for a regular file, which the shell holds open.
		if f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err != nil {
			return nil, f.failure(err)
		}
		if !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/std") || strings.HasPrefix(path, "/dev/fd/") {
			return f, nil
		}
		f.file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return nil, f.failure(err)
	}
	f.target = followLinks(path)

	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.files == nil {
		unfinished.files = map[*File]bool{}
	}
	folder, _ := filepath.Split(f.target)
	if f.file, err = os.OpenFile(fmt.Sprintf("%s.isopeak-%x.part", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return nil, f.failure(err)
	}
	if info != nil {
		_ = f.file.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	unfinished.files[f] = true
	return f, nil
}

// followLinks also follows a link to a file that does not exist yet.
func followLinks(path string) string {
	for range 40 {
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return path
}

// AreSame reports whether two paths name one file, which need not exist yet. A device takes any number of writers.
func AreSame(a, b string) bool {
	isOne := func(a, b string) bool {
		first, _ := os.Stat(a) // nil on an error, which is the same as nothing
		second, _ := os.Stat(b)
		return os.SameFile(first, second) && first.Mode()&os.ModeDevice == 0
	}
	a, b = followLinks(a), followLinks(b)
	return isOne(a, b) || filepath.Base(a) == filepath.Base(b) && a != os.DevNull && isOne(filepath.Dir(a), filepath.Dir(b))
}

// Abandon removes every unfinished file, for a process that is about to end. It keeps
// the lock, so that no file is started or committed afterwards.
func Abandon() {
	unfinished.Lock()
	for f := range unfinished.files {
		if os.Remove(f.file.Name()) != nil {
			// Windows removes no file that is open.
			f.file.Close()
			os.Remove(f.file.Name())
		}
	}
}

// failure names the user's path, not the temporary one.
func (f *File) failure(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	if err != nil {
		return n, f.failure(err)
	}
	return n, nil
}

// Commit puts the finished file in place.
func (f *File) Commit() error {
	err := f.file.Close()
	if err == nil && f.target != "" {
		unfinished.Lock()
		if err = os.Rename(f.file.Name(), f.target); err == nil {
			delete(unfinished.files, f)
		}
		unfinished.Unlock()
	}
	if err != nil {
		f.Discard()
		return f.failure(err)
	}
	return nil
}

// Discard gives the file up. After Commit it does nothing.
func (f *File) Discard() {
	f.file.Close()
	unfinished.Lock()
	defer unfinished.Unlock()
	if unfinished.files[f] {
		os.Remove(f.file.Name())
		delete(unfinished.files, f)
	}
}
