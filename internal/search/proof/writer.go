// Package proof writes the files that package certificate checks, as docs/proof-format.md
// specifies them. The two share no code.
package proof

import (
	"cmp"
	"compress/flate"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/shopgap/shopgap/shop"
)

// Section writes one section, from the name of its rule on, that proves the bound which carries it.
//
// It runs only on demand, after the search and perhaps more than once, so it must not depend on
// anything that changes. It may search again. If so, it returns the error of ctx or of w as soon as
// there is one. After any error but a fault or a failed write, a lower bound is proved instead.
type Section func(ctx context.Context, w *Writer) error

// maxBody is the checker's limit on the bytes of a body.
const maxBody = 1 << 36

// ErrTooLarge is a proof that the checker would refuse for its size.
var ErrTooLarge = errors.New("it is too large for the checker")

// Writer takes the numbers of a proof. The zero Writer keeps them in memory, for Append.
type Writer struct {
	pending []byte
	out     io.Writer
	written int64
	err     error
}

// Rule begins a section.
func (w *Writer) Rule(name string) {
	w.Index(len(name))
	w.Append([]byte(name))
}

// Natural writes an unsigned number.
func (w *Writer) Natural(x int64) {
	w.pending = binary.AppendUvarint(w.pending, uint64(x))
	w.flushIfFull()
}

// Index writes an unsigned number.
func (w *Writer) Index(k int) { w.Natural(int64(k)) }

// Flag writes 1 if set, and else 0.
func (w *Writer) Flag(set bool) {
	if set {
		w.Index(1)
	} else {
		w.Index(0)
	}
}

// Integers writes signed numbers, without their count.
func (w *Writer) Integers(list ...int64) {
	for _, x := range list {
		w.pending = binary.AppendVarint(w.pending, x)
	}
	w.flushIfFull()
}

// Append writes numbers that are already encoded.
func (w *Writer) Append(encoded []byte) {
	w.pending = append(w.pending, encoded...)
	w.flushIfFull()
}

// Bytes returns all that a zero Writer has taken.
func (w *Writer) Bytes() []byte { return w.pending }

// Err returns the first failure, after which nothing more is written.
func (w *Writer) Err() error { return w.err }

func (w *Writer) flushIfFull() {
	if len(w.pending) >= 1<<16 && w.out != nil {
		w.flush()
	}
}

func (w *Writer) flush() {
	w.written += int64(len(w.pending))
	if w.err == nil && w.written >= maxBody {
		w.err = ErrTooLarge
	}
	if w.err == nil {
		_, err := w.out.Write(w.pending)
		w.fail(err)
	}
	w.pending = w.pending[:0]
}

func (w *Writer) fail(err error) { w.err = cmp.Or(w.err, err) }

// Write writes a whole file, which claims that no schedule of inst has an objective below bound.
func Write(ctx context.Context, file io.Writer, inst *shop.Instance, bound int64, section Section) error {
	checksum := crc32.NewIEEE()
	summed := io.MultiWriter(file, checksum)
	body, err := flate.NewWriter(summed, flate.BestSpeed)
	if err != nil {
		return err
	}
	w := &Writer{out: body}
	_, err = fmt.Fprintf(summed, "shopgap-proof/1\ninstance_hash %s\nlower_bound %s\n", inst.Hash(), inst.FormatTime(bound))
	w.fail(err)
	if err := section(ctx, w); err != nil {
		return err
	}
	const endMark = 0
	w.Integers(endMark)
	w.flush()
	w.fail(body.Close())
	_, err = file.Write(binary.LittleEndian.AppendUint32(nil, checksum.Sum32()))
	w.fail(err)
	return w.err
}
