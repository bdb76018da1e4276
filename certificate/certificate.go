// Package certificate checks proofs of lower bounds. It shares no code with the solver, and its
// integers cannot overflow, so a bound that it accepts rests on these files and on the rules of
// package shop. docs/certificates.md and docs/proof-format.md describe the formats and the reasoning.
package certificate

import (
	"bufio"
	"cmp"
	"compress/flate"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"regexp"
	"strings"

	"github.com/shopgap/shopgap/shop"
)

// Certificate claims a lower bound, and has exactly one proof of it, which needs no search.
type Certificate struct {
	// LowerBound is in the unit of the instance; see shop.Instance.Decimals.
	LowerBound int64
	// Hash is only a label: a proof is always checked against the instance at hand, and may hold for others.
	Hash        string
	PathWeights *PathWeights
	OneMachine  *OneMachine
}

// Check returns nil if no schedule of inst has an objective below LowerBound, or else why the proof does not show that.
func (c *Certificate) Check(inst *shop.Instance) error {
	if err := inst.Validate(); err != nil {
		return err
	}
	if err := inst.Supported("a certificate", everything); err != nil {
		return err
	}
	return judge(func() {
		require((c.PathWeights == nil) != (c.OneMachine == nil), "expected exactly one of path_weights and one_machine")
		inst, claim := restate(inst, c.LowerBound)
		if c.PathWeights != nil {
			reaches(inst, c.PathWeights.bound(inst), claim)
		} else {
			reaches(inst, c.OneMachine.bound(inst), claim)
		}
	})
}

const format = "shopgap-certificate/1"

type fileJSON struct {
	Format      string          `json:"format"`
	LowerBound  json.RawMessage `json:"lower_bound"` // in the user's unit
	Hash        string          `json:"instance_hash"`
	OneMachine  *OneMachine     `json:"one_machine,omitzero"`
	PathWeights *PathWeights    `json:"path_weights,omitzero"`
}

// Write writes the certificate, which is for inst, as JSON.
func (c *Certificate) Write(w io.Writer, inst *shop.Instance) error {
	data, _ := json.Marshal(fileJSON{format, []byte(inst.FormatTime(c.LowerBound)), c.Hash, c.OneMachine, c.PathWeights}) // it cannot fail
	_, err := fmt.Fprintln(w, strings.NewReplacer(`":null`, `": []`, `":`, `": `, ",", ", ").Replace(string(data)))
	return err
}

// Read reads a certificate, to be checked against inst. An unknown or repeated field is an error.
func Read(data []byte, inst *shop.Instance) (c *Certificate, err error) {
	err = judge(func() {
		var file fileJSON
		decode(data, &file, &file.Format, format)
		c = &Certificate{scaled("lower_bound", string(file.LowerBound), inst.Decimals), file.Hash, file.PathWeights, file.OneMachine}
	})
	return c, err
}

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
