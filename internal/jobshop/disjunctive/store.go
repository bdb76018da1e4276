package disjunctive

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/shopgap/shopgap/internal/jobshop/lcg"
	"github.com/shopgap/shopgap/internal/search/proof"
)

// entry is a nogood as a proof has it, with gaps for the steps that name a slot.
type entry struct {
	facts int
	text  []byte
	// needs has the nogoods that it rests on: first those of one fact, and then one for each gap.
	needs []lcg.ID
	gaps  []int
}

func (e *entry) begin(facts int, units []lcg.ID) {
	e.facts, e.text, e.needs, e.gaps = facts, e.text[:0], append(e.needs[:0], units...), e.gaps[:0]
	e.numbers(facts)
}

func (e *entry) numbers(list ...int) {
	for _, x := range list {
		e.text = binary.AppendUvarint(e.text, uint64(x))
	}
}

func (e *entry) signed(x int64) { e.text = binary.AppendVarint(e.text, x) }

func (e *entry) refer(id lcg.ID) { e.needs, e.gaps = append(e.needs, id), append(e.gaps, len(e.text)) }

func (e *entry) encode(out []byte) []byte {
	for _, x := range [...]int{e.facts, len(e.needs), len(e.gaps)} {
		out = binary.AppendUvarint(out, uint64(x))
	}
	for _, id := range e.needs {
		out = binary.AppendUvarint(out, uint64(id))
	}
	for _, gap := range e.gaps {
		out = binary.AppendUvarint(out, uint64(gap))
	}
	return append(out, e.text...)
}

func (e *entry) decode(data []byte) {
	next := func() int {
		x, size := binary.Uvarint(data)
		data = data[size:]
		return int(x)
	}
	e.facts, e.needs, e.gaps = next(), e.needs[:0], e.gaps[:0]
	needs, gaps := next(), next()
	for range needs {
		e.needs = append(e.needs, lcg.ID(next()))
	}
	for range gaps {
		e.gaps = append(e.gaps, next())
	}
	e.text = data
}

// store keeps the nogoods of all threads until the refutation says which of them it needs.
type store struct {
	// inMemory is how many bytes are kept in memory before they go to a temporary file.
	inMemory int

	mu sync.Mutex
	// Entry k ends at ends[k], counting from 1. The first spilled bytes are in the file, and the others pending.
	ends    []int64
	file    *os.File
	spilled int64
	pending []byte
	err     error
}

func (s *store) add(e *entry) lcg.ID {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.ends) == 0 {
		s.ends = append(s.ends, 0)
	}
	s.pending = e.encode(s.pending)
	s.ends = append(s.ends, s.spilled+int64(len(s.pending)))
	if len(s.ends) > math.MaxInt32/2 {
		s.err = proof.ErrTooLarge
	}
	if len(s.pending) > s.inMemory && s.err == nil {
		s.err = s.spill()
	}
	return lcg.ID(len(s.ends) - 1)
}

func (s *store) spill() (err error) {
	if s.file == nil {
		s.file, err = os.CreateTemp("", "shopgap-nogoods-")
	}
	if err == nil {
		_, err = s.file.Write(s.pending)
	}
	if err != nil {
		return fmt.Errorf("keeping the nogoods in a temporary file: %w", err)
	}
	s.spilled, s.pending = s.spilled+int64(len(s.pending)), s.pending[:0]
	return nil
}

func (s *store) failure() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}

// close removes the file. A failure would take nothing from the proof.
func (s *store) close() {
	if s.file != nil {
		_, _ = s.file.Close(), os.Remove(s.file.Name())
	}
}

// load reads an entry into e, whose text is good until the next call.
func (s *store) load(ctx context.Context, id lcg.ID, e *entry, scratch *[]byte) error {
	from, to := s.ends[id-1], s.ends[id]
	if from >= s.spilled {
		e.decode(s.pending[from-s.spilled : to-s.spilled])
		return ctx.Err()
	}
	*scratch = slices.Grow((*scratch)[:0], int(to-from))[:to-from]
	if _, err := s.file.ReadAt(*scratch, from); err != nil {
		return err
	}
	e.decode(*scratch)
	return ctx.Err()
}

// write writes the nogoods that the refutation needs. Each gives up its slot after its last use.
func (s *store) write(ctx context.Context, w *proof.Writer, refutation lcg.ID) error {
	if refutation == 0 {
		w.Index(0)
		w.Index(stepEnd)
		return nil
	}
	var e entry
	var scratch []byte
	lastUse := make([]lcg.ID, refutation+1)
	lastUse[refutation] = refutation
	for id := refutation; id > 0; id-- {
		if lastUse[id] == 0 {
			continue
		}
		if err := s.load(ctx, id, &e, &scratch); err != nil {
			return err
		}
		for _, needed := range e.needs {
			lastUse[needed] = cmp.Or(lastUse[needed], id)
		}
	}
	slots, used, free := make([]int32, refutation+1), int32(0), []int32{}
	for id := lcg.ID(1); id <= refutation; id++ {
		if lastUse[id] == 0 {
			continue
		}
		if err := cmp.Or(s.load(ctx, id, &e, &scratch), w.Err()); err != nil {
			return err
		}
		written := 0
		for k, needed := range e.needs[len(e.needs)-len(e.gaps):] {
			w.Append(e.text[written:e.gaps[k]])
			w.Index(stepListed + 2*int(slots[needed]))
			written = e.gaps[k]
			if lastUse[needed] == id {
				free, lastUse[needed] = append(free, slots[needed]), 0
			}
		}
		w.Append(e.text[written:])
		if e.facts > 1 {
			if len(free) == 0 {
				free, used = append(free, used), used+1
			}
			slots[id], free = free[len(free)-1], free[:len(free)-1]
			w.Index(int(slots[id]))
		}
	}
	return nil
}
