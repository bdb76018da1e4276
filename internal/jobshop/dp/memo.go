package dp

import (
	"cmp"
	"encoding/gob"
	"errors"
	"slices"

	"github.com/shopgap/shopgap/internal/search"
)

// progress begins what a checkpoint keeps of the passes. If a sweep is under way, batches of its unexpanded
// states follow, and an empty one ends them.
type progress struct {
	Thresholds     search.Thresholds
	Pass           search.Pass
	Earlier, Nodes int64
	Share          float64
	Reached        int64
	Solved         bool
	// Size is that of a state, or 0 between two passes.
	Size, Layer int
	// These are of the waste, in a blocking shop.
	Backward bool
	Cap      int32
	Least    []int32
}

// batch has states that are so many layers ahead.
type batch struct {
	Ahead  int
	States []int32
}

// Changed implements search.Memo.
func (p *passes) Changed() bool { return true }

// Save implements search.Memo.
func (p *passes) Save(encoder *gob.Encoder) error {
	saved := progress{Thresholds: p.thresholds, Pass: p.pass, Earlier: p.earlier, Share: p.share, Reached: p.reached, Solved: p.solved}
	s := p.sweep
	if s == nil || p.board.Lower() >= p.board.Upper() {
		return encoder.Encode(saved)
	}
	saved.Nodes, saved.Size, saved.Layer, saved.Backward = s.nodes.Load(), s.size, s.layer, s.layout == p.backward
	if p.waste != nil {
		saved.Cap = p.waste.cap
		for code := range p.waste.least {
			saved.Least = append(saved.Least, p.waste.least[code].Load())
		}
	}
	err := encoder.Encode(saved)
	s.unexpanded(func(ahead int, states []int32) {
		if err == nil && len(states) > 0 {
			err = encoder.Encode(batch{ahead, states})
		}
	})
	return cmp.Or(err, encoder.Encode(batch{}))
}

// unexpanded visits the states that the sweep has yet to expand.
func (s *sweep) unexpanded(visit func(ahead int, states []int32)) {
	var live []int32
	for shard, kept := range s.kept {
		// A shard waits if it has been sifted, and not yet expanded.
		if taken := shard < int(s.taken.Load()); taken == s.sifted {
			continue
		}
		live = live[:0]
		for one := range slices.Chunk(kept, s.size) {
			if one[rankAt] != dominated {
				live = append(live, one...)
			}
		}
		visit(0, live)
	}
	for _, w := range s.workers {
		for ahead := range w.inbox {
			for _, blocks := range w.inbox[(s.layer+ahead)%len(w.inbox)] {
				for _, b := range blocks {
					visit(ahead, b)
				}
			}
		}
	}
}

var errMisfit = errors.New("its states do not fit the instance")

// Load implements search.Memo. It leaves a sweep that has outgrown the memory of this run.
func (p *passes) Load(decoder *gob.Decoder) error {
	var saved progress
	if err := decoder.Decode(&saved); err != nil {
		return err
	}
	saved.Thresholds.Threads, saved.Thresholds.Later = p.thresholds.Threads, p.thresholds.Later
	p.thresholds, p.pass, p.earlier, p.share, p.reached, p.solved = saved.Thresholds, saved.Pass, saved.Earlier, saved.Share, saved.Reached, saved.Solved
	if saved.Size == 0 {
		return nil
	}
	l := p.forward
	if p.backward != nil {
		p.waste = newWaste(p.backward, 0, 0)
		if len(saved.Least) != len(p.waste.least) {
			return errMisfit
		}
		p.waste.cap = saved.Cap
		for code, least := range saved.Least {
			p.waste.least[code].Store(least)
		}
		if saved.Backward {
			l = p.backward
		} else {
			p.waste.turn(p.backward)
		}
	}
	p.start(l)
	return p.fill(decoder, saved)
}

// fill replaces the empty schedule of a new sweep with the saved states.
func (p *passes) fill(decoder *gob.Decoder, saved progress) error {
	s, w := p.sweep, p.sweep.workers[0]
	for shard := range w.inbox[0] {
		w.inbox[0][shard] = nil
	}
	s.layer, w.made = saved.Layer, 0
	s.nodes.Store(saved.Nodes)
	for b := (batch{}); search.Affordable(1, s.bytes()) > 0; b = (batch{States: b.States[:0]}) {
		s.waiting.Store(w.made)
		if err := decoder.Decode(&b); err != nil || len(b.States) == 0 {
			return err
		}
		if saved.Size != s.size || len(b.States)%s.size != 0 || b.Ahead < 0 || b.Ahead >= len(w.inbox) {
			return errMisfit
		}
		for one := range slices.Chunk(b.States, s.size) {
			w.add(one, b.Ahead, none)
		}
	}
	p.sweep = nil
	return nil
}
