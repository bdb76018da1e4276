package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/shopgap/shopgap/format"
	"github.com/shopgap/shopgap/internal/data/wholefile"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/shop"
)

func checkOutput(path string) error { return checkWritable("--output", path) }

// checkWritable refuses a flag's path that cannot be written, before any time goes into a search.
func checkWritable(flag, path string) error {
	if path == "" || path == "-" {
		return nil
	}
	if isFolder(path) {
		return search.Usagef("%s %s is a folder, expected a file", flag, path)
	}
	if !isFolder(filepath.Dir(path)) {
		return search.Usagef("%s %s: there is no folder %s", flag, path, filepath.Dir(path))
	}
	if err := wholefile.Try(path); err != nil {
		return search.Usagef("%s %s cannot be written: %w", flag, path, err)
	}
	return nil
}

// checkFolder is checkWritable for a folder that will be made if it is missing. It makes none.
func checkFolder(flag, dir string) error {
	if dir == "" {
		return nil
	}
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return search.Usagef("%s %s is a file, expected a folder", flag, dir)
	}
	if err := wholefile.TryFolder(dir); err != nil {
		return search.Usagef("%s %s cannot be written: %w", flag, dir, err)
	}
	return nil
}

// writeOutput writes to standard output for the paths "" and "-". A file is replaced
// whole or not at all.
func writeOutput(command *cobra.Command, path string, write func(io.Writer) error) error {
	if path == "" || path == "-" {
		return write(command.OutOrStdout())
	}
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	if err := wholefile.Write(path, content.Bytes(), 0o666); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// writeIndentedJSON writes bytes that are not UTF-8, which a path or a program's output may have, as U+FFFD.
func writeIndentedJSON[T any](w io.Writer, value T) error {
	text, err := json.Marshal(value, json.Deterministic(true), jsontext.WithIndent(" "), jsontext.AllowInvalidUTF8(true))
	if err == nil {
		_, err = w.Write(append(text, '\n'))
	}
	return err
}

// jsonNumber is a number as it is written, so that no digit is lost.
type jsonNumber string

func (n jsonNumber) MarshalJSON() ([]byte, error) { return []byte(n), nil }

func exactTime(inst *shop.Instance, t int64) jsonNumber { return jsonNumber(inst.FormatTime(t)) }

func writeOnOneLine(w io.Writer, inst *shop.Instance) error {
	var text bytes.Buffer
	if err := format.WriteInstance(&text, inst); err != nil {
		return err
	}
	return jsontext.NewEncoder(w).WriteValue(text.Bytes())
}

// formatOf names the format that a path's extension, or a format's other name, stands for.
func formatOf(path string) string {
	switch name := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); name {
	case "htm":
		return "html"
	case "markdown":
		return "md"
	case "latex":
		return "tex"
	default:
		return name
	}
}

func isPicture(format string) bool { return slices.Contains([]string{"svg", "png", "pdf"}, format) }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
