package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// score is the body of Scorer.Score, which states the formulas. Its lanes are signed.
func score(u unit) {
	begin("score"+u.set(),
		"func(times, terms, offsets, scores *int32, wanted *uint8, blocks, machines, rules int, boundWeight, limit, cutoff int32)")
	const ready, after, weight, blocked, term = 0, 4, 8, 12, 16
	size := u.bytes()
	times, terms, offsets, scores := argument("times"), argument("terms"), argument("offsets"), argument("scores")
	wanted, blocks, allTerms := argument("wanted"), argument("blocks"), argument("machines")
	build.IMUL3Q(operand.U32(term), allTerms, allTerms)
	boundWeight, limit, cutoff := u.fill(argument32("boundWeight")), u.fill(argument32("limit")), u.fill(argument32("cutoff"))
	below := func(a, b reg.VecVirtual) reg.GPVirtual {
		mask := u.mask()
		build.VPCMPGTD(a, b, mask)
		return u.bits(mask)
	}

	weigh := func(i reg.Register, time, total reg.VecVirtual) {
		product := u.broadcast(at(terms, i).Offset(weight))
		build.VPMULLD(time, product, product)
		u.add(product, total, total)
	}

	byRules(argument("rules"), noWait+1, func(rules int, label func(string) string) {
		build.Label(label("block"))
		time, bound, total := u.zero(), u.zero(), u.load(operand.Mem{Base: offsets})
		upwards(label("machine"), allTerms, term, func(i reg.Register) {
			build.VPMAXSD(u.broadcast(at(terms, i).Offset(ready)), time, time)
			sum := u.broadcast(at(terms, i).Offset(after))
			u.add(time, sum, sum)
			build.VPMAXSD(sum, bound, bound)
			u.add(operand.Mem{Base: times}, time, time)
			leave := time
			if rules != noRules {
				leave = u.broadcast(at(terms, i).Offset(blocked))
				build.VPMAXSD(time, leave, leave)
			}
			weigh(i, leave, total)
			build.ADDQ(operand.U32(size), times)
		})
		if rules == noWait {
			row, hurried := build.GP64(), u.load(operand.Mem{Base: offsets})
			build.MOVQ(times, row)
			downwards(label("back"), allTerms, term, func(i reg.Register) {
				weigh(i, time, hurried)
				build.SUBQ(operand.U32(size), row)
				u.sub(operand.Mem{Base: row}, time, time)
			})
			u.blend(u.equal(operand.Mem{Base: times}, u.zero()), hurried, total)
		}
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
		for _, next := range []reg.Register{times, offsets, scores} {
			build.ADDQ(operand.U32(size), next)
		}
		build.DECQ(blocks)
		build.JNZ(operand.LabelRef(label("block")))
	})
}
