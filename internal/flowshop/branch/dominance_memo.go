package branch

import (
	"encoding/gob"
	"errors"
	"unsafe"

	"github.com/shopgap/shopgap/internal/flowshop/kernel"
)

// storedShard has the states of each set one after the other, with their marks.
type storedShard[T kernel.Time] struct {
	Sets    []uint64
	Lengths []int
	States  []T
}

// Changed implements search.Memo.
func (f *dominanceTable[T]) Changed() bool { return true }

// Save implements search.Memo.
func (f *dominanceTable[T]) Save(encoder *gob.Encoder) error {
	var stored storedShard[T]
	err := encoder.Encode(f.mark)
	for k := 0; k < len(f.shards) && err == nil; k++ {
		stored.Sets, stored.Lengths, stored.States = stored.Sets[:0], stored.Lengths[:0], stored.States[:0]
		for set, known := range f.shards[k].sets {
			stored.Sets, stored.Lengths, stored.States = append(stored.Sets, set), append(stored.Lengths, len(known.states)), append(stored.States, known.states...)
		}
		err = encoder.Encode(stored)
	}
	return err
}

// Load implements search.Memo. A pass begins after it, so the loaded states drop only prefixes that are
// worse everywhere. That holds whether or not their own subtrees were ever searched.
func (f *dominanceTable[T]) Load(decoder *gob.Decoder) error {
	err := decoder.Decode(&f.mark)
	f.newPass()
	for k := 0; k < len(f.shards) && err == nil && f.room.Load() > 0; k++ {
		var stored storedShard[T]
		err = decoder.Decode(&stored)
		f.room.Add(-int64(len(stored.States))*int64(unsafe.Sizeof(f.mark)) - bytesPerSet*int64(len(stored.Sets)))
		f.shards[k].sets = make(map[uint64]knownStates[T], len(stored.Sets))
		for at, set := range stored.Sets {
			if at >= len(stored.Lengths) || stored.Lengths[at] < 0 || stored.Lengths[at] > len(stored.States) {
				return errors.New("a set lacks its states")
			}
			length := stored.Lengths[at]
			f.shards[k].sets[set], stored.States = knownStates[T]{states: stored.States[:length:length]}, stored.States[length:]
		}
	}
	return err
}
