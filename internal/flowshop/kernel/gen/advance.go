package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The values of the argument rules, as in package kernel.
const (
	noRules = iota
	buffered
	noWait
	laterLevel
)

// byRules emits one variant of the code for each value of rules below count.
func byRules(rules reg.Register, count int, variant func(rules int, label func(string) string)) {
	for value := 1; value < count; value++ {
		build.CMPQ(rules, operand.U8(value))
		build.JEQ(operand.LabelRef(fmt.Sprint("rules", value)))
	}
	for value := range count {
		label := func(name string) string { return fmt.Sprint(name, value) }
		if value > 0 {
			build.Label(label("rules"))
		}
		variant(value, label)
		end()
	}
}

// advance works out the leave times of count positions on one level, with another order in
// each lane. A position has a vector for each machine, and then the low and the high half
// of the sum of the ends so far. Its durations are rows[position] bytes into durations.
//
//	end[i]      = max(end[i-1], leave[k-1][i]) + p[i]
//	leave[k][i] = max(end[i], the vector lags[i] bytes from it)    with buffers
//	leave[k][i] = leave[k][i+1] - p[i+1]                           where the vector after p is 0
//
// end[-1] is the vector before p, which is the release date, but at most latest. On a later level it is the job's end on the level before, which it overwrites.
func advance(u unit) {
	begin(fmt.Sprintf("advance%d%s", u.laneBits, u.set()), fmt.Sprintf(
		"func(leaves, durations *uint%d, rows, lags *int, count, machines, rules, latest int)", u.laneBits))
	size := u.bytes()
	leaves, durations, rows, allLags := argument("leaves"), argument("durations"), argument("rows"), argument("lags")
	count, width := argument("count"), argument("machines")
	build.IMUL3Q(operand.U32(size), width, width)
	before, p, lags, lag, one := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.LEAQ(operand.Mem{Base: leaves, Disp: -2 * size}, before)
	build.SUBQ(width, before)
	build.MOVQ(operand.U32(1), one)
	zero, ones, latest := u.zero(), u.fill(one), u.fill(argument("latest"))
	low, high := u.load(at(before, width)), u.load(at(before, width).Offset(size))

	byRules(argument("rules"), laterLevel+1, func(rules int, label func(string) string) {
		build.Label(label("position"))
		build.MOVQ(durations, p)
		build.ADDQ(operand.Mem{Base: rows}, p)
		build.MOVQ(allLags, lags)
		time := u.vector()
		if rules == laterLevel {
			u.move(at(leaves, width).Offset(-size), time)
		} else {
			u.min(operand.Mem{Base: p, Disp: -size}, latest, time)
		}
		upwards(label("machine"), width, size, func(i reg.Register) {
			u.max(at(before, i), time, time)
			u.add(at(p, i), time, time)
			if rules != buffered && rules != noWait {
				u.move(time, at(leaves, i))
				return
			}
			leave := u.vector()
			build.MOVQ(operand.Mem{Base: lags}, lag)
			build.ADDQ(operand.U8(8), lags)
			u.max(at(leaves, lag), time, leave)
			u.move(leave, at(leaves, i))
		})

		u.add(time, low, low)
		carry := u.load(ones)
		u.blend(u.atMost(time, low), zero, carry)
		u.add(carry, high, high)
		u.move(low, at(leaves, width))
		u.move(high, at(leaves, width).Offset(size))

		if rules == noWait {
			hurried := u.equal(at(p, width), zero)
			downwards(label("back"), width, size, func(i reg.Register) {
				leave := u.load(at(leaves, i))
				u.blend(hurried, time, leave)
				u.move(leave, at(leaves, i))
				u.sub(at(p, i), time, time)
			})
		}
		build.MOVQ(leaves, before)
		build.LEAQ(at(leaves, width).Offset(2*size), leaves)
		build.ADDQ(operand.U8(8), rows)
		build.DECQ(count)
		build.JNZ(operand.LabelRef(label("position")))
	})
}

// weave makes count rows of width vectors. A plan is four offsets into durations, in bytes:
// that of row r, and those of its sources for the lanes below r, lane r, and the lanes above.
func weave(u unit) {
	numbers := u.laneNumbers("weave")
	begin(fmt.Sprintf("weave%d%s", u.laneBits, u.set()), fmt.Sprintf("func(durations *uint%d, plans *int, count, width int)", u.laneBits))
	durations, plans, count, width := argument("durations"), argument("plans"), argument("count"), argument("width")
	build.IMUL3Q(operand.U32(u.bytes()), width, width)
	lanes, r := u.load(numbers), build.GP64()
	build.XORL(r.As32(), r.As32())

	build.Label("row")
	var rows [4]reg.GPVirtual
	for k := range rows {
		rows[k] = build.GP64()
		build.MOVQ(durations, rows[k])
		build.ADDQ(operand.Mem{Base: plans, Disp: 8 * k}, rows[k])
	}
	index := u.fill(r)
	upTo, own := u.atMost(lanes, index), u.equal(lanes, index)
	upwards("step", width, u.bytes(), func(i reg.Register) {
		p := u.load(at(rows[3], i))
		u.blend(upTo, at(rows[1], i), p)
		u.blend(own, at(rows[2], i), p)
		u.move(p, at(rows[0], i))
	})
	build.ADDQ(operand.U8(32), plans)
	build.INCQ(r)
	build.CMPQ(r, count)
	build.JLT(operand.LabelRef("row"))
	end()
}
