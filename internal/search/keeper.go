package search

import "encoding/gob"

// Keeper is a board's part of a checkpoint. It saves engines only between their turns.
type Keeper interface {
	// Keep loads what was saved under a name, if anything, and from then on saves the memo.
	Keep(name string, memo Memo)
	// Share has the passes trade with the ledger of their name: now, and at each later Sync.
	Share(passes *Passes)
	// Sync trades with the checkpoint at once.
	Sync()
	// Inner becomes the keeper of a related problem's board, and puts on it what was saved under a name.
	Inner(name string, board *Board)
}

// Memo is what an engine has learned. It may rest on the incumbent's objective, but on nothing else that the
// engine leaves out, since it may be older than the rest of the checkpoint or come from another process.
type Memo interface {
	// Changed reports whether there is anything new to save.
	Changed() bool
	Save(*gob.Encoder) error
	Load(*gob.Decoder) error
}

// Recall returns the value that the board's checkpoint has under a name, or nil. From then on it keeps
// there what save returns, unless that is nil.
func Recall[T any](board *Board, name string, save func() *T) *T {
	memo := &valueMemo[T]{save: save}
	if board.Keeper != nil {
		board.Keeper.Keep(name, memo)
	}
	return memo.value
}

type valueMemo[T any] struct {
	save  func() *T
	value *T
}

func (m *valueMemo[T]) Changed() bool {
	m.value = m.save()
	return m.value != nil
}

func (m *valueMemo[T]) Save(encoder *gob.Encoder) error {
	defer func() { m.value = nil }()
	return encoder.Encode(m.value)
}

func (m *valueMemo[T]) Load(decoder *gob.Decoder) error { return decoder.Decode(&m.value) }

// Misfit ends the search because a part of its checkpoint, though it has its checksum, makes no sense for the instance.
func (b *Board) Misfit(name string) {
	b.Fail(Usagef("the checkpoint's state of %s does not fit the instance; use another folder", name))
}

// AddForecast takes an exact search's estimate of the seconds of one thread that its proof still needs. That is 0 if it has none.
func (b *Board) AddForecast(forecast func() float64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.forecasts = append(b.forecasts, forecast)
}

// Forecast returns the least of the estimates, or 0. It must be called between turns.
func (b *Board) Forecast() (work float64) {
	for _, forecast := range b.forecasts {
		if b.Lower() >= b.Upper() {
			return 0
		}
		if own := forecast(); own > 0 && (work == 0 || own < work) {
			work = own
		}
	}
	return work
}
