package certificate

import (
	"bufio"
	"cmp"
	"compress/flate"
	"errors"
	"hash/crc32"
	"io"
	"regexp"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Verdict is what Verify has found.
type Verdict struct {
	// LowerBound is the file's claim, and Hash names the instance that it was made for, as in a Certificate.
	LowerBound int64
	Hash       string
	// Flaw is nil if no schedule has an objective below LowerBound, or else why the file does not show that.
	Flaw error
}

// residue is the CRC-32 of any bytes that end with their own CRC-32.
const residue, maxJSON = 0x2144DF1C, 1 << 28

var header = regexp.MustCompile(`^shopgap-proof/1\ninstance_hash ([!-~]*)\nlower_bound ([!-~]*)\n`)

// Verify checks a proof from solve, or a certificate in JSON, against inst. It reads a proof once,
// as a stream. An error means that the file cannot be read: it is cut, altered or of another format.
func Verify(file io.Reader, inst *shop.Instance) (v Verdict, err error) {
	if err := inst.Validate(); err != nil {
		return v, err
	}
	checksum := crc32.NewIEEE()
	raw := bufio.NewReader(io.TeeReader(file, checksum))
	start, _ := raw.Peek(256) // a shorter file is judged by what it has
	if !strings.HasPrefix(string(start), "shopgap-proof/") {
		data, unread := io.ReadAll(io.LimitReader(raw, maxJSON))
		c, err := Read(data, inst)
		if err != nil {
			return v, cmp.Or(unread, err)
		}
		return Verdict{c.LowerBound, c.Hash, c.Check(inst)}, nil
	}
	err = judge(func() {
		fields := header.FindStringSubmatch(string(start))
		require(fields != nil, "the header is damaged, or its version is not shopgap-proof/1")
		_, _ = raw.Discard(len(fields[0])) // they are in the buffer
		claim, body := scaled("lower_bound", fields[2], inst.Decimals), io.LimitReader(flate.NewReader(raw), maxBody)
		flaw := judge(func() { (&reader{body: bufio.NewReader(body)}).proof(inst, claim) })
		// Damage explains any flaw, so it is reported first.
		rest, _ := io.Copy(io.Discard, raw)
		require(checksum.Sum32() == residue && (flaw != nil || rest == crc32.Size), "the checksum is wrong: the file was cut or altered, or cannot be read")
		v = Verdict{claim, fields[1], flaw}
	})
	return v, err
}

func (r *reader) proof(inst *shop.Instance, claim int64) {
	require(claim <= maxObjective, "it claims more than running one operation at a time takes")
	r.section(restate(inst, max(claim, 0)))
	end := r.unsigned()
	_, err := r.body.ReadByte()
	require(end == 0 && errors.Is(err, io.EOF), "the end mark does not follow the last section")
}

// judge returns the flaw with which check refuses, or nil.
func judge(check func()) (err error) {
	defer func() {
		found := recover()
		if f, isFlaw := found.(flaw); isFlaw {
			err = f
		} else if found != nil {
			panic(found)
		}
	}()
	check()
	return nil
}
