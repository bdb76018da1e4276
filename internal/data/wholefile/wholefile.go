// Package wholefile replaces a file whole or not at all. Unlike renameio, it does so on Windows too.
package wholefile

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write is os.WriteFile through a hidden temporary file beside path, which it then renames. A file that is replaced
// keeps its permissions, a link is followed, and a device or a pipe is written in place.
func Write(path string, data []byte, mode os.FileMode) error {
	return Stream(path, mode, func(file io.Writer) error {
		_, err := file.Write(data)
		return err
	})
}

// Error marks a failure to write the file, as opposed to an error that the fill function of Stream made itself.
type Error struct{ error }

func (e Error) Unwrap() error { return e.error }

// Stream is Write for content that may be too large for memory. If fill fails, nothing is written.
func Stream(path string, mode os.FileMode, fill func(io.Writer) error) error {
	if isSpecial(path) {
		var content bytes.Buffer
		if err := fill(&content); err != nil {
			return err
		}
		return marked(os.WriteFile(path, content.Bytes(), mode))
	}
	path = followed(path)
	file, err := createTemporary(filepath.Dir(path), mode)
	if err != nil {
		return marked(err)
	}
	temporary := file.Name()
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	err = cmp.Or(fill(marking{file}), marked(file.Sync()), marked(file.Close()))
	if err == nil {
		err = marked(os.Rename(temporary, path))
	}
	if err != nil {
		_ = os.Remove(temporary) // the first error says more
	}
	return err
}

type marking struct{ file *os.File }

func (m marking) Write(data []byte) (int, error) {
	written, err := m.file.Write(data)
	return written, marked(err)
}

func marked(err error) error {
	if err == nil {
		return nil
	}
	return Error{err}
}

// Try returns the reason why Write would fail, as far as that can be known beforehand. It leaves nothing behind.
func Try(path string) error {
	if _, err := os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return errors.Unwrap(err) // such as a name that is too long
	}
	if isSpecial(path) {
		return nil // to open a pipe would wait for its reader
	}
	return TryFolder(filepath.Dir(followed(path)))
}

// TryFolder writes a byte into a folder and removes it. For a folder that is missing it tries the nearest above it.
func TryFolder(dir string) error {
	if _, err := os.Stat(dir); errors.Is(err, fs.ErrNotExist) && dir != filepath.Dir(dir) {
		return TryFolder(filepath.Dir(dir))
	}
	file, err := createTemporary(dir, 0o600)
	if err == nil {
		_, err = file.Write([]byte{0})
		err = cmp.Or(err, file.Close(), os.Remove(file.Name()))
	}
	return errors.Unwrap(err) // the temporary file's name would only puzzle
}

func createTemporary(dir string, mode os.FileMode) (*os.File, error) {
	return os.OpenFile(filepath.Join(dir, ".shopgap-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func isSpecial(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular()
}

func followed(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}
