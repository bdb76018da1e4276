package certificate

import (
	"bytes"
	"errors"
	"os"
	"testing"
)

// A released proof must keep passing. So these files are never written anew, and a new rule gets its own pair.
func TestAStoredProofOfEachRulePasses(t *testing.T) {
	for _, rule := range rules() {
		data, missing := os.ReadFile("testdata/stored/" + rule.name + ".json")
		proof, alsoMissing := os.ReadFile("testdata/stored/" + rule.name + ".proof")
		inst, unreadable := ReadInstance(data)
		if err := errors.Join(missing, alsoMissing, unreadable); err != nil {
			t.Fatal(err)
		}
		verdict, err := Verify(bytes.NewReader(proof), inst)
		if err != nil || verdict.Flaw != nil || verdict.LowerBound == 0 || verdict.Hash != inst.Hash() {
			t.Errorf("%s: %+v, %v", rule.name, verdict, err)
		}
	}
}
