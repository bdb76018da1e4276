#include "textflag.h"

// func Prefetch(value *int32)
TEXT ·Prefetch(SB), NOSPLIT, $0-8
	MOVQ       value+0(FP), AX
	PREFETCHT0 (AX)
	RET
