// Package certificate checks proofs of lower bounds. It shares no code with the solver, and its
// integers cannot overflow, so a bound that it accepts rests on these files and on the rules of
// package shop. docs/certificates.md and docs/proof-format.md describe the formats and the reasoning.
package certificate

import (
	"encoding/json"
	"fmt"
	"io"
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
