package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// unit hides the differences between AVX2 and AVX-512, and between lane widths.
// As in Go's assembler, the destination comes last. Lanes are unsigned.
type unit struct {
	wide     bool // AVX-512 F and BW
	laneBits int
}

type instruction func(...operand.Op)

func (u unit) set() string {
	if u.wide {
		return "AVX512"
	}
	return "AVX2"
}

func (u unit) bytes() int {
	if u.wide {
		return 64
	}
	return 32
}

func (u unit) lanes() int { return 8 * u.bytes() / u.laneBits }

func (u unit) byWidth(words, doublewords instruction) instruction {
	if u.laneBits == 16 {
		return words
	}
	return doublewords
}

func (u unit) add(a, b, to operand.Op)    { u.byWidth(build.VPADDW, build.VPADDD)(a, b, to) }
func (u unit) sub(a, from, to operand.Op) { u.byWidth(build.VPSUBW, build.VPSUBD)(a, from, to) }
func (u unit) max(a, b, to operand.Op)    { u.byWidth(build.VPMAXUW, build.VPMAXUD)(a, b, to) }
func (u unit) min(a, b, to operand.Op)    { u.byWidth(build.VPMINUW, build.VPMINUD)(a, b, to) }
func (u unit) broadcastTo(ops ...operand.Op) {
	u.byWidth(build.VPBROADCASTW, build.VPBROADCASTD)(ops...)
}

// begin starts a function. None of them keeps a pointer.
func begin(name, signature string) {
	build.TEXT(name, attr.NOSPLIT, signature)
	build.Pragma("noescape")
}

func end() {
	build.VZEROUPPER()
	build.RET()
}

func (u unit) vector() reg.VecVirtual {
	if u.wide {
		return build.ZMM()
	}
	return build.YMM()
}

func (u unit) zero() reg.VecVirtual {
	v := u.vector()
	if u.wide {
		build.VPXORD(v, v, v)
	} else {
		build.VPXOR(v, v, v)
	}
	return v
}

func (u unit) move(from, to operand.Op) {
	if u.wide {
		build.VMOVDQU32(from, to)
	} else {
		build.VMOVDQU(from, to)
	}
}

func (u unit) load(from operand.Op) reg.VecVirtual {
	v := u.vector()
	u.move(from, v)
	return v
}

// broadcast copies one lane from memory to all lanes.
func (u unit) broadcast(from operand.Mem) reg.VecVirtual {
	v := u.vector()
	u.broadcastTo(from, v)
	return v
}

// broadcast32 repeats 32 bits from memory, which is the width that processors broadcast fastest.
func (u unit) broadcast32(from operand.Mem) reg.VecVirtual {
	v := u.vector()
	build.VPBROADCASTD(from, v)
	return v
}

// fill copies the low bits of a general register to all lanes.
func (u unit) fill(from reg.GPVirtual) reg.VecVirtual {
	v := u.vector()
	build.VMOVD(from.As32(), v.AsX())
	u.broadcastTo(v.AsX(), v)
	return v
}

// mask returns a register for the result of a comparison.
func (u unit) mask() reg.Register {
	if u.wide {
		return build.K()
	}
	return u.vector()
}

// equal returns the mask of the lanes where a and b agree.
func (u unit) equal(a, b operand.Op) reg.Register {
	mask := u.mask()
	u.byWidth(build.VPCMPEQW, build.VPCMPEQD)(a, b, mask)
	return mask
}

// atMost returns the mask of the lanes where a <= b.
func (u unit) atMost(a, b operand.Op) reg.Register {
	least := u.vector()
	u.min(a, b, least)
	return u.equal(a, least)
}

// blend sets the lanes of to that are in mask from chosen, and keeps the others.
func (u unit) blend(mask reg.Register, chosen, to operand.Op) {
	if u.wide {
		u.byWidth(build.VPBLENDMW, build.VPBLENDMD)(chosen, to, mask, to)
	} else {
		build.VPBLENDVB(mask, chosen, to, to)
	}
}

// bits turns a mask into one bit for each lane. It may overwrite the mask.
func (u unit) bits(mask reg.Register) reg.GPVirtual {
	out := build.GP32()
	switch {
	case u.wide && u.laneBits == 16:
		build.KMOVD(mask, out)
	case u.wide:
		build.KMOVW(mask, out)
	case u.laneBits == 16:
		build.VPACKSSWB(mask, mask, mask)
		build.VPERMQ(operand.U8(0b1000), mask, mask)
		build.VPMOVMSKB(mask, out)
		build.MOVWLZX(out.As16(), out)
	default:
		build.VMOVMSKPS(mask, out)
	}
	return out
}

// laneNumbers declares the constant vector 0, 1, 2, ... for a routine.
func (u unit) laneNumbers(routine string) operand.Mem {
	data := build.GLOBL(fmt.Sprintf("%sLanes%d%s", routine, u.laneBits, u.set()), attr.RODATA|attr.NOPTR)
	perWord := 64 / u.laneBits
	for first := 0; first < u.lanes(); first += perWord {
		var word uint64
		for k := range perWord {
			word |= uint64(first+k) << (k * u.laneBits)
		}
		build.DATA(first*u.laneBits/8, operand.U64(word))
	}
	return data
}

// argument loads a pointer or an int.
func argument(name string) reg.GPVirtual {
	r := build.GP64()
	build.Load(build.Param(name), r)
	return r
}

// argument32 loads a 32-bit argument.
func argument32(name string) reg.GPVirtual {
	r := build.GP32()
	build.Load(build.Param(name), r)
	return r
}

func at(base, offset reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: offset, Scale: 1}
}

// upwards repeats body for offset = 0, step, ... while it is below size, which is positive.
func upwards(label string, size reg.Register, step int, body func(offset reg.Register)) {
	offset := build.GP64()
	build.XORL(offset.As32(), offset.As32())
	build.Label(label)
	body(offset)
	build.ADDQ(operand.U32(step), offset)
	build.CMPQ(offset, size)
	build.JLT(operand.LabelRef(label))
}

// downwards repeats body for the offsets of upwards, in reverse.
func downwards(label string, size reg.Register, step int, body func(offset reg.Register)) {
	offset := build.GP64()
	build.LEAQ(operand.Mem{Base: size, Disp: -step}, offset)
	build.Label(label)
	body(offset)
	build.SUBQ(operand.U32(step), offset)
	build.JGE(operand.LabelRef(label))
}
