package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// near is the body of Near.Mark, for rows of a whole number of vectors.
func near(u unit) {
	begin("near"+u.set(), "func(costs, offsets, margin, least *float32, marks *uint8, rowBytes int)")
	costs, offsets, marks, rowBytes := argument("costs"), argument("offsets"), argument("marks"), argument("rowBytes")
	result := operand.Mem{Base: argument("least")}
	least := u.broadcast32(result)
	upwards("add", rowBytes, u.bytes(), func(column reg.Register) {
		sum := u.load(at(costs, column))
		build.VADDPS(at(offsets, column), sum, sum)
		u.move(sum, at(costs, column))
		build.VMINPS(sum, least, least)
	})
	half := u.vector()
	if u.wide {
		build.VEXTRACTF64X4(operand.U8(1), least, half.AsY())
		build.VMINPS(half.AsY(), least.AsY(), least.AsY())
	}
	build.VEXTRACTF128(operand.U8(1), least.AsY(), half.AsX())
	build.VMINPS(half.AsX(), least.AsX(), least.AsX())
	for _, order := range []operand.U8{0b01_00_11_10, 0b10_11_00_01} {
		build.VPSHUFD(order, least.AsX(), half.AsX())
		build.VMINPS(half.AsX(), least.AsX(), least.AsX())
	}
	build.VMOVSS(least.AsX(), result)
	build.VPBROADCASTD(least.AsX(), least)
	build.VADDPS(u.broadcast32(operand.Mem{Base: argument("margin")}), least, least)
	upwards("mark", rowBytes, u.bytes(), func(column reg.Register) {
		const atLeast = 0x0d
		mask := u.mask()
		build.VCMPPS(operand.U8(atLeast), at(costs, column), least, mask)
		bits := u.bits(mask)
		if u.wide {
			build.MOVW(bits.As16(), operand.Mem{Base: marks})
		} else {
			build.MOVB(bits.As8(), operand.Mem{Base: marks})
		}
		build.ADDQ(operand.U8(u.lanes()/8), marks)
	})
	end()
}
