package format

import (
	"bufio"
	"cmp"
	"io"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
)

// objectWriter writes a JSON object with a line for each field and for each row of
// a long list, which is easier to read and to compare than full indentation.
type objectWriter struct {
	w         *bufio.Writer
	options   json.Options
	separator string
	err       error
}

func newObjectWriter(w io.Writer) *objectWriter {
	return &objectWriter{w: bufio.NewWriterSize(w, 1<<16), separator: "{", options: json.JoinOptions(
		json.Deterministic(true), jsontext.SpaceAfterColon(true), jsontext.SpaceAfterComma(true), jsontext.AllowInvalidUTF8(true))}
}

// text ignores errors: the buffer keeps the first, and close returns it.
func (o *objectWriter) text(parts ...string) {
	for _, part := range parts {
		_, _ = o.w.WriteString(part)
	}
}

func quote(text string) string {
	quoted, _ := jsontext.AppendQuote(nil, text) // bytes that are not UTF-8 come out as U+FFFD
	return string(quoted)
}

func (o *objectWriter) key(key string) {
	o.text(o.separator + "\n \"" + key + "\": ")
	o.separator = ","
}

func (o *objectWriter) close() error {
	o.text("\n}\n")
	return cmp.Or(o.err, o.w.Flush())
}

func encode[T any](o *objectWriter, value T) {
	o.err = cmp.Or(o.err, json.MarshalWrite(o.w, value, o.options))
}

func field[T any](o *objectWriter, key string, value T) {
	o.key(key)
	encode(o, value)
}

func rows[T any](o *objectWriter, key string, count int, row func(int) T) {
	o.key(key)
	o.text("[")
	for k := range count {
		if k > 0 {
			o.text(",")
		}
		o.text("\n  ")
		encode(o, row(k))
	}
	o.text("\n ]")
}
