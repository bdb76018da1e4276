package proof

import (
	"context"

	"github.com/shopgap/shopgap/certificate"
)

// Plain is the section of a rule whose numbers take no search, and so cannot fail.
func Plain(rule string, numbers func(*Writer)) Section {
	return func(_ context.Context, w *Writer) error {
		w.Rule(rule)
		numbers(w)
		return nil
	}
}

// Change turns an instance into one that has all its schedules.
type Change int

// The changes, by their numbers in a proof.
const (
	UnlimitedBuffers Change = iota
	FreeToWait
	// OneOrder takes a job shop in which no job can pass another as a flow shop.
	OneOrder
)

// Relaxed proves a bound by a section for the instance after the changes.
func Relaxed(looser Section, changes ...Change) Section {
	return func(ctx context.Context, w *Writer) error {
		for _, change := range changes {
			w.Rule("relaxation")
			w.Index(int(change))
		}
		return looser(ctx, w)
	}
}

// OfCertificate is the section with the content of a certificate in JSON.
func OfCertificate(build func() certificate.Certificate) Section {
	return func(_ context.Context, w *Writer) error {
		c := build()
		if one := c.OneMachine; one != nil {
			w.Rule("one-machine")
			w.Index(one.Machine - 1)
			w.Natural(one.Head)
			w.Natural(one.Tail)
			return nil
		}
		w.Rule("path-weights")
		w.Singles(c.PathWeights)
		w.Flag(false) // it has no pairs
		return nil
	}
}

// Singles writes the unit, the prices and the weights of single rules.
func (w *Writer) Singles(weights *certificate.PathWeights) {
	w.Natural(weights.Unit)
	w.Integers(weights.Prices...)
	for _, arcs := range [][]certificate.Arc{weights.Route, weights.Machine, weights.Buffer, weights.NoWait, weights.NoIdle} {
		w.Index(len(arcs))
		for _, arc := range arcs {
			w.Natural(arc[0] - 1)
			w.Natural(arc[1] - 1)
			w.Natural(arc[2])
		}
	}
}
