package search

import (
	"context"

	"github.com/shopgap/shopgap/certificate"
	"github.com/shopgap/shopgap/internal/search/proof"
	"github.com/shopgap/shopgap/shop"
)

// Bound is a lower bound with its evidence: who proved it, on what basis, and how to write its proof.
type Bound struct {
	shop.Bound
	// Proof writes the section that proves Value. It is nil if there is none.
	Proof proof.Section
	// certificate is nil unless the basis is shop.Certificate. It leaves the claim and the hash to the board.
	certificate func() certificate.Certificate
}

// WithProof returns the bound with a way to write its proof.
func (b Bound) WithProof(section proof.Section) Bound {
	b.Proof = section
	return b
}

// ByFormula is a bound from a closed form or a polynomial algorithm, in integers.
func ByFormula(name string, value int64) Bound {
	return Bound{Bound: shop.Bound{Name: name, Value: value, Basis: shop.Formula}}
}

// BySearch is a bound from an exhaustive search, in integers.
func BySearch(name string, value int64) Bound {
	return Bound{Bound: shop.Bound{Name: name, Value: value, Basis: shop.Search}}
}

// BySolver is a MILP solver's bound, which rests on floating point.
func BySolver(name string, value int64) Bound {
	return Bound{Bound: shop.Bound{Name: name, Value: value, Basis: shop.FloatingPoint}}
}

// ByCertificate is a bound with a certificate in JSON, which is its proof too. That is made only on
// demand, and perhaps after the search, so build must not depend on anything that changes.
func ByCertificate(name string, value int64, build func() certificate.Certificate) Bound {
	return Bound{shop.Bound{Name: name, Value: value, Basis: shop.Certificate}, proof.OfCertificate(build), build}
}

// beats reports whether b is higher than other, or as high and easier to trust.
func (b Bound) beats(other Bound) bool {
	return b.Value > other.Value || b.Value == other.Value && b.firmness() > other.firmness()
}

// firmness ranks the bases of a bound by how little must be taken on trust.
func (b Bound) firmness() int {
	switch b.Basis {
	case shop.FloatingPoint:
		return 0
	case shop.Certificate:
		return 2
	default:
		return 1
	}
}

type knownKey struct{ inst *shop.Instance }

// WithKnown lets a search of inst skip its quick bounds, so that an experiment does not charge
// them to a heuristic. They are taken on trust, which is why this is not a public option.
func WithKnown(ctx context.Context, inst *shop.Instance, bounds []Bound) context.Context {
	return context.WithValue(ctx, knownKey{inst}, bounds)
}

// KnownBounds returns what WithKnown gave for this very instance, or nil.
func KnownBounds(ctx context.Context, inst *shop.Instance) []Bound {
	bounds, _ := ctx.Value(knownKey{inst}).([]Bound)
	return bounds
}
