package searchtest

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"pgregory.net/rapid"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Provable runs a method as Run does, and returns its bound. It fails unless that has a proof.
func Provable(t rapid.TB, method search.Method, inst *shop.Instance, settings search.Settings) search.Bound {
	t.Helper()
	board, ctx := newBoard(method, inst)
	result := RunOn(ctx, t, board, method, settings, time.Millisecond)
	// A bound of 0 needs no engine.
	bounds := append(board.Provable(), search.Bound{Proof: proof.OfCertificate(func() certificate.Certificate {
		return certificate.Certificate{OneMachine: &certificate.OneMachine{Machine: inst.Jobs[0].Operations[0].Machine + 1}}
	})})
	if bounds[0].Value != result.LowerBound {
		t.Fatalf("the bound is %d, by %s, but only %d has a proof", result.LowerBound, result.ProvedBy, bounds[0].Value)
	}
	return bounds[0]
}

// Body returns the numbers that a section writes.
func Body(t rapid.TB, section proof.Section) []byte {
	t.Helper()
	var w proof.Writer
	if err := section(context.Background(), &w); err != nil {
		t.Fatal(err)
	}
	return w.Bytes()
}

// File returns a proof with the given claim and body, and a checksum that is right.
func File(t rapid.TB, inst *shop.Instance, claim int64, body []byte) []byte {
	t.Helper()
	var file bytes.Buffer
	err := proof.Write(context.Background(), &file, inst, claim, func(_ context.Context, w *proof.Writer) error {
		w.Append(body)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// Flaw returns why the checker refuses a body as a proof of the claim, or nil.
func Flaw(t rapid.TB, inst *shop.Instance, claim int64, body []byte) error {
	t.Helper()
	// The body is one block that is not compressed, where it fits, since a compressor is slow to set up.
	file := fmt.Appendf(nil, "shopgap-proof/1\ninstance_hash \nlower_bound %s\n\x01", inst.FormatTime(claim))
	size := uint16(len(body) + 1)
	file = slices.Concat(binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(file, size), ^size), body, []byte{0})
	file = binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file))
	if len(body) >= math.MaxUint16 {
		file = File(t, inst, claim, body)
	}
	verdict, err := certificate.Verify(bytes.NewReader(file), inst)
	if err != nil {
		t.Fatal(err)
	}
	return verdict.Flaw
}

// Certifies fails unless the bound's proof passes. It returns the body.
func Certifies(t rapid.TB, inst *shop.Instance, bound search.Bound) []byte {
	t.Helper()
	if bound.Proof == nil {
		t.Fatalf("%s has no proof", bound.Name)
	}
	body := Body(t, bound.Proof)
	if flaw := Flaw(t, inst, bound.Value, body); flaw != nil {
		t.Fatalf("the proof of %d by %s is refused: %v", bound.Value, bound.Name, flaw)
	}
	return body
}

// NeverAbove fails if a body passes for more than the optimum of inst: as it is, or after a few
// of its numbers are changed, dropped, repeated or swapped.
func NeverAbove(t *rapid.T, inst *shop.Instance, optimum int64, body []byte) {
	t.Helper()
	var numbers []uint64
	for rest := body; len(rest) > 0; {
		x, size := binary.Uvarint(rest)
		numbers, rest = append(numbers, x), rest[size:]
	}
	random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "alterations"), 0))
	for round := range 6 {
		altered := slices.Clone(numbers)
		for range (round + 1) / 2 {
			altered = alter(random, altered, 1+int(body[0]))
		}
		var encoded []byte
		for _, x := range altered {
			encoded = binary.AppendUvarint(encoded, x)
		}
		if Flaw(t, inst, optimum+1, encoded) == nil {
			t.Fatalf("the optimum is %d, and this proves more: %v", optimum, altered)
		}
	}
}

// alter spares the first numbers, which name the rule.
func alter(random *rand.Rand, numbers []uint64, spared int) []uint64 {
	if len(numbers) <= spared {
		return numbers
	}
	at, other := spared+random.IntN(len(numbers)-spared), spared+random.IntN(len(numbers)-spared)
	end := min(at+1+random.IntN(4), len(numbers))
	switch random.IntN(5) {
	case 0:
		return slices.Delete(numbers, at, end)
	case 1:
		return slices.Insert(numbers, at, slices.Clone(numbers[at:end])...)
	case 2:
		numbers[at], numbers[other] = numbers[other], numbers[at]
	default:
		x := numbers[at]
		values := []uint64{0, 1, x + 1, x - 1, x + 2, x ^ 1, 2 * x, 1 << 62, math.MaxInt64, math.MaxUint64}
		numbers[at] = values[random.IntN(len(values))]
	}
	return numbers
}

// Easier returns a copy of inst with one change that may lower its optimum.
func Easier(t *rapid.T, inst *shop.Instance) *shop.Instance {
	easier := inst.Clone()
	job := &easier.Jobs[rapid.IntRange(0, len(inst.Jobs)-1).Draw(t, "job")]
	op := &job.Operations[rapid.IntRange(0, len(job.Operations)-1).Draw(t, "step")]
	switch buffer := &easier.Machines[op.Machine].Buffer; rapid.IntRange(0, 12).Draw(t, "change") {
	case 0:
		job.NoWait = false
	case 1:
		op.Duration = 0
	case 2:
		op.Duration = max(op.Duration-1, 0)
	case 3:
		buffer.Places++
	case 4:
		*buffer = shop.Buffer{}
	case 5:
		easier.Objective = shop.Makespan
	case 6:
		// Only the smallest shops can be enumerated with free orders.
		if len(inst.Jobs) <= 3 && len(job.Operations) <= 3 && inst.Levels == 1 {
			easier.Shop = shop.JobShop
		}
	default:
		loosen(t, easier, job, &easier.Machines[op.Machine])
	}
	if easier.Validate() != nil {
		return inst
	}
	return easier
}

// loosen changes a date, a weight or a setup, or drops one of the rules that are not basic.
func loosen(t *rapid.T, inst *shop.Instance, job *shop.Job, machine *shop.Machine) {
	switch rapid.IntRange(0, 5).Draw(t, "rule") {
	case 0:
		job.Release /= 2
	case 1:
		job.Weight = new(int64)
	case 2:
		if job.Due != nil {
			*job.Due += 1 + *job.Due/8
		}
	case 3:
		machine.NoIdle, inst.NoSwaps = false, false
	default:
		if machine.Setups != nil {
			rows := append([][]int64{machine.Setups.First}, machine.Setups.Between...)
			if row := rapid.SampledFrom(rows).Draw(t, "before"); row != nil {
				row[rapid.IntRange(0, len(row)-1).Draw(t, "after")] = 0
			}
		}
	}
}
