//go:build !purego

#include "textflag.h"

// func prefetch(weights *[Slots]int16, slots []Slot)
TEXT ·prefetch(SB), NOSPLIT, $0-32
	MOVQ  weights+0(FP), DI
	MOVQ  slots_base+8(FP), SI
	MOVQ  slots_len+16(FP), CX
	TESTQ CX, CX
	JZ    done

next:
	MOVL       -4(SI)(CX*4), AX
	PREFETCHT0 (DI)(AX*2)
	DECQ       CX
	JNZ        next

done:
	RET
