package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// score is the body of Scorer.Score, which states the formulas. Its lanes are signed.
func score(u unit) {
	begin("score"+u.set(),
		"func(times, terms, offsets, scores *int32, wanted *uint8, blocks, machines int, boundWeight, limit, cutoff int32)")
	const ready, after, weight, term = 0, 4, 8, 12
	size := u.bytes()
	times, terms, offsets, scores := argument("times"), argument("terms"), argument("offsets"), argument("scores")
	wanted, blocks, allTerms := argument("wanted"), argument("blocks"), argument("machines")
	build.IMUL3Q(operand.U32(term), allTerms, allTerms)
	boundWeight, limit, cutoff := u.fill(argument32("boundWeight")), u.fill(argument32("limit")), u.fill(argument32("cutoff"))
	below := func(a, b reg.VecVirtual) reg.GPVirtual {
		var mask reg.Register = u.vector()
		if u.wide {
			mask = build.K()
		}
		build.VPCMPGTD(a, b, mask)
		return u.bits(mask)
	}

	build.Label("block")
	time, bound, total := u.zero(), u.zero(), u.load(operand.Mem{Base: offsets})
	upwards("machine", allTerms, term, func(i reg.Register) {
		build.VPMAXSD(u.broadcast(at(terms, i).Offset(ready)), time, time)
		sum := u.broadcast(at(terms, i).Offset(after))
		u.add(time, sum, sum)
		build.VPMAXSD(sum, bound, bound)
		u.add(operand.Mem{Base: times}, time, time)
		product := u.broadcast(at(terms, i).Offset(weight))
		build.VPMULLD(time, product, product)
		u.add(product, total, total)
		build.ADDQ(operand.U32(size), times)
	})
	bits := below(bound, limit)
	build.VPMULLD(boundWeight, bound, bound)
	u.add(bound, total, total)
	u.move(total, operand.Mem{Base: scores})
	build.ANDL(below(total, cutoff), bits)
	if u.wide {
		build.MOVW(bits.As16(), operand.Mem{Base: wanted})
	} else {
		build.MOVB(bits.As8(), operand.Mem{Base: wanted})
	}
	build.ADDQ(operand.U32(u.lanes()/8), wanted)
	build.ADDQ(operand.U32(size), offsets)
	build.ADDQ(operand.U32(size), scores)
	build.DECQ(blocks)
	build.JNZ(operand.LabelRef("block"))
	end()
}
