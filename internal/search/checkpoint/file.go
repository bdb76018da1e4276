package checkpoint

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search"
)

// Format is the first line of each file. The instance's hash is the second, and a stream of encoding/gob
// follows. The file ends with the SHA-256 of all that.
const Format = "shopgap-checkpoint/1"

// writeFile replaces a file whole or not at all.
func writeFile(path, hash string, fill func(*gob.Encoder) error) error {
	return wholefile.Stream(path, 0o666, func(file io.Writer) error {
		sum := sha256.New()
		out := bufio.NewWriterSize(io.MultiWriter(file, sum), 1<<16)
		_, err := fmt.Fprintf(out, "%s\n%s\n", Format, hash)
		err = cmp.Or(err, fill(gob.NewEncoder(out)), out.Flush())
		if err == nil {
			_, err = file.Write(sum.Sum(nil))
		}
		return err
	})
}

// readFile decodes nothing before the whole file has passed its checks. An empty hash stands for any instance.
func readFile(path, hash string, read func(*gob.Decoder) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // nothing was written
	info, err := file.Stat()
	if err != nil {
		return err
	}
	size := max(info.Size()-sha256.Size, 0)
	sum, stored := sha256.New(), make([]byte, sha256.Size)
	if _, err := io.Copy(sum, io.NewSectionReader(file, 0, size)); err != nil {
		return err
	}
	_, _ = file.ReadAt(stored, size) // a short file fails the comparison
	in := bufio.NewReaderSize(io.NewSectionReader(file, 0, size), 1<<16)
	line := func() string {
		text, _ := in.ReadSlice('\n') // the same holds here
		return strings.TrimSuffix(string(text), "\n")
	}
	switch format, theirs, intact := line(), line(), bytes.Equal(sum.Sum(nil), stored); {
	case intact && format != Format:
		return search.Usagef("%s has the format %.40q, and this shopgap reads %q", path, format, Format)
	case !intact:
		return damaged(path, errors.New("its checksum is wrong"))
	case hash != "" && theirs != hash:
		return search.Usagef("%s is a checkpoint of another instance, or of this one under other rules or another objective; use another folder", path)
	}
	if err := read(gob.NewDecoder(in)); err != nil {
		return damaged(path, err)
	}
	return nil
}

func damaged(path string, cause error) error {
	return search.Usagef("%s is damaged, or no checkpoint: %w. Restore it from a copy, or delete it to go on without it", path, cause)
}
